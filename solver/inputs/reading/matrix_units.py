"""What a matrix's headers mean, and the units of figures that do not state theirs."""

from typing import Literal, NamedTuple

import numpy as np

from solver.inputs.reading.headers import words_of
from solver.inputs.tables.cells import quoted
from solver.model import InputError
from solver.model.travel import Matrix

Quantity = Literal["distance", "time"]


class MatrixUnit(NamedTuple):
    kind: Quantity
    name: str
    size: float  # in km, or in minutes
    words: str


UNITS = {
    "km": MatrixUnit("distance", "km", 1, "km kms kilometre kilometres kilometer kilometers 公里 千米"),
    "m": MatrixUnit("distance", "metres", 1 / 1000, "m metre metres meter meters metros metri 米"),
    "mi": MatrixUnit("distance", "miles", 1.609344, "mi mile miles"),
    "min": MatrixUnit("time", "minutes", 1, "min mins minute minutes minuten minutos minuti 分钟"),
    "s": MatrixUnit("time", "seconds", 1 / 60, "s sec secs second seconds sek sekunden secondes segundos secondi 秒"),
    "h": MatrixUnit("time", "hours", 60, "h hr hrs hour hours stunden heures horas 小时"),
}
_KINDS: dict[Quantity, str] = {
    "distance": "distance distances dist length entfernung distanz strecke distancia distanza afstand 距离",
    "time": "time times duration durations zeit zeiten fahrzeit dauer temps duree tiempo duracion tempo tijd 时间",
}
FROM = "from origin orig source src start von quelle de origine desde origen da van 起点"
TO = "to destination dest dst target end nach ziel a vers hasta destino destinazione naar 终点"
_ID_WORDS = frozenset({"id", "order", "stop", "place", "location", "node", "point", "customer"})

# Past these a figure is unlikely in km or minutes, and likely in the other unit.
_LONGEST_USUAL_LEG_KM = 500
_SLOWEST_KMH, _FASTEST_KMH = 3, 300


def column_of(header: list[str], names: str) -> int | None:
    """The column of ids that one of these words heads."""
    for column, cell in enumerate(header):
        words = set(words_of(cell)) - _ID_WORDS
        if len(words) == 1 and words <= set(names.split()):
            return column
    return None


def meaning_of(text: str) -> tuple[Quantity | None, MatrixUnit | None]:
    """What a header, a corner cell or a file's name says of its figures."""
    words = set(words_of(text))
    kinds = [kind for kind, names in _KINDS.items() if words & set(names.split())]
    units = [unit for unit in UNITS.values() if words & set(unit.words.split()) and (not kinds or unit.kind in kinds)]
    if len(units) == 1:
        return units[0].kind, units[0]
    return kinds[0] if len(kinds) == 1 else None, None


def parse_units(text: str) -> dict[Quantity, MatrixUnit]:
    """From words such as `m,s`."""
    units: dict[Quantity, MatrixUnit] = {}
    for word in text.replace(",", " ").split():
        unit = meaning_of(word)[1]
        if unit is None or unit.kind in units:
            choices = "km, m or mi for distances and min, s or h for times"
            raise InputError(f"A matrix's units are {choices}, as in m,s; not {quoted(text)}.")
        units[unit.kind] = unit
    return units


def likely_distance_unit(distances: Matrix) -> MatrixUnit:
    return UNITS["m" if _middle(distances) > _LONGEST_USUAL_LEG_KM else "km"]


def likely_time_unit(times: Matrix, km: Matrix) -> MatrixUnit:
    """The one that gives a speed at which vehicles drive."""
    kmh_if_minutes = 60 * _middle(km) / _middle(times)
    if kmh_if_minutes < _SLOWEST_KMH:
        return UNITS["s"]
    return UNITS["h" if kmh_if_minutes > _FASTEST_KMH else "min"]


def _middle(figures: Matrix) -> float:
    positive = figures[figures > 0]
    return float(np.median(positive)) if len(positive) else 1.0
