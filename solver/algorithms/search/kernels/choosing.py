"""The plain schedule's choice of times, compiled for Python to call."""

from solver.algorithms.compiler.jit import kernel
from solver.algorithms.search.kernels.calls import choose_times
from solver.algorithms.search.kernels.layout import RUSH_HOURS, VEHICLE
from solver.algorithms.search.kernels.records import Box, record
from solver.algorithms.search.kernels.timetable_layout import TIMETABLE

CHOICE = record(timetable=TIMETABLE, vehicle=VEHICLE, rush_hours=RUSH_HOURS)


@kernel
def choose(box: Box) -> bool:
    choice = box[0]
    return choose_times(choice.timetable, choice.vehicle, choice.rush_hours)
