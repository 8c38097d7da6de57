"""The user's corrections to a mapping, kept for the next file with the same headers."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from solver.files.atomic import write_whole
from solver.folders import data_folder
from solver.model import InputError
from solver.reading.reader import Reading
from solver.reading.roles import role_labels

_FORMAT = 1
_FILE = "mappings.json"
_MOST = 200


def recall_mapping(reading: Reading) -> dict[str, str]:
    """The roles that the user last gave to this file's columns, if any."""
    kept = (_load() or {}).get(_key(reading))
    roles = role_labels(reading.name)
    found = (
        {column.header: kept.get(column.header.lower()) for column in reading.columns} if isinstance(kept, dict) else {}
    )
    return {header: role for header, role in found.items() if isinstance(role, str) and role in roles}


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


def _load() -> dict[str, Any] | None:
    """None if the file is of a newer format. A missing or damaged one remembers nothing."""
    try:
        stored = json.loads((data_folder() / _FILE).read_bytes())
        return None if stored["format"] > _FORMAT else dict(stored["mappings"])
    except (OSError, ValueError, LookupError, TypeError):
        return {}
