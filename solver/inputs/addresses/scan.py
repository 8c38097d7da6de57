"""Reading an extract's addresses, streets and towns into a database, once."""

import json
import re
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.filter import EntityFilter, IdFilter, KeyFilter

from solver.inputs.addresses.words import key_of
from solver.model import Point
from solver.travel.errors import RoadError
from solver.travel.monitor import Monitor
from solver.travel.pbf import read_kind, read_map

STEP = "Reading the extract's addresses (once for this extract)"
SETTLEMENTS = ("city", "town", "village")
DISTRICTS = ("borough", "suburb", "quarter", "neighbourhood", "hamlet", "isolated_dwelling")

_NAME_TAG = re.compile(r"(?:alt_|short_|official_|loc_)?name(?::[a-z]{2,3}(?:-\w+)?)?")
_SCHEMA = """
CREATE TABLE houses (street_key, street, number, postcode, town, district, lat, lon);  -- no number: a piece of road
CREATE TABLE names (name, street_key, PRIMARY KEY (name, street_key)) WITHOUT ROWID;
CREATE TABLE settlements (names, kind, lat, lon);
CREATE TABLE boundaries (names, level, edges);
CREATE TABLE countries (name PRIMARY KEY) WITHOUT ROWID;
"""
_INDEXES = """
CREATE INDEX by_street ON houses (street_key);
CREATE INDEX by_place ON houses (lat, lon) WHERE postcode != '' OR town != '';
"""


def scan_extract(file: Path, database_file: Path, monitor: Monitor) -> None:
    try:
        with closing(sqlite3.connect(database_file)) as database, database:
            database.executescript(_SCHEMA)
            _Scan(database, monitor).read(file)
            database.executescript(_INDEXES)
    except (sqlite3.Error, RuntimeError) as error:
        raise RoadError(f"The extract's addresses could not be read: {error}.") from error


