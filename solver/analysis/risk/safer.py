"""Making a plan safer: the same orders, fewer late stops, and as little change in cost and time as that allows."""

import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from solver.algorithms.progress import Progress
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.analysis.risk.figures import plan_risks
from solver.dispatch import carry_over
from solver.model import Order, Plan, Problem, price_plan
from solver.model.calls import due_min
from solver.model.spread import Spread
from solver.travel.errors import Stopped
from solver.travel.monitor import NO_MONITOR, Monitor

# Each search's margin, and what a minute inside it costs against an average minute of the plan.
_ATTEMPTS = ((15.0, 1.0), (30.0, 2.0), (45.0, 4.0), (60.0, 8.0))
_AIM = 0.4  # of the late stops. It is under a half, as the days that a plan is chosen on flatter it.
_WORTHWHILE = 0.9
_MORE_OVERRUN = 0.05  # a plan that overruns shifts on more days than this adds is taken only as a last resort
_SEED = 1  # other days than those that the risk is reported on
_NO_VEHICLE_HAS = frozenset({"\0"})


class Safer(NamedTuple):
    problem: Problem  # with the margin that the plan is timed by
    plan: Plan


class _Candidate(NamedTuple):
    safer: Safer
    late_stops: float
    overrun: float


def make_safer(
    problem: Problem,
    plan: Plan,
    spread: Spread,
    settings: SearchSettings | None = None,
    monitor: Monitor = NO_MONITOR,
) -> Safer | None:
    """None if nothing clearly safer is found. Its searches share the seconds of `settings`. Stop raises Stopped."""
    (before,) = plan_risks(problem, [plan], spread, seed=_SEED)
    if not before.late_stops:
        return None
    candidates: list[_Candidate] = []
    for timed, plans in _proposals(problem, plan, settings or SearchSettings(), monitor):
        sound = [each for each in plans if _stands_in_for(each, plan)]
        for each, risk in zip(sound, plan_risks(timed, sound, spread, seed=_SEED), strict=True):
            candidates.append(_Candidate(Safer(timed, each), *risk))
        steady = [each for each in candidates if each.overrun <= before.overrun + _MORE_OVERRUN]
        if any(each.late_stops <= _AIM * before.late_stops for each in steady):
            return _choose(steady, plan, before.late_stops)
    return _choose(candidates, plan, before.late_stops)


def _proposals(
    problem: Problem, plan: Plan, settings: SearchSettings, monitor: Monitor
) -> Iterator[tuple[Problem, list[Plan]]]:
    """Ever more careful plans: at each margin, the same routes with earlier departures, and those of a search."""
    seconds = settings.time_limit_s / len(_ATTEMPTS)
    settings = replace(settings, algorithm="hybrid", seconds=seconds if seconds < math.inf else None)
    reasons = {entry.order: entry.cause for entry in plan.unserved}
    for number, (more_min, weight) in enumerate(_ATTEMPTS):
        timed = replace(problem, margin_min=problem.margin_min + more_min)

        def report(progress: Progress, number: int = number, margin_min: float = timed.margin_min) -> None:
            with suppress(Stopped):  # the search sees the signal itself
                monitor.report(f"Trying a margin of {margin_min:g} min", (number + progress.done) / len(_ATTEMPTS))

        wary = careful(timed, plan, weight, reasons)
        found = solve(wary, settings, start=carry_over(wary, plan.routes), stop=monitor.stop, on_progress=report)
        monitor.check()
        yield timed, [price_plan(timed, each.routes, reasons) for each in (plan, *found.plans)]


def careful(problem: Problem, plan: Plan, weight: float, left_out: Collection[str]) -> Problem:
    """The day as the search sees it: windows close early, lateness is costly, and `left_out` orders stay so."""
    day = problem.day
    minutes = sum(60 * schedule.hours("duration") for schedule in plan.schedules)
    dearer = weight * (sum(schedule.cost for schedule in plan.schedules) / max(minutes, 1.0) or 1.0)

    def settled(order: Order) -> Order:
        skills = _NO_VEHICLE_HAS if order.id in left_out else order.skills
        return replace(_closing_early(order, problem.margin_min), skip_cost=math.inf, skills=skills)

    fleet = tuple(replace(each, late_cost_per_min=each.late_cost_per_min + dearer) for each in day.vehicles)
    return replace(problem, day=replace(day, orders=tuple(map(settled, day.orders)), vehicles=fleet), margin_min=0.0)


def _closing_early(order: Order, margin_min: float) -> Order:
    """Its hard limit stays where it was, so the margin costs no order its place."""
    if math.isinf(order.closes_min):
        return order
    due = due_min(order, margin_min)
    order = replace(order, max_late_min=order.max_late_min + order.closes_min - due)
    return replace(order, window_end=due) if math.isinf(order.window2_start) else replace(order, window2_end=due)


def _stands_in_for(other: Plan, plan: Plan) -> bool:
    return other.unserved == plan.unserved and len(other.faults) <= len(plan.faults)


def _choose(candidates: Sequence[_Candidate], plan: Plan, late_stops: float) -> Safer | None:
    """Of those that reach the aim, the one that adds least. If none does, of those that gain nearly the most."""
    fewest = min((each.late_stops for each in candidates), default=late_stops)
    if fewest > _WORTHWHILE * late_stops:
        return None
    enough = _AIM * late_stops if fewest <= _AIM * late_stops else fewest + 0.1 * (late_stops - fewest)

    def growth(safer: Safer) -> float:
        return max(safer.plan.cost / (plan.cost or 1.0), safer.plan.time_h / (plan.time_h or 1.0))

    return min((each.safer for each in candidates if each.late_stops <= enough), key=growth)
