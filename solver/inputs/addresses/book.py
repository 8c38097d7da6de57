"""The address book: places that users have corrected, and what the geocoder has answered."""

import json
import sqlite3
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager

import msgspec

from solver.files.folders import data_folder
from solver.inputs.addresses.match import Answer
from solver.inputs.addresses.words import key_of, words_of
from solver.model import Fault, InputError, Point

FORMAT = 2
_MISS_CACHED_S = 7 * 24 * 3600  # the geocoder may learn a new address
_SCHEMA = f"""
CREATE TABLE IF NOT EXISTS corrections (address TEXT PRIMARY KEY, lat REAL, lon REAL, made REAL);
CREATE TABLE IF NOT EXISTS answers (
    geocoder TEXT, address TEXT, found TEXT, made REAL, PRIMARY KEY (geocoder, address)
);
-- Format 1 stored a refused request as an unknown address.
DELETE FROM answers WHERE found = '[]';
PRAGMA user_version = {FORMAT};
"""


def corrections() -> dict[str, Point]:
    """By the address as it was typed, the newest first."""
    if not (data_folder() / "addresses.sqlite").exists():
        return {}
    with _book() as book:
        rows = book.execute("SELECT address, lat, lon FROM corrections ORDER BY made DESC").fetchall()
    return {address: (lat, lon) for address, lat, lon in rows}


def corrected(addresses: Iterable[str]) -> dict[str, Point]:
    """The remembered places of these addresses, however their case, accents and abbreviations now differ."""
    known = {_key(address): place for address, place in reversed(corrections().items())}
    return {address: known[key] for address in addresses if (key := _key(address)) in known}


def remember(places: Mapping[str, Point]) -> None:
    rows = [(address, *place, time.time()) for address, place in places.items() if _key(address)]
    if rows:
        with _book() as book:
            _forget(book, places)
            book.executemany("INSERT OR REPLACE INTO corrections VALUES (?, ?, ?, ?)", rows)


def forget(addresses: Iterable[str]) -> None:
    with _book() as book:
        _forget(book, addresses)


def cached_answer(geocoder: str, address: str) -> list[Answer] | None:
    with _book() as book:
        query = "SELECT found FROM answers WHERE geocoder = ? AND address = ? AND (found != '[]' OR made > ?)"
        row = book.execute(query, (geocoder, _key(address), time.time() - _MISS_CACHED_S)).fetchone()
    try:
        return msgspec.json.decode(row[0], type=list[Answer]) if row else None
    except msgspec.DecodeError:
        return None  # the geocoder is asked again


def cache_answer(geocoder: str, address: str, found: list[Answer]) -> None:
    with _book() as book:
        row = (geocoder, _key(address), json.dumps(found), time.time())
        book.execute("INSERT OR REPLACE INTO answers VALUES (?, ?, ?, ?)", row)


def _forget(book: sqlite3.Connection, addresses: Iterable[str]) -> None:
    keys = set(map(_key, addresses))
    rows = [row for row in book.execute("SELECT address FROM corrections").fetchall() if _key(row[0]) in keys]
    book.executemany("DELETE FROM corrections WHERE address = ?", rows)


def _key(address: str) -> str:
    # Numbers stay apart: flat 1 of number 12 is not number 112.
    return "".join(f" {word.text} " if word.is_number else key_of([word]) for word in words_of(address))


@contextmanager
def _book() -> Iterator[sqlite3.Connection]:
    file = data_folder() / "addresses.sqlite"
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(file, timeout=10)) as book, book:
            (version,) = book.execute("PRAGMA user_version").fetchone()
            if version > FORMAT:
                raise InputError(Fault("It was written by a newer version of Fleetfront.", str(file)))
            if version < FORMAT:
                book.executescript(_SCHEMA)
            yield book
    except (sqlite3.Error, OSError) as error:
        raise InputError(Fault(f"The address book cannot be used: {error}.", str(file))) from error
