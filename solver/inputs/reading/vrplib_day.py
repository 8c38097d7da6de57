"""A day from a VRPLIB file, or from one of Li and Lim's."""

import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np

from solver.inputs.reading.limits import check_size, read_bytes
from solver.inputs.reading.vrplib_file import Instance, parse_instance, text_of
from solver.inputs.reading.vrplib_fleet import Listed, whole_fleet, within_limit
from solver.inputs.reading.vrplib_matrix import places_to_draw, stated_distances
from solver.model import Day, Depot, Fault, InputError, Order, Point
from solver.travel.matrix import DistanceMatrix


class VrplibReading(NamedTuple):
    day: Day
    matrix: DistanceMatrix | None  # the distances that the file states, if it does
    warnings: list[str]


def read_vrplib(path: str | Path, warn: Callable[[str], None] = warnings.warn) -> Day:
    """Orders and vehicles have the numbers of solution files. Windows are hard."""
    reading = read_vrplib_content(read_bytes(path), Path(path).name)
    for text in reading.warnings:
        warn(f"{Path(path).name}: {text}")
    return reading.day


def read_vrplib_matrix(path: str | Path) -> DistanceMatrix | None:
    with parsed(read_bytes(path), Path(path).name) as instance:
        return _matrix(instance, Path(path).name)


def read_vrplib_content(content: bytes | str, source: str) -> VrplibReading:
    check_size(content, source)
    doubts: list[str] = []
    with parsed(content, source) as instance:
        return VrplibReading(_day(instance, doubts.append), _matrix(instance, source), doubts)


@contextmanager
def parsed(content: bytes | str, source: str) -> Iterator[Instance]:
    """Any fault that is found within is given the file's name."""
    try:
        yield parse_instance(text_of(content))
    except InputError as error:
        raise InputError(Fault(fault.cause, source) for fault in error.faults) from None


def _matrix(instance: Instance, source: str) -> DistanceMatrix | None:
    if "edge_weight" not in instance:
        return None
    ids = instance.ids
    return DistanceMatrix(ids.values(), stated_distances(instance)[np.ix_(list(ids), list(ids))], name=source)


def _day(instance: Instance, warn: Callable[[str], None]) -> Day:
    places, ids = _places(instance), instance.ids
    if "edge_weight" in instance:
        warn("It states its own distances. Its coordinates serve only the map.")
    loads = instance.numbers("demand", (instance.nodes,))
    fleet = within_limit(whole_fleet(instance), [loads[node] for node in instance.order_nodes], warn)
    depots = tuple(Depot(ids[node], places[node]) for node in instance.depots)
    return Day(
        tuple(_orders(instance, places, loads, fleet)),
        tuple(listed.vehicle for listed in fleet),
        depots[0].place,
        depots=depots if len(depots) > 1 else (),
    )


def _places(instance: Instance) -> list[Point]:
    for key in ("node_coord", "display_data"):
        if key in instance:
            return [(x, y) for x, y in instance.numbers(key, (instance.nodes, 2), least=-1e9)]
    return [(x, y) for x, y in places_to_draw(stated_distances(instance)).tolist()]


def _orders(
    instance: Instance, places: Sequence[Point], loads: Sequence[float], fleet: Sequence[Listed]
) -> Iterator[Order]:
    services, ready, prizes, collected_at = (
        instance.numbers(key, (instance.nodes,))
        for key in ("service_time", "release_time", "prize", "pickup_and_delivery")
    )
    windows, ids = instance.windows(), instance.ids
    restricted = [(vehicle.id, allowed) for vehicle, allowed in fleet if allowed is not None]
    for node in instance.order_nodes:
        yield Order(
            ids[node],
            places[node],
            loads[node],
            services[node],
            *windows[node],
            max_late_min=0.0 if "time_window" in instance else math.inf,
            not_vehicle="|".join(name for name, allowed in restricted if node not in allowed),
            collect_at=ids[int(collected_at[node]) - 1] if collected_at[node] else "",
            ready_at=ready[node],
            skip_cost=prizes[node] or math.inf,  # an order with no prize must be served
        )
