"""The choice between straight lines, roads and the user's matrix, and the travel from it. Light to import."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import pairwise
from threading import Event
from typing import TYPE_CHECKING, Any, Literal, get_args

from solver.model import Day, InputError, Plan, Travel
from solver.travel.errors import RoadError
from solver.travel.matrix import DistanceMatrix
from solver.travel.monitor import Monitor, OnStep
from solver.travel.own_distances import LABEL, OwnDistances
from solver.travel.straight import DEFAULT_DETOUR, Rounding, StraightLines

if TYPE_CHECKING:
    from solver.travel.access import Stops
    from solver.travel.network import Network
    from solver.travel.roads import Roads
    from solver.travel.saved import SavedRoads

Source = Literal["straight", "extract", "server", "matrix"]
DEFAULT_SNAP_LIMIT_M = 500.0
OSM_CREDIT = "Road data © OpenStreetMap contributors (ODbL)"


@dataclass(frozen=True)
class TravelChoice:
    """It names no server and no path, so a day from another machine cannot point this one anywhere."""

    source: Source = "straight"
    detour: float = DEFAULT_DETOUR
    rounding: Rounding = "exact"
    extract: str = ""  # the id of a stored extract; it serves for addresses and the background under any source
    extract_name: str = ""
    snap_limit_m: float = DEFAULT_SNAP_LIMIT_M  # a stop farther than this from a road is not served
    matrix: DistanceMatrix | None = None  # the user's own; it stays while another source is tried
    fill_missing: bool = False  # estimate the pairs that the matrix lacks

    def __post_init__(self) -> None:
        if self.source not in get_args(Source) or self.rounding not in get_args(Rounding):
            raise InputError("The source of travel is not one that this version knows.")
        if not 1 <= self.detour <= 10:
            raise InputError(f"The detour factor must be from 1 to 10, not {self.detour:g}.")
        if not 1 <= self.snap_limit_m <= 50_000:
            raise InputError(f"The distance to a road must be from 1 to 50,000 m, not {self.snap_limit_m:g}.")
        if not re.fullmatch(r"(?:[0-9a-f]{32})?", self.extract) or not isinstance(self.extract_name, str):
            raise InputError("The map extract's id is damaged.")

    @property
    def on_roads(self) -> bool:
        return self.source in ("extract", "server")

    @property
    def label(self) -> str:
        if self.source == "matrix":
            return f"{LABEL} from {self.matrix.name}" if self.matrix else LABEL
        if self.source == "extract":
            return f"Roads from {self.extract_name or 'a map extract'}"
        return "Roads from the OSRM server" if self.source == "server" else "Straight lines"

    def to_json(self) -> dict[str, Any]:
        """A matrix is large, so it is only named here, and stands in `parts`."""
        stored = {name: getattr(self, name) for name in _PLAIN_FIELDS}
        if self.matrix:
            stored |= {"matrix": self.matrix.digest, "fill_missing": self.fill_missing}
        return stored

    def parts(self) -> dict[str, str]:
        """JSON text to store beside `to_json`, by a name that follows from its content."""
        return {f"matrix-{self.matrix.digest}": self.matrix.json_text} if self.matrix else {}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], parts: Mapping[str, str] | None = None) -> "TravelChoice":
        given = {name: stored[name] for name in _PLAIN_FIELDS if name in stored}
        if stored.get("matrix"):
            text = (parts or {}).get(f"matrix-{stored['matrix']}", "")
            given |= {"matrix": _stored_matrix(text), "fill_missing": stored.get("fill_missing") is True}
        try:
            return cls(**given)
        except TypeError as error:
            raise InputError("The stored source of travel is damaged.") from error


_PLAIN_FIELDS = ("source", "detour", "rounding", "extract", "extract_name", "snap_limit_m")
# A day, its front and its edited plan usually name the same matrix.
_stored_matrix = lru_cache(maxsize=1)(DistanceMatrix.from_json_text)


def build_travel(
    day: Day,
    choice: TravelChoice | None = None,
    on_progress: OnStep | None = None,
    stop: Event | None = None,
    *,
    server: str = "",
) -> Travel:
    """The day's travel. On roads this can take a while, and raises RoadError rather than use straight lines.

    `server` is the address of an OSRM server, in place of the configured one.
    """
    choice = choice or TravelChoice()
    if choice.source == "straight":
        return StraightLines(day, choice.detour, choice.rounding)
    if choice.source == "matrix":
        if choice.matrix is None:
            raise InputError("No matrix is given. Add one on the Roads page, or use straight lines.")
        return OwnDistances(day, choice.matrix, fill_missing=choice.fill_missing, detour=choice.detour)
    return _roads(day, choice, Monitor(on_progress, stop), server)


def same_places(one: Day, other: Day) -> bool:
    """Whether one's travel serves the other."""
    same = one.places == other.places and one.geographic == other.geographic
    return same and [site.id for site in one.sites] == [site.id for site in other.sites]


