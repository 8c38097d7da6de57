"""Seeded routes with every rule that moves the clock, and their best timetables on a grid, by trying all.

It shares nothing with the solver's search: the independent checker drives and judges each timetable.
`python -m tests.model.brute_force FIRST LAST` counts how the solver does on the routes of those seeds.
"""

import math
import random
import sys
from collections import Counter

from solver.model import TIME_MEASURES, Day, Order, Problem, Route, RushHour, schedule_route
from solver.travel.straight import StraightLines
from tests import check_plans
from tests.days import van
from tests.rule_days import as_checker_reads

STEP_MIN = 5
MOST_BREAKS = 2
SAME = 1e-3


def timed_route(seed, time_measure="duration", most_stops=5):
    """All its minutes are multiples of the grid's step, so that the grid meets tight timetables too."""
    rng = random.Random(f"timetable {seed}")

    def minutes(least, most):
        return rng.randrange(least, most + 1, STEP_MIN)

    orders, clock, x = [], minutes(420, 660), 0
    for number in range(rng.randint(1, most_stops)):
        drive = minutes(5, 60)
        x, clock = x + rng.choice([drive, drive, -drive]), clock + drive + rng.choice([0, 0, minutes(0, 90)])
        more = {"service_min": rng.choice([0, 10, 20, 30, 60, minutes(5, 150)])}
        if rng.random() < 0.6:
            more |= {"window_start": clock - minutes(0, 60), "window_end": clock + minutes(5, 120)}
            more |= {"max_late_min": rng.choice([0, 0, 30, math.inf, math.inf])}
            if rng.random() < 0.35:
                reopens = more["window_end"] + minutes(30, 300)
                more |= {"window2_start": reopens, "window2_end": reopens + minutes(30, 180)}
        more |= {"ready_at": minutes(420, 660)} if rng.random() < 0.15 else {}
        orders.append(Order(f"o{number}", (x, 0), **more))
        clock += more["service_min"]

    more = {"shift_start": minutes(360, 540), "shift_end": minutes(1020, 1260), "max_trips": 2, "reload_min": 15}
    more |= {"cost_per_hour": rng.choice([0, 20, 30]), "returns_to_depot": rng.random() < 0.85}
    more |= {"overtime_after_h": 4, "overtime_per_hour": 15} if rng.random() < 0.3 else {}
    more |= {"max_hours": rng.choice([4, 6, 8, 9])} if rng.random() < 0.3 else {}
    if rng.random() < 0.8:
        begins = minutes(660, 750)
        by_clock = {"break_from": begins, "break_until": begins + rng.choice([15, 60, 120])}
        by_hours = {"break_after_h": rng.choice([3, 4.5, 6])}
        more |= {"break_min": rng.choice([15, 30, 45])} | rng.choice([by_clock, by_hours, by_clock | by_hours])
    rush = [RushHour(420, 540, rng.choice([1.5, 2])), RushHour(720, 780, 1.25), RushHour(960, 1080, 1.5)]
    rush = tuple(each for each in rush if rng.random() < 0.65) if rng.random() < 0.6 else ()
    day, ids = Day(tuple(orders), (van(**more),), (0.0, 0.0), rush_hours=rush), tuple(order.id for order in orders)
    cut = rng.randrange(len(ids)) if rng.random() < 0.25 else 0
    return Problem(day, StraightLines(day), time_measure), Route("van", (ids[:cut], ids[cut:]) if cut else (ids,))


class Judge:
    def __init__(self, problem, route):
        self.day, self.measure = as_checker_reads(problem.day), problem.time_measure
        self.trips = [[self.day.orders[order] for order in trip] for trip in route.trips]
        self.row = self.day.vehicles[route.vehicle]
        # With lateness far dearer than all else, the cost tells both.
        self.strict = self.row | {"late_cost_per_min": "1000"}

    def __call__(self, depart, breaks):
        """Its lateness and cost as one figure, its time and its end; and the rules that it breaks."""
        cost, hours, broken = check_plans.drive(self.day, self.strict, self.trips, depart, list(breaks))
        return (cost, hours[self.measure] * 60, hours["finish"] * 60), broken


def better_on_the_grid(problem, route, to_beat=None):
    """The figures, departure and breaks of the grid's best lawful timetable; None if none is better."""
    judge, vehicle, best = Judge(problem, route), problem.day.vehicles[0], None

    def extend(depart, breaks):
        nonlocal best, to_beat
        figures, broken = judge(depart, breaks)
        # Further breaks only add to the figures, and mend no rule but those on breaks.
        if any("break" not in fault or "during" in fault for fault in broken):
            return
        if to_beat and not is_worse(to_beat, figures):
            return
        if not broken:
            best, to_beat = (figures, depart, breaks), figures
        elif len(breaks) < MOST_BREAKS:
            rested = breaks[-1] + vehicle.break_min if breaks else depart
            for begins in range(int(rested), int(min(figures[2], rested + vehicle.break_after_h * 60)) + 1, STEP_MIN):
                if vehicle.break_from <= begins <= vehicle.break_until or math.isfinite(vehicle.break_after_h):
                    extend(depart, (*breaks, begins))

    for depart in range(int(vehicle.shift_start), int(vehicle.shift_end), STEP_MIN):
        extend(depart, ())
    return best


def is_worse(figures, others):
    differing = (one - other for one, other in zip(figures, others, strict=True) if abs(one - other) > SAME)
    return next(differing, 0) > 0


def verdict(seed):
    problem, route = timed_route(seed, TIME_MEASURES[seed % 4])
    schedule = schedule_route(problem, route)
    figures, broken = Judge(problem, route)(schedule.depart_min, [rest.start_min for rest in schedule.breaks])
    if bool(broken) != bool(schedule.violations):
        return "misjudged"
    better = better_on_the_grid(problem, route, None if broken else figures)
    if broken:
        return "refused" if better else "unlawful"
    if better is None:
        return "best"
    return "timed worse" if is_worse(figures[:2], better[0][:2]) else "as good, but ends later"


if __name__ == "__main__":
    print(dict(Counter(map(verdict, range(int(sys.argv[1]), int(sys.argv[2]) + 1)))))
