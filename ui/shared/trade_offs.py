"""Reading a front: its affordable part, and a trade in words."""

from collections.abc import Sequence
from statistics import median

from solver.dispatch.changes import late_stops
from solver.model import Day, Plan, TimeMeasure
from solver.planner import choosing
from solver.planner.comparing import differences, differences_sentence
from ui.shared.text import rough_money, span_text

Points = Sequence[tuple[float, float]]  # (cost, hours), cheapest first

_FAR = 2.0  # times the cheapest plan's cost
_LESS_AND_MORE = {"finish": ("earlier", "later"), "longest": ("shorter", "longer")}
_TIME_VERBS = {"finish": "ends", "longest": "makes the longest day"}


def points_of(plans: Sequence[Plan]) -> list[tuple[float, float]]:
    return [(plan.cost, plan.time_h) for plan in plans]


def affordable_count(points: Points) -> int:
    """How many plans come before those so expensive that they would squeeze them into a corner of the chart."""
    extra = [cost - points[0][0] for cost, _ in points]
    if len(points) < 4:
        return len(points)
    reach = max((_FAR - 1) * points[0][0], 3 * median(extra[: len(extra) * 3 // 4]))
    near = sum(more <= reach for more in extra)
    return near if extra[-1] > 3 * extra[near - 1] else len(points)


def time_change(hours: float, measure: TimeMeasure) -> str:
    """`1.3 h less`, or `20 min earlier`."""
    less, more = _LESS_AND_MORE.get(measure, ("less", "more"))
    return f"{span_text(hours)} {more if hours > 0 else less}"


def time_phrase(hours: float, measure: TimeMeasure) -> str:
    """`takes 1.3 h less`, or `ends 20 min earlier`."""
    return f"{_TIME_VERBS.get(measure, 'takes')} {time_change(hours, measure)}"


def trade_in_words(plan: Plan, other: Plan, name: str = "the cheapest") -> str:
    """`1.3 h less for 344 more than the cheapest`. Pages show it as a part of `compared`."""
    hours, cost = plan.time_h - other.time_h, plan.cost - other.cost
    time = "The same time" if abs(hours) < 1e-6 else time_change(hours, plan.time_measure).capitalize()
    if abs(cost) < 0.005:
        return f"{time} for the same cost as {name}"
    link = "and" if hours * cost > 0 and abs(hours) >= 1e-6 else "for"
    return f"{time} {link} {rough_money(abs(cost))} {'more' if cost > 0 else 'less'} than {name}"


def compared(day: Day, plan: Plan, other: Plan, name: str = "the cheapest") -> str:
    """The trade, and then lateness, orders left out and vehicles, where they differ."""
    return f"{trade_in_words(plan, other, name)}.{differences_sentence(day, plan, other)}"


def why_it_opens(day: Day, front: Sequence[Plan]) -> str:
    """One sentence on the plan that a front of several opens on."""
    cheapest, plan = front[0], front[choosing.balanced(front)]
    if plan is not cheapest:
        alike = "no more lateness" if late_stops(plan) else "nobody late"
        return f"{trade_in_words(plan, cheapest)}, with {differences(day, plan, cheapest) or alike}."
    if any(choosing.saves_enough(other, cheapest) for other in front):
        return "Each plan that saves enough time for its price has more lateness, or leaves more orders out."
    return "No other plan saves enough time to be worth its price."
