"""Figures and phrases as the exports write them."""

import math
import re
from collections import Counter
from collections.abc import Iterable

from solver.exports.breaks import breaks_of
from solver.exports.itinerary import Halt, HaltKind, Visit, has_left, trip_count
from solver.inputs.tables.columns import DOUBT_COLUMN
from solver.model import Day, Order, Problem, Schedule, Stop, StopKind, StopState, Vehicle
from solver.model.clock import clock_label, clock_text
from solver.model.loads import LOAD_KINDS, Load, load_of, pickup_of
from solver.model.traffic import RushHour
from solver.store.units import Units

STATE_WORDS = {
    StopState.DONE: "Done",
    StopState.FAILED: "Failed",
    StopState.ASSUMED: "Assumed done",
    StopState.ARRIVED: "Arrived",
    StopState.UNDER_WAY: "Under way",
}
# Characters that XML cannot hold in any form.
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def amount(value: float) -> str:
    """An amount of load, without the noise that summing decimals leaves."""
    return f"{value:.6f}".rstrip("0").rstrip(".")


def load_text(load: Load, unit: str = "", separator: str = " · ") -> str:
    """`12 kg`, and after it each other kind of load that is not 0, by its name."""
    others = (f"{kind.name} {amount(value)}" for kind, value in zip(LOAD_KINDS[1:], load[1:], strict=True) if value)
    return separator.join([f"{amount(load[0])} {unit}".strip(), *others])


def driver_text(vehicle: Vehicle) -> str:
    """`Ada, 0100 200`; blank if the fleet says nothing of its driver."""
    return ", ".join(filter(None, [vehicle.driver, vehicle.driver_phone]))


def vehicle_title(vehicle: Vehicle) -> str:
    """`van-1 · Ada`, or its id alone."""
    return " · ".join(filter(None, [vehicle.id, vehicle.driver]))


def doubt_text(order: Order) -> str:
    """Blank unless the place that was found for its address may be wrong."""
    doubt = order.extra.get(DOUBT_COLUMN, "").strip()
    return doubt and f"Go by the address: the place on the map may be wrong. {doubt.rstrip('.')}"


def depot_name(day: Day, node: int, otherwise: str = "the depot") -> str:
    """The one depot of a day with no table of depots has no name."""
    return (day.depot_at(node).name or day.depot_at(node).id) if day.depots else otherwise


def depot_mark(day: Day, node: int) -> str:
    """On a map: D where vehicles load, and H for any other place that they start or end at, such as a home."""
    loading = {day.depot_at(each).id for each in {0, *map(day.reload_node, day.vehicles)}}
    return "D" if day.depot_at(node).id in loading else "H"  # by id, as a depot may have moved since it was left


def _place_of(order: Order) -> str:
    return "the place where it collected goods" if order.stands_at else order.name or f"order {order.id}"


def _ending(day: Day, schedule: Schedule) -> str:
    last = schedule.stops[-1]
    if last.kind is StopKind.BREAKDOWN:
        return "broke down"
    ends = "ended" if last.is_over else "ends"
    if last.kind not in (StopKind.END, StopKind.UNLOAD):
        return f"{ends} at its last stop"
    return f"{'back' if last.node == schedule.start_node else ends} at {depot_name(day, last.node)}"


def route_summary(problem: Problem, schedule: Schedule, units: Units) -> str:
    day, stops, trips = problem.day, len(schedule.deliveries), trip_count(problem, schedule)
    served = f"{stops} stop{'s' * (stops != 1)}" + (f" in {trips} trips" if trips > 1 else "")
    if progress := progress_text(schedule):
        served += f" ({progress})"
    leaves = f"{'Left' if has_left(problem, schedule) else 'Leaves'} {depot_name(day, schedule.start_node, '')}".strip()
    times = (
        f"{leaves} at {clock_label(schedule.depart_min)}, {_ending(day, schedule)} at {clock_label(schedule.end_min)}"
    )
    breaks = [clock_label(rest.start_min) for rest in breaks_of(schedule)]
    rests = f" Break{'s' * (len(breaks) > 1)} at {', '.join(breaks)}." if breaks else ""
    return f"{served}, {units.distance(schedule.km)}. {times}.{rests}"


