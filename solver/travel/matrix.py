"""The user's own distances and times, by the ids of orders and depots."""

import hashlib
import json
import zlib
from collections import Counter
from collections.abc import Iterable
from functools import cached_property

import msgspec
import numpy as np
from numpy.typing import ArrayLike

from solver.model import Fault, InputError
from solver.model.travel import Matrix

MAX_PLACES = 2_000
MAX_MATRIX_MB = 200  # of a file
MAX_FIGURE = 1e9  # km or minutes
_FORMAT = 1


class _Versioned(msgspec.Struct):
    format: int


class _StoredMatrix(_Versioned):
    name: str
    ids: tuple[str, ...]
    km: bytes
    minutes: bytes | None


class DistanceMatrix:
    """Origins run down and destinations across. NaN is a missing pair, and the diagonal is ignored.

    It never changes, and two with the same name and figures are equal.
    """

    def __init__(self, ids: Iterable[str], km: ArrayLike, minutes: ArrayLike | None = None, name: str = "") -> None:
        self.ids, self.name = tuple(map(str, ids)), name
        check_place_count(len(self.ids), name)
        if repeated := [id for id, count in Counter(self.ids).items() if count > 1]:
            raise InputError(Fault(f'The matrix has the id "{repeated[0]}" more than once.', name))
        self.km = self._checked(km, "km")
        self.minutes = None if minutes is None else self._checked(minutes, "minutes")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DistanceMatrix) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"<DistanceMatrix {self.name!r} of {len(self.ids):,} places>"

    @cached_property
    def digest(self) -> str:
        digest = hashlib.sha256(json.dumps([self.name, self.ids]).encode())
        for figures in (self.km, self.minutes):
            if figures is not None:
                digest.update(figures.data)
        return digest.hexdigest()[:32]

    @cached_property
    def json_text(self) -> str:
        """The stored form. Figures are little-endian doubles, row by row, through zlib and base64."""
        minutes = None if self.minutes is None else _packed(self.minutes)
        return msgspec.json.encode(_StoredMatrix(_FORMAT, self.name, self.ids, _packed(self.km), minutes)).decode()

    @classmethod
    def from_json_text(cls, text: str) -> "DistanceMatrix":
        try:
            if msgspec.json.decode(text, type=_Versioned).format > _FORMAT:
                raise InputError("The day's matrix was saved by a newer version of Fleetfront.")
            stored = msgspec.json.decode(text, type=_StoredMatrix)
            size = len(stored.ids)
            check_place_count(size, stored.name)
            minutes = None if stored.minutes is None else _unpacked(stored.minutes, size)
            return cls(stored.ids, _unpacked(stored.km, size), minutes, stored.name)
        except InputError:
            raise
        except (msgspec.DecodeError, ValueError, zlib.error) as error:
            raise InputError("The day's saved matrix is damaged.") from error

    def _checked(self, given: ArrayLike, unit: str) -> Matrix:
        size = len(self.ids)
        try:
            figures = np.array(given, dtype="<f8", order="C")
        except (TypeError, ValueError):
            figures = None
        if figures is None or figures.shape != (size, size):
            raise InputError(Fault(f"For {size:,} ids, {unit} must be {size:,} rows of {size:,} numbers.", self.name))
        np.fill_diagonal(figures, 0)
        if len(wrong := np.argwhere((figures < 0) | (figures > MAX_FIGURE))):
            row, column = wrong[0]
            pair = f'From "{self.ids[row]}" to "{self.ids[column]}"'
            cause = f"{pair} it has {figures[row, column]:g} {unit}; a figure must be from 0 to {MAX_FIGURE:,.0f}."
            raise InputError(Fault(cause, self.name))
        figures.flags.writeable = False
        return figures


def check_place_count(count: int, source: str) -> None:
    if count > MAX_PLACES:
        raise InputError(Fault(f"It has {count:,} places; the limit for a matrix is {MAX_PLACES:,}.", source))
    if not count:
        raise InputError(Fault("The matrix has no places.", source))


def _packed(figures: Matrix) -> bytes:
    return zlib.compress(figures.data, 1)


def _unpacked(packed: bytes, size: int) -> Matrix:
    # Room for one byte more shows that there is too much, without unpacking it all.
    content = zlib.decompressobj().decompress(packed, 8 * size * size + 1)
    return np.frombuffer(content, dtype="<f8").reshape(size, size)
