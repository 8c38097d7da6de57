"""Where a vehicle stops for each place, and which places it cannot serve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from solver.model import DEPOT, Point
from solver.travel.errors import RoadError
from solver.travel.monitor import Monitor
from solver.travel.network import Network
from solver.travel.straight import EARTH_RADIUS_KM, great_circle_km

# The nearest road may be a locked yard or a stub at the map's edge, with a good one a short walk away.
_WALK_M = 100
_MOST_WALKS = 300
_SAMPLE = 20


class DepotOffRoad(RoadError):
    pass


@dataclass(frozen=True)
class Access:
    kerbs: tuple[Point, ...]  # by node, the point on a road where the vehicle stops
    unreachable: dict[int, str]


def find_access(network: Network, places: Sequence[Point], limit_m: float, monitor: Monitor) -> Access:
    """`places` are a day's nodes. Raises DepotOffRoad if the depot itself is off the roads."""
    depot = places[DEPOT]
    kerb = network.snap(places, depot, monitor)
    if (off_m := metres_between(depot, kerb[depot])) > limit_m:
        raise DepotOffRoad(
            f"The depot is {distance_label(off_m)} from any road that a vehicle can reach; the limit is "
            f"{distance_label(limit_m)}. Check its coordinates, and that the road data covers this area."
        )
    near = [place for place in kerb if place != depot and metres_between(place, kerb[place]) <= limit_m]
    walk_m = min(limit_m, _WALK_M)

    def linked(hub: Point, points: Sequence[Point]) -> list[Point]:
        return [point for point, ways in network.links(hub, points, monitor).items() if all(ways)]

    points = list(dict.fromkeys(kerb[place] for place in near))
    if len(linked(kerb[depot], points)) < len(points) / 2:
        gates = [kerb[depot], *_kerbs_around(network, [depot], depot, walk_m, monitor)[depot]]
        sample = points[:: len(points) // _SAMPLE + 1]
        kerb[depot] = max(gates, key=lambda gate: len(linked(gate, sample)))

    good = {kerb[depot], *linked(kerb[depot], points)}
    cut_off = [place for place in near if kerb[place] not in good]
    around = _kerbs_around(network, cut_off[:_MOST_WALKS], depot, walk_m, monitor)
    good.update(linked(kerb[depot], [point for others in around.values() for point in others]))
    for place, others in around.items():
        kerb[place] = next((point for point in others if point in good), kerb[place])

    links = network.links(kerb[depot], [kerb[place] for place in near], monitor) | {kerb[depot]: (True, True)}
    depot_alone = len(points) > 1 and not any(kerb[place] in good for place in near)
    unreachable = {}
    for node, place in enumerate(places):
        if (off_m := metres_between(place, kerb[place])) > limit_m:
            unreachable[node] = (
                f"It is {distance_label(off_m)} from any road that a vehicle can reach; the limit is "
                f"{distance_label(limit_m)}. Check its place, and that the road data covers it."
            )
        elif not all(ways := links[kerb[place]]):
            unreachable[node] = _cut_off_reason(ways[0], depot_alone)
    return Access(tuple(kerb[place] for place in places), unreachable)


def metres_between(a: Point, b: Point) -> float:
    return great_circle_km(a, b) * 1000


def distance_label(metres: float) -> str:
    if metres < 995:
        return f"{metres:.0f} m"
    return f"{metres / 1000:.1f} km" if metres < 100_000 else f"{metres / 1000:,.0f} km"


def _cut_off_reason(way_there: bool, depot_alone: bool) -> str:
    if depot_alone:
        return "No road links the depot with this order or any other. Check the depot's place."
    if way_there:
        return "A road leads there, but none leads back to the depot. Move it to a road that is open both ways."
    return "No road leads there from the depot. Move it to the nearest place that a vehicle can reach."


def _kerbs_around(
    network: Network, places: Sequence[Point], anchor: Point, walk_m: float, monitor: Monitor
) -> dict[Point, list[Point]]:
    """For each place, points on other roads within a walk, the nearest first."""
    probes = {
        place: [_moved(place, walk_m * reach, turn * math.tau / 8) for reach in (0.4, 1) for turn in range(8)]
        for place in places
    }
    kerb = network.snap([probe for ring in probes.values() for probe in ring], anchor, monitor)
    around = {}
    for place, ring in probes.items():
        walks = sorted({(metres_between(place, kerb[probe]), kerb[probe]) for probe in ring})
        around[place] = [point for metres, point in walks if metres <= walk_m]
    return around


def _moved(place: Point, metres: float, bearing: float) -> Point:
    degrees = math.degrees(metres / 1000 / EARTH_RADIUS_KM)
    lon = place[1] + degrees * math.sin(bearing) / max(0.01, math.cos(math.radians(place[0])))
    return max(-90, min(90, place[0] + degrees * math.cos(bearing))), (lon + 180) % 360 - 180
