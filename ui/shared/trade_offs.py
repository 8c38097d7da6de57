"""Reading a front: its named plans, its affordable part, and a trade in words."""

from collections.abc import Sequence
from statistics import median

from solver.model import Plan, TimeMeasure
from ui.shared.text import rough_money, span_text

Points = Sequence[tuple[float, float]]  # (cost, hours), cheapest first

_FAR = 2.0  # times the cheapest plan's cost
_LITTLE_MORE = 0.15  # as a share of that cost
_LESS_AND_MORE = {"finish": ("earlier", "later"), "longest": ("shorter", "longer")}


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


def balanced(points: Points) -> int:
    """Of the affordable plans, the one that lies farthest below the line from their cheapest to their quickest.

    The page opens on it, so it must cost little more than the cheapest, or else save as large a share of the time.
    """
    affordable = points[: affordable_count(points)]
    if len(affordable) < 3:
        return 0
    (least_cost, most_h), (most_cost, least_h) = affordable[0], affordable[-1]

    def height(place: int) -> float:
        cost, hours = affordable[place]
        return (cost - least_cost) / ((most_cost - least_cost) or 1) + (hours - least_h) / ((most_h - least_h) or 1)

    def worth_it(place: int) -> bool:
        cost, hours = affordable[place]
        return cost - least_cost <= least_cost * max(_LITTLE_MORE, 1 - hours / most_h)

    return min(filter(worth_it, range(1, len(affordable) - 1)), key=height, default=0)


def named_plans(points: Points) -> dict[str, int]:
    """A short front has fewer names, so that no two mean the same plan."""
    places = {"Cheapest": 0, "Balanced": balanced(points), "Quickest": len(points) - 1}
    return {name: place for name, place in places.items() if place or name == "Cheapest"}


def time_change(hours: float, measure: TimeMeasure) -> str:
    """`1.3 h less`, or `20 min earlier`."""
    less, more = _LESS_AND_MORE.get(measure, ("less", "more"))
    return f"{span_text(hours)} {more if hours > 0 else less}"


def trade_in_words(plan: Plan, other: Plan, name: str = "the cheapest") -> str:
    """`1.3 h less for 344 more than the cheapest`."""
    hours, cost = plan.time_h - other.time_h, plan.cost - other.cost
    time = "The same time" if abs(hours) < 1e-6 else time_change(hours, plan.time_measure).capitalize()
    if abs(cost) < 0.005:
        return f"{time} for the same cost as {name}"
    link = "and" if hours * cost > 0 and abs(hours) >= 1e-6 else "for"
    return f"{time} {link} {rough_money(abs(cost))} {'more' if cost > 0 else 'less'} than {name}"
