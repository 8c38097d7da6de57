"""Coordinates that are numbers, and yet are probably wrong: swapped, zero, far off, or degrees taken for km."""

import math
from collections.abc import Callable, Mapping
from statistics import median, median_low

from solver.model import Point
from solver.tables.cells import quoted
from solver.tables.findings import Findings, Fix
from solver.tables.fixes import move_depot, read_as_degrees, remove_orders, swap_coordinates
from solver.travel.straight import great_circle_km

_FAR_KM = 150  # nearer than this, nothing is far off
_FAR_SPREADS = 10  # nor within this many times the usual order's distance from the middle


def check_depot(found: Findings) -> Point | None:
    """The depot, if it is usable."""
    depot, geographic = found.tables.depot, found.tables.geographic
    if depot is None and (address := found.tables.depot_address):
        found.fault(f"The depot has an address, {quoted(address)}, but no coordinates yet.", None, topic="depot")
    elif depot is None:
        found.fault("There is no depot yet. Give its coordinates.", None, topic="depot")
    elif not all(abs(value) <= 1e9 for value in depot):
        found.fault("The depot's coordinates must be two ordinary numbers.", None, topic="depot")
    elif geographic and not _on_globe(depot):
        cause = f"The depot ({depot[0]:g}, {depot[1]:g}) is not a latitude and a longitude, in that order."
        found.fault(cause, None, None, "", *([_swap_depot(depot)] if _on_globe(_swapped(depot)) else []), topic="depot")
    else:
        return depot
    return None


def check_places(found: Findings, places: Mapping[int, Point], depot: Point | None) -> None:
    """`places` are the orders' coordinates by row, where both are numbers."""
    if found.tables.geographic:
        places = _usable_degrees(found, places)
    elif places:
        _check_for_degrees(found, list(places.values()))
    if not places:
        return
    km: Callable[[Point, Point], float] = great_circle_km if found.tables.geographic else math.dist
    middle = _middle(list(places.values()), depot, km)
    away = {index: km(middle, place) for index, place in places.items()}
    far = max(_FAR_KM, _FAR_SPREADS * median_low(away.values()))

    def fits_swapped(place: Point) -> bool:
        near = min(far, km(middle, place) / 4)
        return found.tables.geographic and _on_globe(_swapped(place)) and km(middle, _swapped(place)) < near

    outliers = [index for index in places if away[index] > far]
    swapped = {index: None for index in outliers if fits_swapped(places[index])}
    swap = swap_coordinates(list(swapped))
    for index in outliers:
        if index in swapped:
            cause = f"Latitude and longitude are probably swapped: it lies {away[index]:,.0f} km from the other orders."
            found.fault(cause, "orders", index, "lat", swap)
        else:
            cause = f"It lies far off, {away[index]:,.0f} km from the other orders. Check its coordinates."
            found.warn(cause, "orders", index, "lat" if found.tables.geographic else "x")

    if depot and km(middle, depot) > far:
        cause = f"The depot is {km(middle, depot):,.0f} km from the orders."
        if fits_swapped(depot):
            cause += " Latitude and longitude are probably swapped, in the depot or in every order."
            orders = swap_coordinates([index for index in places if index not in swapped])
            found.fault(cause, None, None, "", _swap_depot(depot), orders, topic="depot")
        elif found.tables.geographic and depot == (0, 0):
            found.warn(f"{cause} At 0, 0 it has no real location.", None, topic="depot")
        else:
            found.warn(f"{cause} Check its coordinates.", None, topic="depot")


def _usable_degrees(found: Findings, places: Mapping[int, Point]) -> dict[int, Point]:
    usable = {}
    turned = [index for index, place in places.items() if not _on_globe(place) and _on_globe(_swapped(place))]
    swap = swap_coordinates(turned)
    remove = remove_orders([index for index, place in places.items() if place == (0, 0)])
    for index, place in places.items():
        if place == (0, 0):
            cause = "It has no location: 0, 0 is in the Atlantic. Give its coordinates."
            found.fault(cause, "orders", index, "lat", remove)
        elif _on_globe(place):
            usable[index] = place
        elif _on_globe(_swapped(place)):
            cause = f"Latitude and longitude are probably swapped: a latitude of {place[0]:g} is beyond the pole."
            found.fault(cause, "orders", index, "lat", swap)
        elif abs(place[1]) > 180:
            found.fault(f"A longitude is from -180 to 180, not {place[1]:g}.", "orders", index, "lon")
        else:
            found.fault(f"A latitude is from -90 to 90, not {place[0]:g}.", "orders", index, "lat")
    return usable


def _check_for_degrees(found: Findings, places: list[Point]) -> None:
    """Degrees have many decimals and huddle within a degree or two, away from the origin."""
    centre = (median(x for x, _ in places), median(y for _, y in places))
    huddled = median(math.dist(centre, place) for place in places) < 1 and math.hypot(*centre) > 5
    fine = sum(round(x, 2) != x or round(y, 2) != y for x, y in places) >= len(places) / 2
    ways = [read_as_degrees("y", "x")] if all(_on_globe(_swapped(place)) for place in places) else []
    ways += [read_as_degrees("x", "y")] if all(map(_on_globe, places)) else []
    if huddled and fine and ways:
        cause = "x and y look like longitude and latitude, but are read as km. If they are degrees, switch to degrees."
        found.warn(cause, "orders", None, "", *ways)
    elif min(map(abs, centre)) > 50_000:
        found.warn("x and y look like metres on a map grid, but are read as km.", "orders")


def _middle(places: list[Point], depot: Point | None, km: Callable[[Point, Point], float]) -> Point:
    """The place, of a sample, that is nearest to the rest. The depot breaks the tie between two halves."""
    sample = places[:: len(places) // 40 + 1]
    voters = [*sample, depot] if depot else sample
    return min(sample, key=lambda place: sum(km(place, voter) for voter in voters))


def _on_globe(place: Point) -> bool:
    return abs(place[0]) <= 90 and abs(place[1]) <= 180


def _swapped(place: Point) -> Point:
    return place[1], place[0]


def _swap_depot(depot: Point) -> Fix:
    return move_depot("Swap them in the depot", _swapped(depot), "swap-depot")
