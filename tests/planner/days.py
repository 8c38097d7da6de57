"""A planner on a street of five orders, and short ways to speak to it."""

from solver.algorithms.progress import Result
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.inputs.tables import parse_clock, tables_of
from solver.model import Event
from solver.planner import planning, recording
from solver.planner.planner import Planner
from solver.planner.updating import keep_up
from solver.store.stored_form import reopened, stored
from solver.store.work import DayWork, Solved
from tests.days import van
from tests.dispatch.plans import plan_of, street

SETTINGS = SearchSettings(iterations=2, threads=1)


def on_the_street(**changes):
    """Red leaves at 08:00 with a, b and c, and is at them at 08:10, 08:30 and 08:50. Blue has d and e."""
    shift = {"shift_start": 480, "max_trips": 2}
    fleet = van("red", capacity=6, **shift), van("blue", capacity=6, **shift), van("spare", fixed_cost=50, **shift)
    problem = street(*fleet, **({name: {"service_min": 10} for name in "abcde"} | changes))
    work = DayWork(tables_of(problem.day), SETTINGS)
    solved = Solved(problem, Result((plan_of(problem, red="abc", blue="de"),)), work.tables, work.travel, SETTINGS)
    return Planner(DayWork(work.tables, SETTINGS, solved=solved))


def it_is(planner, clock):
    planner.do(recording.set_present_time, parse_clock(clock))


def report(planner, words, **how):
    """`08:20 red done a`."""
    clock, *rest = words.split()
    planner.do(recording.record, Event(parse_clock(clock), *rest), **how)


def plan_the_rest(planner):
    search = planning.Search(planner.work, from_plan=True)
    problem, start = search.prepared()
    planner.do(planning.take_front, search, search.solved(problem, solve(problem, SETTINGS, start=start)))


def restarted(planner):
    again = Planner(reopened(stored(planner.work).parts).work)
    again.do(keep_up)
    return again


def stops_of(plan, vehicle):
    """Each stop's order or kind, with its arrival and departure."""
    stops = next((schedule.stops for schedule in plan.schedules if schedule.vehicle.id == vehicle), ())
    return [(s.order.id if s.order else s.kind.value, round(s.arrive_min), round(s.leave_min)) for s in stops]
