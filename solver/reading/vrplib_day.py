"""A day from a VRPLIB file: capacitated, mixed fleet, or time windows."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from vrplib.parse import parse_vrplib

from solver.model import Day, Fault, InputError, Order, Vehicle
from solver.model.day import MAX_ORDERS, MAX_VEHICLES
from solver.reading.limits import read_bytes

_SPEED_KMH = 60.0  # so that minutes equal distance
_TYPES = {"CVRP", "VRP", "VRPTW", "CVRPTW", "HFVRP", "HVRP", "HFVRPTW", "FSMVRP", "OVRP"}
_UNDERSTOOD = {
    *("name", "comment", "type", "dimension", "edge_weight_type", "node_coord_type", "display_data_type"),
    *("node_coord", "demand", "service_time", "time_window", "depot"),
    *("vehicles", "capacity", "vehicles_fixed_cost", "vehicles_unit_distance_cost"),
}


def read_vrplib(path: str | Path) -> Day:
    """Orders are 1…n as in solution files, and vehicles 1…m. Windows are hard, and the depot's is every shift."""
    text = read_bytes(path).decode("utf-8-sig", errors="replace")
    try:
        return _day(_parse(text))
    except InputError as error:
        raise InputError(Fault(fault.cause, Path(path).name) for fault in error.faults) from None


def _parse(text: str) -> dict[str, Any]:
    try:
        instance = dict(parse_vrplib(text, compute_edge_weights=False))
    except (ValueError, RuntimeError, LookupError, TypeError, OverflowError) as error:
        raise InputError(f"It cannot be read as a VRPLIB file: {str(error)[:200]}") from None
    unsupported = [key.upper() for key in instance if key not in _UNDERSTOOD]
    if str(instance.get("type", "CVRP")).upper() not in _TYPES:
        unsupported.append(f"TYPE {instance['type']}")
    if str(instance.get("edge_weight_type", "EUC_2D")).upper() != "EUC_2D":
        unsupported.append(f"EDGE_WEIGHT_TYPE {instance['edge_weight_type']}")
    if np.size(instance.get("depot", 0)) > 1:
        unsupported.append("more than one depot")
    if unsupported:
        raise InputError(f"Not supported: {', '.join(unsupported)}.")
    for key in ("node_coord", "demand", "capacity"):
        if key not in instance:
            raise InputError(f"It has no {key.upper()}.")
    return instance


def _day(instance: Mapping[str, Any]) -> Day:
    nodes = _count(instance, "dimension", np.size(instance["demand"]))
    if nodes - 1 > MAX_ORDERS:
        raise InputError(f"It has {nodes - 1:,} orders; the limit is {MAX_ORDERS:,}.")
    if nodes < 2:
        raise InputError("It has no orders.")
    depot = np.ravel(instance.get("depot", 0)).tolist() or [0]
    if depot[0] not in range(nodes):
        raise InputError("DEPOT_SECTION does not name one of the nodes.")
    home = int(depot[0])
    places = _numbers(instance, "node_coord", (nodes, 2), least=-1e9)
    loads, services = _numbers(instance, "demand", (nodes,)), _numbers(instance, "service_time", (nodes,))
    timed = "time_window" in instance
    windows = _numbers(instance, "time_window", (nodes, 2)) if timed else [(0.0, math.inf)] * nodes
    for node, (opens, closes) in enumerate(windows, start=1):
        if closes < opens:
            raise InputError(f"The time window of node {node} ends before it starts.")

    limit = 0.0 if timed else math.inf
    orders = tuple(
        Order(
            str(number),
            tuple(places[node]),
            loads[node],
            services[node],
            windows[node][0],
            windows[node][1],
            max_late_min=limit,
        )
        for number, node in enumerate((node for node in range(nodes) if node != home), start=1)
    )
    return Day(orders, _fleet(instance, len(orders), *windows[home]), tuple(places[home]))


def _fleet(instance: Mapping[str, Any], orders: int, shift_start: float, shift_end: float) -> tuple[Vehicle, ...]:
    # With none stated the fleet is unlimited, and no plan needs more vehicles than there are orders.
    unstated = np.size(instance["capacity"]) if np.ndim(instance["capacity"]) else min(orders, MAX_VEHICLES)
    count = _count(instance, "vehicles", unstated)
    alike = not any(np.ndim(instance.get(key, 0)) for key in instance if key.startswith(("vehicles_", "capacity")))
    if alike and count > MAX_VEHICLES and orders <= MAX_VEHICLES:
        count = MAX_VEHICLES
    if count > MAX_VEHICLES:
        raise InputError(f"It has {count:,} vehicles; the limit is {MAX_VEHICLES:,}.")
    figures = zip(
        _numbers(instance, "capacity", (count,)),
        _numbers(instance, "vehicles_unit_distance_cost", (count,), default=1.0),
        _numbers(instance, "vehicles_fixed_cost", (count,)),
        strict=True,
    )
    returns = str(instance.get("type")).upper() != "OVRP"
    return tuple(
        Vehicle(str(number), capacity, _SPEED_KMH, per_km, 0.0, fixed, shift_start, shift_end, returns_to_depot=returns)
        for number, (capacity, per_km, fixed) in enumerate(figures, start=1)
    )


def _count(instance: Mapping[str, Any], key: str, default: int) -> int:
    count = instance.get(key, default)
    if not isinstance(count, int) or count < 1:
        raise InputError(f"{key.upper()} must be a whole number, 1 or more.")
    return count


def _numbers(
    instance: Mapping[str, Any], key: str, shape: tuple[int, ...], default: float = 0.0, least: float = 0.0
) -> list[Any]:
    """A section's numbers. One number stands for every row."""
    try:
        values = np.asarray(instance.get(key, default), dtype=float)
    except (ValueError, TypeError, OverflowError):
        raise InputError(f"{key.upper()} must hold numbers only, equally many in each row.") from None
    if values.ndim and values.shape != shape:
        raise InputError(f"{key.upper()} must have {shape[0]:,} rows of {math.prod(shape[1:]) + 1} numbers.")
    if not ((values >= least) & (values <= 1e12)).all():
        raise InputError(f"{key.upper()} holds a number that is out of range.")
    return list(np.broadcast_to(values, shape).tolist())
