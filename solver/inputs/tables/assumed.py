"""What a search takes for granted because the tables leave it blank."""

import math

from solver.inputs.tables.columns import columns_of
from solver.model import Day, Order
from solver.model.loads import LOAD_KINDS

_LOADS = [column.name for column in columns_of("orders") if column.load]


def assumptions(day: Day) -> list[str]:
    """Short sentences, the gravest first. A day whose usual columns are all filled has none."""
    return [*_about_loads(day), *_about_stops(day), *_about_shifts(day), *_about_costs(day)]


def takes_time(order: Order) -> bool:
    return order.service_min + order.setup_min > 0


def lateness_is_free(day: Day) -> bool:
    soft = any(order.window_end < math.inf and order.max_late_min > 0 for order in day.orders)
    return soft and not any(vehicle.late_cost_per_min for vehicle in day.vehicles)


def _about_loads(day: Day) -> list[str]:
    collections = {order.collect_at for order in day.orders}
    orders = [order for order in day.orders if order.id not in collections]
    empty = sum(not any(getattr(order, key) for key in _LOADS) for order in orders)
    if empty == len(orders):
        return ["No order has a load, so no vehicle is ever full."]
    sentences = [f"{empty:,} of {len(orders):,} orders {'has' if empty == 1 else 'have'} no load."] if empty else []
    for kind in LOAD_KINDS:
        unlimited = all(math.isinf(getattr(vehicle, kind.capacity)) for vehicle in day.vehicles)
        if unlimited and any(getattr(order, kind.delivered) for order in orders):
            sentences.append(f"No vehicle has a limit on {kind.name}.")
    return sentences


def _about_stops(day: Day) -> list[str]:
    instant = sum(not takes_time(order) for order in day.orders)
    sentences = []
    if instant == len(day.orders):
        sentences.append("Stops take no time.")
    elif instant:
        sentences.append(f"{instant:,} of {len(day.orders):,} stops {'takes' if instant == 1 else 'take'} no time.")
    if not any(order.window_start or order.window_end < math.inf for order in day.orders):
        sentences.append("No order has a time window.")
    elif lateness_is_free(day):
        sentences.append("Lateness costs nothing.")
    return sentences


def _about_shifts(day: Day) -> list[str]:
    sentences = []
    if not any(vehicle.shift_start for vehicle in day.vehicles):
        sentences.append("Vehicles may leave from midnight.")
    if all(math.isinf(vehicle.shift_end) and math.isinf(vehicle.max_hours) for vehicle in day.vehicles):
        sentences.append("The working day has no end.")
    return sentences


def _about_costs(day: Day) -> list[str]:
    return (
        []
        if any(vehicle.cost_per_km or vehicle.cost_per_hour for vehicle in day.vehicles)
        else ["Driving costs nothing."]
    )