def travel_like(travel: Travel, its_day: Day, day: Day) -> Travel:
    """Travel of the same kind for another day."""
    if same_places(its_day, day):
        return travel
    if isinstance(travel, StraightLines):
        return replace(travel, day=day)
    if isinstance(travel, OwnDistances):
        return OwnDistances(day, travel.matrix, fill_missing=travel.fill_missing, detour=travel.detour)
    raise InputError("The day has new places, which this travel does not know. Use StraightLines or OwnDistances.")


def fetch_shapes(travel: Travel, plans: Iterable[Plan], stop: Event | None = None) -> None:
    """Fetch the streets of these plans ahead, so that `roads_json` has them. A failure is left for `shape` to raise."""
    if roads := _as_roads(travel):
        with suppress(RoadError):
            roads.fetch_lines(_legs(plans), Monitor(stop=stop))


def roads_json(travel: Travel, plans: Iterable[Plan]) -> dict[str, Any] | None:
    """As JSON, what `restore` needs to price and draw these plans. None unless on roads. It asks no engine."""
    if roads := _as_roads(travel):
        from solver.travel.saved import saved_json

        return saved_json(roads, _legs(plans))
    return None


def restore(day: Day, choice: TravelChoice, saved: Mapping[str, Any] | None) -> Travel:
    """The travel of a saved day, at once. It turns to the engine only for what `saved` lacks."""
    if not choice.on_roads:
        return build_travel(day, choice)
    from solver.travel.saved import SavedRoads

    return SavedRoads(day, choice.detour, saved or {}, partial(_roads, day, choice, Monitor(), ""))


def credit_of(travel: Travel) -> str:
    """The notice that a map or an export of this travel must carry; blank unless it is on roads."""
    return "" if isinstance(travel, StraightLines | OwnDistances) else OSM_CREDIT


def network_of(choice: TravelChoice, stops: "Stops", monitor: Monitor, server: str = "") -> "Network":
    """The roads that the choice names, as far as these stops need them. A graph is built the first time."""
    from solver.travel.configuration import checked_url, configured_server
    from solver.travel.coverage import network_around
    from solver.travel.extracts import find_extract
    from solver.travel.network import Network

    if choice.source == "server":
        url = checked_url(server, "OSRM server") if server else configured_server()
        if not url:
            raise RoadError("No OSRM server is set here. Whoever runs Fleetfront sets one with --roads URL.")
        return Network.of_server(url)
    if extract := find_extract(choice.extract, choice.extract_name):
        return network_around(extract, stops, monitor) if extract.is_large else Network.of_extract(extract, monitor)
    if choice.extract:
        raise RoadError(f"The map extract {choice.extract_name} is not on this machine. Add it on the Roads page.")
    raise RoadError("No map extract is chosen. Add one on the Roads page, or use straight lines.")


def _roads(day: Day, choice: TravelChoice, monitor: Monitor, server: str) -> "Roads":
    from solver.travel.access import Stops
    from solver.travel.roads import Roads

    if not day.geographic:
        raise RoadError("Roads need latitudes and longitudes, and these orders have x and y. Use straight lines.")
    network = network_of(choice, Stops.of_day(day, choice.snap_limit_m), monitor, server)
    return Roads(day, network, choice.snap_limit_m, choice.detour, monitor)


def _as_roads(travel: Travel) -> "Roads | SavedRoads | None":
    if isinstance(travel, StraightLines | OwnDistances):
        return None
    from solver.travel.roads import Roads
    from solver.travel.saved import SavedRoads

    return travel if isinstance(travel, Roads | SavedRoads) else None


def _legs(plans: Iterable[Plan]) -> list[tuple[int, int]]:
    return list({leg: None for plan in plans for schedule in plan.schedules for leg in pairwise(schedule.nodes)})