def progress_text(schedule: Schedule) -> str:
    """`2 done, 1 failed`; blank if no stop is over."""
    states = Counter(stop.state for stop in schedule.deliveries if stop.is_over)
    return ", ".join(f"{states[state]} {words.lower()}" for state, words in STATE_WORDS.items() if states[state])


def record_text(stop: Stop) -> str:
    """`Failed 08:50: nobody home`; blank for a stop that is not recorded."""
    if not stop.is_recorded:
        return ""
    minute = stop.leave_min if stop.is_over else stop.arrive_min
    return _noted(f"{STATE_WORDS[stop.state]} {clock_label(minute)}", stop.note)


def attempt_text(visit: Visit) -> str:
    """Blank for a first try."""
    return {1: "", 2: "Second try", 3: "Third try"}.get(visit.attempt, f"Try {visit.attempt}")


def mishap_text(day: Day, halt: Halt) -> str:
    """Of a breakdown, or of a stop in vain."""
    place = _place_of(halt.order) if halt.order else depot_name(day, halt.node)
    if halt.kind is HaltKind.BREAKDOWN:
        again = "" if halt.ends_route else f", and went on at {clock_label(halt.leave_min)}"
        return _noted(f"Broke down near {place}{again}", halt.note)
    if not halt.order:
        return f"{'Turned' if halt.is_over else 'Turn'} round at {place}"
    why = f"{halt.order.name} · {halt.note}" if halt.order.name and not halt.order.stands_at else halt.note
    return why if halt.is_over else f"{why}. Nothing to do there"


def _noted(words: str, note: str) -> str:
    return f"{words}: {note}" if note else words


def span_text(start_min: float, end_min: float) -> str:
    """`08:00–12:00`, `from 08:00` or `by 12:00`; blank when it is open."""
    opens, closes = clock_label(start_min), clock_label(end_min)
    if not start_min:
        return closes and f"by {closes}"
    return f"{opens}–{closes}" if closes else f"from {opens}"


def window_text(order: Order, separator: str = " or ") -> str:
    first = span_text(order.window_start, order.window_end)
    return (
        first
        if math.isinf(order.window2_start)
        else first + separator + span_text(order.window2_start, order.window2_end)
    )


def rush_text(rush_hours: Iterable[RushHour]) -> str:
    return ", ".join(f"{clock_text(rush.from_min)}–{clock_text(rush.to_min)} × {rush.factor:g}" for rush in rush_hours)


def collections(day: Day, order: Order, unit: str = "") -> list[str]:
    """What comes aboard at its stop, and where its own goods do, if not at the depot."""
    parts = []
    source = day.order_by_id.get(order.collect_at)
    if source and source.stands_at:
        parts.append("Deliver what was collected from the broken-down vehicle")
    elif order.collect_at:
        parts.append(f"Deliver what was collected at order {order.collect_at}")
    if receiver := day.receiver_of.get(order.id):
        parts.append(f"Collect {load_text(load_of(receiver), unit, ', ')} for order {receiver.id}")
    if any(pickup_of(order)):
        parts.append(f"Pick up {load_text(pickup_of(order), unit, ', ')}")
    return parts


def conditions(day: Day, order: Order, unit: str = "") -> str:
    """What the driver has to know besides the order's window and load; blank if there is nothing."""
    latest = clock_label(order.closes_min + order.max_late_min)
    needs = ", ".join(sorted(order.skills))
    rules = (latest and f"Not after {latest}", needs and f"Needs {needs}")
    return ". ".join([*collections(day, order, unit), *filter(None, rules)])


def xml_text(text: str) -> str:
    return _NOT_XML.sub(" ", text)
