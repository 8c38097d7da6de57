"""The plan of a front that a day opens on."""

from collections.abc import Sequence

from solver.dispatch.changes import late_stops
from solver.model import Plan
from solver.model.plan import SAME_FIGURE

LEAST_SAVING_MIN = 15.0
MOST_EXTRA = 0.10  # as a share of the cheapest plan's cost
TIME_FOR_MONEY = 2.0  # each 1% of cost must save this many % of the time


def balanced(front: Sequence[Plan]) -> int:
    """The place of the most punctual bargain, and of equals the best. That of the cheapest, 0, if there is none."""
    bargains = (place for place, plan in enumerate(front) if _is_bargain(plan, front[0]))
    return max(bargains, key=lambda place: (-late_stops(front[place]), _gain(front[place], front[0])), default=0)


def named_plans(front: Sequence[Plan]) -> dict[str, int]:
    """Their places. A short front has fewer names, so that no two mean the same plan."""
    names = {len(front) - 1: "Quickest", balanced(front): "Balanced", 0: "Cheapest"}
    return {name: place for place, name in sorted(names.items())}


def saves_enough(plan: Plan, cheapest: Plan) -> bool:
    """Whether the time that it saves is worth its price, lateness apart."""
    saved_min = 60 * (cheapest.time_h - plan.time_h)
    affordable = plan.cost <= cheapest.cost * (1 + MOST_EXTRA)
    return saved_min >= LEAST_SAVING_MIN - SAME_FIGURE and affordable and _gain(plan, cheapest) >= 0


def _is_bargain(plan: Plan, cheapest: Plan) -> bool:
    if not saves_enough(plan, cheapest):
        return False
    return all(its <= least + SAME_FIGURE for its, least in zip(_troubles(plan), _troubles(cheapest), strict=True))


def _troubles(plan: Plan) -> tuple[float, ...]:
    """What no saving of time makes up for."""
    late_min = sum(schedule.late_min for schedule in plan.schedules)
    return late_stops(plan), late_min, len(plan.unserved), len(plan.faults)


def _gain(plan: Plan, cheapest: Plan) -> float:
    saved = (cheapest.time_h - plan.time_h) / (_length_h(cheapest) or 1.0)
    extra = (plan.cost - cheapest.cost) / (cheapest.cost or 1.0)
    return saved - TIME_FOR_MONEY * extra


def _length_h(plan: Plan) -> float:
    """A finish is a clock time, so its length counts from the first departure."""
    if plan.time_measure != "finish":
        return plan.time_h
    return plan.time_h - min((schedule.depart_min for schedule in plan.schedules), default=0.0) / 60
