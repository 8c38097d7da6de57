"""Goods that would be at a driver's home without being fetched, or stay aboard when the route ends."""

from collections.abc import Iterable, Mapping

from solver.inputs.tables.cells import quoted
from solver.inputs.tables.findings import Findings
from solver.inputs.tables.fixes import set_cells
from solver.inputs.tables.rows import Rows
from solver.model import Day, Order, Point, Vehicle
from solver.model.rules import may_serve, needs_of

LOADED = "loaded"  # the topic of these warnings


def check_loaded(
    found: Findings, day: Day, vehicles: Rows, fleet: Mapping[int, list[str]], depot_places: Mapping[str, Point]
) -> None:
    """A yes or a no is the dispatcher's answer. `depot_places` lacks the depots that have only an address."""

    def is_elsewhere(vehicle: Vehicle, place: str) -> bool:
        return place != "" and depot_places.get(place, place) != depot_places.get(vehicle.depot, vehicle.depot)

    def concerned(key: str, away: Mapping[int, Vehicle], orders: Iterable[Order]) -> list[int]:
        blank = [index for index in away if key not in vehicles[index]]
        kinds = list({needs_of(order): order for order in orders}.values()) if blank else []
        return [
            index
            for index in blank
            if any(may_serve(day.vehicle_by_id[name], order) for name in fleet[index] for order in kinds)
        ]

    models = {index: day.vehicle_by_id[names[0]] for index, names in fleet.items() if names}
    away = {index: one for index, one in models.items() if is_elsewhere(one, one.start_place)}
    if rows := concerned("starts_loaded", away, (order for order in day.orders if _has_goods_at_depot(day, order))):
        first = away[rows[0]]
        cause = (
            f"{quoted(vehicles[rows[0]]['id'])} starts at {quoted(first.start_place)}, but its goods are at"
            f" {quoted(first.depot)}. The plan takes them as aboard already. Are they?"
        )
        _ask(found, cause, "starts_loaded", rows, no="No, load at the depot first", yes="Yes, they are aboard")

    away = {index: one for index, one in models.items() if not one.returns_to_depot or is_elsewhere(one, one.end_place)}
    if rows := concerned("ends_loaded", away, (order for order in day.orders if order.pickup or order.pickup_volume)):
        first = away[rows[0]]
        end = quoted(first.end_place) if first.returns_to_depot else "its last stop"
        cause = (
            f"{quoted(vehicles[rows[0]]['id'])} ends at {end}, so its pickups do not reach the depot."
            " May they stay aboard?"
        )
        _ask(found, cause, "ends_loaded", rows, no="No, unload at the depot first", yes="Yes, they stay aboard")


def _has_goods_at_depot(day: Day, order: Order) -> bool:
    """A visit with no sign of goods, such as a repair, needs nothing from there."""
    return day.is_loaded_at_depot(order) and bool(order.demand or order.volume or order.ready_at or order.depot)


def _ask(found: Findings, cause: str, key: str, rows: list[int], *, no: str, yes: str) -> None:
    if rows[1:]:
        cause += f" The answer is also for {found.rows_in_words('vehicles', rows[1:])}."
    answers = {"no": no, "yes": yes}
    fixes = (set_cells(label, "vehicles", {(row, key): text for row in rows}) for text, label in answers.items())
    found.warn(cause, "vehicles", rows[0], key, *fixes, topic=LOADED)
