"""The legs and streets that a saved day carries, so that it reopens without the road engine.

{"format": 1, "label": "…", "unreachable": {"7": "reason"}, "legs": [[from, to, km, minutes, polyline6 or null]]}
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from solver.model import Day, InputError, Point
from solver.model.travel import Matrix
from solver.travel.errors import RoadError
from solver.travel.monitor import NO_MONITOR, Monitor
from solver.travel.roads import Leg, Roads, joined

FORMAT = 1
_POLYLINE = re.compile(r"(?:(?:[_-~]{0,6}[?-^]){2})+")


class SavedRoads:
    """What was saved comes first. The engine is started only for a leg that was not."""

    def __init__(self, day: Day, detour: float, saved: Mapping[str, Any], build: Callable[[], Roads]) -> None:
        self.detour, self._places, self._build = detour, day.places, build
        self._live: Roads | None = None
        self._legs: dict[Leg, tuple[float, float]] = {}
        self._lines: dict[Leg, str] = {}
        try:
            if saved["format"] > FORMAT:
                raise RoadError("The day's roads were saved by a newer version of Fleetfront.")
            self.label = str(saved["label"])
            self.unreachable: Mapping[int, str] = {int(node): str(why) for node, why in saved["unreachable"].items()}
            for origin, destination, km, minutes, line in saved["legs"]:
                if not (0 <= km < 1e6 and 0 <= minutes < 1e7 and (line is None or _POLYLINE.fullmatch(line))):
                    raise ValueError("not a leg")
                self._legs[origin, destination] = (float(km), float(minutes))
                if line:
                    self._lines[origin, destination] = line
            nodes = [*self.unreachable, *(node for leg in self._legs for node in leg)]
            if not all(isinstance(node, int) and 0 <= node < len(day.places) for node in nodes):
                raise ValueError("not a node")
        except RoadError:
            raise
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise InputError("The day's saved roads are damaged.") from error

    def leg(self, origin: int, destination: int) -> tuple[float, float]:
        if origin == destination:
            return 0.0, 0.0
        return self._legs.get((origin, destination)) or self._engine().leg(origin, destination)

    def matrices(self, nodes: Sequence[int]) -> tuple[Matrix, Matrix]:
        km, minutes = self._engine().matrices(nodes)
        at: dict[int, list[int]] = {}
        for index, node in enumerate(nodes):
            at.setdefault(node, []).append(index)
        for (origin, destination), figures in self._legs.items():
            for row in at.get(origin, ()):
                for column in at.get(destination, ()):
                    km[row, column], minutes[row, column] = figures
        return km, minutes

    def shape(self, nodes: Sequence[int]) -> list[Point]:
        legs = [leg for leg in pairwise(nodes) if leg[0] != leg[1]]
        self.fetch_lines(legs)
        lines = self.known_lines(legs)
        return joined(lines[leg] for leg in legs) or [self._places[node] for node in nodes]

    def fetch_lines(self, legs: Iterable[Leg], monitor: Monitor = NO_MONITOR) -> None:
        if missing := [leg for leg in legs if leg not in self._lines]:
            self._engine().fetch_lines(missing, monitor)

    def known_lines(self, legs: Iterable[Leg]) -> dict[Leg, str]:
        legs = list(legs)
        live = self._live.known_lines(leg for leg in legs if leg not in self._lines) if self._live else {}
        return live | {leg: self._lines[leg] for leg in legs if leg in self._lines}

    def _engine(self) -> Roads:
        if self._live is None:
            try:
                self._live = self._build()
            except InputError as error:
                raise RoadError(f"This needs roads that were not saved with the day. {error}") from error
        return self._live


def saved_json(travel: Roads | SavedRoads, legs: Sequence[Leg]) -> dict[str, Any]:
    lines = travel.known_lines(legs)
    return {
        "format": FORMAT,
        "label": travel.label,
        "unreachable": {str(node): reason for node, reason in travel.unreachable.items()},
        "legs": [[*leg, *travel.leg(*leg), lines.get(leg)] for leg in legs],
    }
