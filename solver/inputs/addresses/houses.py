"""The houses of a scanned extract."""

import math
import os
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any, NamedTuple
from urllib.parse import quote

import orjson

from solver.inputs.addresses.numbers import tagged_keys, value_of
from solver.model import Point
from solver.travel.errors import RoadError
from solver.travel.straight import great_circle_km

_COLUMNS = "street, number, postcode, town, district, lat, lon"
_NEIGHBOURS_KM = 0.35
_MOST_NEIGHBOURS = 20
_KM_A_DEGREE = 111.2


class House(NamedTuple):
    """An address on the map or, with no number, a piece of its street."""

    street: str
    number: str
    postcode: str
    town: str
    district: str
    place: Point


@dataclass(frozen=True)
class Street:
    numbered: list[tuple[int, House]]  # each with its number's value
    by_key: dict[str, list[tuple[House, bool]]]  # with whether the key is its whole number, or one of several
    pieces: list[House]


def read_only_uri(file: PurePath) -> str:
    """`Path.as_uri` makes a network path's server the URI's host, which SQLite refuses; it wants it in the path."""
    path = quote(os.fsencode(file.as_posix()), safe="/:")
    return f"file:///{path.removeprefix('/')}?immutable=1"


class Houses:
    def __init__(self, file: Path) -> None:
        self._file = file
        self._streets: dict[str, Street] = {}

    def rows(self, query: str, *values: Any) -> list[Any]:
        # A connection for each query, since any browser's thread may ask.
        try:
            with closing(sqlite3.connect(read_only_uri(self._file), uri=True)) as database:
                return database.execute(query, values).fetchall()
        except sqlite3.Error as error:
            raise RoadError(
                f"The extract's addresses are damaged. Delete {self._file.parent} and try again."
            ) from error

    def select(self, columns: str, source: str, *values: Any) -> list[Any]:
        """All rows in one step: sqlite3 gives up the GIL for each row, and crawls beside a busy thread."""
        return orjson.loads(self.rows(f"SELECT json_group_array(json_array({columns})) FROM {source}", *values)[0][0])

    def street(self, key: str) -> Street:
        if key not in self._streets:
            street = Street([], {}, [])
            for house in self._where("street_key = ?", key):
                if not house.number:
                    street.pieces.append(house)
                    continue
                street.numbered.append((value_of(house.number), house))
                for at, number in enumerate(tagged_keys(house.number)):
                    street.by_key.setdefault(number, []).append((house, at == 0))
            self._streets[key] = street
        return self._streets[key]

    def neighbours(self, place: Point) -> list[House]:
        """The houses close by that have a town or a postcode, the nearest first."""
        lat, lon = place
        north = _NEIGHBOURS_KM / _KM_A_DEGREE
        east = north / max(0.01, math.cos(math.radians(lat)))
        condition = "(postcode != '' OR town != '') AND lat BETWEEN ? AND ? AND lon BETWEEN ? AND ?"
        nearest = f"ORDER BY abs(lat - ?) / ? + abs(lon - ?) / ? LIMIT {_MOST_NEIGHBOURS}"
        box = lat - north, lat + north, lon - east, lon + east
        found = self._where(f"{condition} {nearest}", *box, lat, north, lon, east)
        return sorted(found, key=lambda house: great_circle_km(place, house.place))

    def _where(self, condition: str, *values: Any) -> list[House]:
        rows = self.select(_COLUMNS, f"(SELECT * FROM houses WHERE {condition})", *values)
        return [House._make([*row[:-2], tuple(row[-2:])]) for row in rows]
