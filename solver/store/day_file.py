"""One day as one file, to carry to another machine: a zip that holds `day.json`."""

import datetime
import io
import json
import zlib
from contextlib import suppress
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

import msgspec
from msgspec import Raw, Struct

from solver.model import Fault, InputError
from solver.store.limits import check_part_count, check_parts
from solver.store.migrations import FORMAT, Parts, migrated
from solver.store.stored_form import StoredDay, reopened
from solver.store.units import Units

SUFFIX = ".fleetfront"
MAX_UNPACKED_MB = 200
_MEMBER = "day.json"
_KIND = "fleetfront day"
_NOT_A_DAY = f"This is not a day file ({SUFFIX}), or it is damaged."
_MEMBER_MARK = b"PK\x01\x02"
_MOST_MEMBERS = 100
_NO_YEAR = 1980  # what a zip says when it has no date


class _Head(Struct):
    kind: str
    format: int


class _Outline(Struct):
    parts: Raw


class _Document(Struct):
    parts: dict[str, Raw]
    name: str | None = None
    currency: str = ""


class DayFile(NamedTuple):
    name: str
    day: StoredDay
    currency: str  # the sign that its amounts were shown with; blank if there was none


def day_file(name: str, parts: Parts, currency: str = "") -> bytes:
    # The parts are JSON text already, and may be large.
    about = {"kind": _KIND, "format": FORMAT, "name": name, "currency": currency}
    head = json.dumps(about, ensure_ascii=False).removesuffix("}")
    body = ",\n".join(f"{json.dumps(part)}: {text}" for part, text in sorted(parts.items()))
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        archive.writestr(_MEMBER, f'{head}, "parts": {{\n{body}\n}}}}\n')
    return content.getvalue()


def read_day_file(content: bytes, source: str = "") -> DayFile:
    try:
        text, saved_on = _unpacked(content)
        document = _document(text)
        currency = Units(document.currency).currency
        check_parts(document.parts)
        parts = {name: str(raw, "utf-8") for name, raw in document.parts.items()}
        day = reopened(migrated(parts, saved_on))
    except ValueError as error:
        raise InputError(Fault(str(error), source)) from error
    return DayFile((document.name or "").strip(" \0") or "Imported day", day, currency)


def _unpacked(content: bytes) -> tuple[bytes, datetime.date]:
    """`day.json` as UTF-8, and the date on which it was written."""
    most = MAX_UNPACKED_MB * 2**20
    if content.count(_MEMBER_MARK) > _MOST_MEMBERS:  # opening a zip builds the list of all its members
        raise InputError(_NOT_A_DAY)
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            member = archive.getinfo(_MEMBER)
            if member.file_size > most:
                raise InputError(f"Unpacked, it is over the limit of {MAX_UNPACKED_MB} MB.")
            if member.compress_type > ZIP_DEFLATED:  # the other methods unpack without a bound
                raise InputError(_NOT_A_DAY)
            with archive.open(member) as file:
                text = file.read(most)
        # Windows tools save JSON with a byte-order mark, or as UTF-16.
        encoding = json.detect_encoding(text)
        return text if encoding == "utf-8" else text.decode(encoding).encode(), _written_on(member)
    except InputError:
        raise
    except (BadZipFile, EOFError, KeyError, RuntimeError, ValueError, OverflowError, zlib.error) as error:
        raise InputError(_NOT_A_DAY) from error


def _written_on(member: ZipInfo) -> datetime.date:
    year, month, day = member.date_time[:3]
    with suppress(ValueError):
        if year > _NO_YEAR:
            return datetime.date(year, month, day)
    return datetime.date.today()


def _document(text: bytes) -> _Document:
    """Its parts are left as text."""
    try:
        head = msgspec.json.decode(text, type=_Head)
        if head.kind != _KIND:
            raise InputError(_NOT_A_DAY)
        if head.format > FORMAT:
            raise InputError(
                f"It comes from a newer Fleetfront (format {head.format}; this one reads {FORMAT}). Update it."
            )
        check_part_count(msgspec.json.decode(text, type=_Outline).parts)
        return msgspec.json.decode(text, type=_Document)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(_NOT_A_DAY) from error
