"""Which days the article's four algorithms can plan.

This lists what they know, not what they lack, so a rule that is added to the model is refused with no edit here.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import MISSING, fields
from typing import Any

from solver.model import Day, InputError, Order, Problem
from solver.model.rules import may_serve

_ORDER_FIELDS = {
    *("id", "place", "name", "address", "phone", "notes", "extra", "stands_at"),
    *("demand", "volume", "service_min", "window_start", "window_end", "max_late_min", "skills", "priority", "vehicle"),
    "depot",
}
_VEHICLE_FIELDS = {
    *("id", "group", "capacity", "volume_capacity", "speed_kmh", "travel_time_factor", "skills"),
    *("cost_per_km", "late_cost_per_min", "fixed_cost"),
    *("shift_start", "shift_end", "returns_to_depot", "max_trips", "reload_min"),
    *("depot", "start_place", "end_place"),  # these can only name the one depot: more depots are refused
}
_DAY_FIELDS = {"orders", "vehicles", "depot", "geographic", "depots"}
_PROBLEM_FIELDS = {"day", "travel", "time_measure", "locks", "given_day", "collect_from"}
_IN_WORDS = {
    "margin_min": "a margin before windows close",
    "now_min": "a present time",
    "pasts": "vehicles on the road",
}
TIME_MEASURES = ("duration", "driving", "finish")
_MAX_WORTH = 2.0**52  # past this a float no longer counts single orders


def unsupported_rules(problem: Problem) -> list[str]:
    """The name of each rule that the problem uses and that only `hybrid` keeps. It loads no compiler, and is quick."""
    day = problem.day
    rules = []
    for table, rows, known in (("orders", day.orders, _ORDER_FIELDS), ("vehicles", day.vehicles, _VEHICLE_FIELDS)):
        if columns := ", ".join(_unknown_fields(rows, known)):
            rules.append(f"the {table}' {columns}")
    if len(day.depots) > 1:
        rules.append("several depots")
    for name in (*_unknown_fields([day], _DAY_FIELDS), *_unknown_fields([problem], _PROBLEM_FIELDS)):
        rules.append(_IN_WORDS.get(name, name.replace("_", " ")))
    if day.whole_of:
        rules.append("an order that is split into parts")
    if _lists_vehicles(day):
        rules.append("a list of vehicles for one order")
    if problem.time_measure not in TIME_MEASURES:
        rules.append(f"the time measure {problem.time_measure}")
    if begun := [lock.route.vehicle for lock in problem.locks if lock.stops is not None]:
        rules.append(f"a lock on the first stops of vehicle {begun[0]}")
    worths = worth_of_priorities(day.orders)
    if sum(worths[order.priority] for order in day.orders) >= _MAX_WORTH:
        rules.append(f"{len(worths)} levels of priority")
    return rules


def refusal(problem: Problem) -> str:
    """Why the four cannot plan this day, in words to show. Blank if they can."""
    rules = unsupported_rules(problem)
    if not rules:
        return ""
    return f"The article's four algorithms cannot plan with {'; '.join(rules)}. Choose hybrid for this day."


def check_supported(problem: Problem) -> None:
    if text := refusal(problem):
        raise InputError(text)


def worth_of_priorities(orders: Iterable[Order]) -> dict[int, float]:
    """What leaving out an order of each priority counts for: more than all orders of lower priority together."""
    counts = Counter(order.priority for order in orders)
    worths, worth = {}, 1.0
    for priority in sorted(counts):
        worths[priority] = worth
        worth *= counts[priority] + 1
    return worths


def _unknown_fields(records: Sequence[Any], known: set[str]) -> Iterator[str]:
    """Each field outside `known` that one of these dataclasses has set to other than its default."""
    for field in fields(records[0]) if records else ():
        if field.name not in known:
            default = field.default if field.default_factory is MISSING else field.default_factory()
            if any(getattr(record, field.name) != default for record in records):
                yield field.name


def _lists_vehicles(day: Day) -> bool:
    """Whether an order's `vehicle` cell allows some vehicle without being one vehicle's id."""
    cells = {order.vehicle for order in day.orders} - {"", *day.vehicle_by_id}
    pinned = [Order("", day.depot, vehicle=cell) for cell in cells]
    return any(may_serve(vehicle, order) for order in pinned for vehicle in day.vehicles)