class _Scan:
    def __init__(self, database: sqlite3.Connection, monitor: Monitor) -> None:
        self.database, self.monitor = database, monitor
        self.lent: dict[tuple[str, int], dict[str, str]] = {}  # address tags that a relation gives to its members
        self.borders: list[tuple[str, int, list[int]]] = []
        self.border_ways: dict[int, list[Point]] = {}
        self.houses: list[tuple[str | float, ...]] = []  # not yet written
        self.names: set[tuple[str, str]] = set()
        self.countries: set[str] = set()

    def read(self, file: Path) -> None:
        wanted = KeyFilter("addr:housenumber", "admin_level", "type")
        for relation in read_kind(file, "r", [wanted], self.monitor.of_step(STEP, 0, 0.05)):
            self._relation(relation)

        wanted = KeyFilter("addr:housenumber", "highway", "place")
        for item in read_map(file, [wanted], self.monitor.of_step(STEP, 0.05, 0.85)):
            self._item(item)

        outlines = {ref for (kind, ref), tags in self.lent.items() if kind == "w" and "addr:housenumber" in tags}
        if members := outlines | self.border_ways.keys():
            filters = [EntityFilter(osmium.osm.WAY), IdFilter(members)]
            for way in read_map(file, filters, self.monitor.of_step(STEP, 0.85)):
                self._member(way, way.id in outlines)
        for names, level, refs in self.borders:
            if (edges := _closed_edges([self.border_ways[ref] for ref in refs])) is not None:
                self.database.execute("INSERT INTO boundaries VALUES (?, ?, ?)", (names, level, edges.tobytes()))
        self._write("houses", self.houses)
        self._write("names", list(self.names))
        self._write("countries", [(name,) for name in self.countries])

    def _relation(self, relation: Any) -> None:
        tags = relation.tags
        outline = [one.ref for one in relation.members if one.type == "w" and one.role in ("outer", "inner", "")]
        if tags.get("type") in ("associatedStreet", "street") and "name" in tags:
            given = {key: value for key, value in tags if key.startswith("addr:")} | {"addr:street": tags["name"]}
            self.lent |= {(one.type, one.ref): given for one in relation.members if one.role in ("house", "address")}
        elif "addr:housenumber" in tags and outline:
            self.lent["w", outline[0]] = {key: value for key, value in tags if key.startswith("addr:")}
        elif tags.get("boundary") == "administrative" and tags.get("admin_level", "").isdecimal() and "name" in tags:
            if int(tags["admin_level"]) <= 2:
                self.countries.update([*_names(tags), tags.get("ISO3166-1", "")])
            else:
                self.borders.append(("\n".join(_names(tags)), int(tags["admin_level"]), outline))
                self.border_ways |= {ref: [] for ref in outline}

    def _item(self, item: Any) -> None:
        tags = item.tags
        if "addr:housenumber" in tags:
            own = {key: tags[key] for key in _ADDRESS_TAGS if key in tags}
            self._house(self.lent.get((item.type_str(), item.id), {}) | own, _points(item))
        elif "name" not in tags:
            return
        elif item.is_way() and ("highway" in tags or tags["place"] == "square") and (line := _points(item)):
            key = key_of(tags["name"])
            self._store(key, tags["name"], "", "", "", "", *line[len(line) // 2])
            self.names.update((name, key) for name in _names(tags))
        if tags.get("place") in SETTLEMENTS + DISTRICTS and "name" in tags and (line := _points(item)):
            row = ("\n".join(_names(tags)), tags["place"], *_middle(line))
            self.database.execute("INSERT INTO settlements VALUES (?, ?, ?, ?)", row)

    def _member(self, way: Any, is_outline: bool) -> None:
        line = _points(way)
        if is_outline:
            self._house(self.lent["w", way.id], line)
        if len(line) == len(way.nodes):
            self.border_ways[way.id] = line

    def _house(self, tags: dict[str, str], line: list[Point]) -> None:
        street = tags.get("addr:street") or tags.get("addr:place")
        if street and line:
            details = (tags.get(f"addr:{name}", "") for name in ("housenumber", "postcode", "city", "suburb"))
            self._store(key_of(street), street, *details, *_middle(line))
            self.names.add((street, key_of(street)))
            if "addr:country" in tags:
                self.countries.add(tags["addr:country"])

    def _store(self, *row: str | float) -> None:
        self.houses.append(row)
        if len(self.houses) >= 20_000:
            self._write("houses", self.houses)
            self.houses = []

    def _write(self, table: str, rows: Sequence[tuple[str | float, ...]]) -> None:
        """In one statement, for the reason given at `Houses.select`."""
        if rows:
            cells = ", ".join(f"json_extract(value, '$[{at}]')" for at in range(len(rows[0])))
            self.database.execute(f"INSERT INTO {table} SELECT {cells} FROM json_each(?)", [json.dumps(rows)])


_ADDRESS_TAGS = [f"addr:{name}" for name in ("housenumber", "street", "place", "postcode", "city", "suburb", "country")]


def _names(tags: Any) -> Iterator[str]:
    """The main name first. Bilingual towns put two names in one tag."""
    others = (value for key, value in tags if _NAME_TAG.fullmatch(key))
    yield from dict.fromkeys([tags["name"], *(name for value in others for name in re.split(r";| - | / ", value))])


def _points(item: Any) -> list[Point]:
    """A way may run out of the extract, and then has nodes without a place."""
    locations = [item.location] if item.is_node() else [node.location for node in item.nodes]
    return [(location.lat, location.lon) for location in locations if location.valid()]


def _middle(line: list[Point]) -> Point:
    corners = line[:-1] if len(line) > 1 and line[0] == line[-1] else line
    lat, lon = (round(sum(axis) / len(corners), 6) for axis in zip(*corners, strict=True))
    return lat, lon


def _closed_edges(lines: list[list[Point]]) -> np.ndarray | None:
    """A boundary's segments as rows of lat, lon, lat, lon; None if the extract cuts through it."""
    if not lines or not all(lines):
        return None
    loose: set[Point] = set()
    for line in lines:
        loose ^= {line[0]} ^ {line[-1]}
    return None if loose else np.vstack([np.hstack([np.array(line)[:-1], np.array(line)[1:]]) for line in lines])
