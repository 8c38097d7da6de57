"""The user's corrections to a mapping, kept for the next file with the same headers."""

import hashlib
import json
from collections.abc import Mapping

import msgspec

from solver.files.atomic import write_whole
from solver.files.folders import data_folder
from solver.inputs.reading.reader import Reading
from solver.inputs.reading.roles import role_labels
from solver.model import InputError

_FORMAT = 1
_FILE = "mappings.json"
_MOST = 200


class _StoredMappings(msgspec.Struct):
    format: int
    mappings: msgspec.Raw = msgspec.Raw(b"{}")  # decoded once the format is known


def recall_mapping(reading: Reading) -> dict[str, str]:
    """The roles that the user last gave to this file's columns, if any."""
    kept = (_load() or {}).get(_key(reading), {})
    roles = role_labels(reading.name)
    return {one.header: role for one in reading.columns if (role := kept.get(one.header.lower(), "")) in roles}


def remember_mapping(reading: Reading, mapping: Mapping[str, str]) -> None:
    """Keep the corrections; none forgets them. Raises InputError if they cannot be stored."""
    if dict(mapping) == recall_mapping(reading):
        return
    kept = _load()
    if kept is None:
        raise InputError(f"{_FILE} was written by a newer version of Fleetfront, and is left as it is.")
    kept.pop(_key(reading), None)
    if mapping:
        kept[_key(reading)] = {header.lower(): role for header, role in mapping.items()}
    try:
        data_folder().mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The data folder cannot be made: {error.strerror}.") from None
    stored = {"format": _FORMAT, "mappings": dict(list(kept.items())[-_MOST:])}
    write_whole(data_folder() / _FILE, json.dumps(stored, indent=1).encode())


def _key(reading: Reading) -> str:
    headers = sorted(column.header.lower() for column in reading.columns)
    return f"{reading.name}-{hashlib.sha256(json.dumps(headers).encode()).hexdigest()[:16]}"


def _load() -> dict[str, dict[str, str]] | None:
    """None if the file is of a newer format. A missing or damaged one remembers nothing."""
    try:
        stored = msgspec.json.decode((data_folder() / _FILE).read_bytes(), type=_StoredMappings)
        return None if stored.format > _FORMAT else msgspec.json.decode(stored.mappings, type=dict[str, dict[str, str]])
    except (OSError, ValueError, msgspec.DecodeError):
        return {}
