"""One day as one file, to carry to another machine: a zip that holds `day.json`."""

import io
import json
import zlib
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from msgspec import Raw, Struct

from solver.files.json_values import decode
from solver.inputs.tables import TableName
from solver.model import Fault, InputError
from solver.model.day import MAX_DEPOTS, MAX_ORDERS, MAX_VEHICLES
from solver.store.stored_form import FORMAT, Parts, StoredDay, reopened
from solver.store.units import Units

SUFFIX = ".fleetfront"
MAX_UNPACKED_MB = 200
_MEMBER = "day.json"
_KIND = "fleetfront day"
_MOST_ROWS: dict[TableName, int] = {"orders": MAX_ORDERS, "vehicles": MAX_VEHICLES, "depots": MAX_DEPOTS}


class _Head(Struct):
    kind: str
    format: int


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
        document = _unpacked(content)
        currency = Units(document.currency).currency
        day = reopened({part: bytes(raw).decode() for part, raw in document.parts.items()})
        for table, most in _MOST_ROWS.items():
            if len(day.work.tables.table(table)) > most:
                raise ValueError(f"It is over the limit of {most:,} {table}.")
    except ValueError as error:
        raise InputError(Fault(str(error), source)) from error
    return DayFile((document.name or "").strip(" \0") or "Imported day", day, currency)


def _unpacked(content: bytes) -> _Document:
    not_a_day = f"This is not a day file ({SUFFIX}), or it is damaged."
    most = MAX_UNPACKED_MB * 2**20
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            member = archive.getinfo(_MEMBER)
            if member.file_size > most:
                raise InputError(f"Unpacked, it is over the limit of {MAX_UNPACKED_MB} MB.")
            if member.compress_type > ZIP_DEFLATED:  # the other methods unpack without a bound
                raise InputError(not_a_day)
            with archive.open(member) as file:
                text = file.read(most)
        head = decode(text, _Head)
        if head.kind != _KIND:
            raise InputError(not_a_day)
        if head.format > FORMAT:
            raise InputError(
                f"It comes from a newer Fleetfront (format {head.format}; this one reads {FORMAT}). Update it."
            )
        return decode(text, _Document)
    except InputError:
        raise
    except (BadZipFile, EOFError, KeyError, RuntimeError, ValueError, OverflowError, zlib.error) as error:
        raise InputError(not_a_day) from error
