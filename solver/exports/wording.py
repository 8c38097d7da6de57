"""Figures and phrases as the exports write them."""

import re

from solver.model import Order, Schedule
from solver.model.clock import clock_label
from solver.model.loads import LOAD_KINDS, Load

# Characters that XML cannot hold in any form.
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def amount(value: float) -> str:
    """An amount of load, without the noise that summing decimals leaves."""
    return f"{value:.6f}".rstrip("0").rstrip(".")


def load_text(load: Load, unit: str = "", separator: str = " · ") -> str:
    """`12 kg`, and after it each other kind of load that is not 0, by its name."""
    others = (f"{kind.name} {amount(value)}" for kind, value in zip(LOAD_KINDS[1:], load[1:], strict=True) if value)
    return separator.join([f"{amount(load[0])} {unit}".strip(), *others])


def route_summary(schedule: Schedule) -> str:
    stops, trips = len(schedule.deliveries), schedule.stops[-1].trip + 1
    served = f"{stops} stop{'s' * (stops != 1)}" + (f" in {trips} trips" if trips > 1 else "")
    ends = "back at the depot" if schedule.vehicle.returns_to_depot else "ends at its last stop"
    times = f"Leaves at {clock_label(schedule.depart_min)}, {ends} at {clock_label(schedule.end_min)}"
    return f"{served}, {schedule.km:,.1f} km. {times}."


def conditions(order: Order) -> str:
    """The order's hard rules that its driver has to know; blank if there are none."""
    latest = clock_label(order.window_end + order.max_late_min)
    needs = ", ".join(sorted(order.skills))
    return ". ".join(filter(None, (latest and f"Not after {latest}", needs and f"Needs {needs}")))


def xml_text(text: str) -> str:
    return _NOT_XML.sub(" ", text)
