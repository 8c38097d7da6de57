"""How two plans differ apart from cost and time. Every sentence that compares plans takes these words from here."""

from solver.exports.figures import figures_of
from solver.model import Day, Plan

_LEAST_MIN = 0.01


def differences(day: Day, plan: Plan, other: Plan, *, vehicles: bool = True) -> str:
    """What follows `It has`: `2 more late stops and 35 min more lateness`. Blank if the plans are alike in this."""
    its, others = figures_of(plan, day), figures_of(other, day)
    # Beside a count of late stops, under a minute says nothing.
    minutes = its.late_min - others.late_min
    parts = (
        _count(its.unserved - others.unserved, "unserved order{s}"),
        _count(its.skipped - others.skipped, "order{s} left out by choice"),
        _count(its.late_stops - others.late_stops, "late stop{s}"),
        lateness_change(minutes) if abs(minutes) >= 0.5 else "",
        _count(its.vehicles - others.vehicles, "vehicle{s}") if vehicles else "",
    )
    *first, last = [*filter(None, parts)] or [""]
    return f"{', '.join(first)} and {last}" if first else last


def differences_sentence(day: Day, plan: Plan, other: Plan) -> str:
    """To follow a sentence about cost and time, so it starts with a space. Blank if there is nothing to add."""
    words = differences(day, plan, other)
    return f" It has {words}." if words else ""


def lateness_change(minutes: float) -> str:
    """`12 min less lateness`. Blank for none."""
    return f"{late_minutes(minutes)} {'more' if minutes > 0 else 'less'} lateness" if abs(minutes) > _LEAST_MIN else ""


def late_minutes(minutes: float) -> str:
    """Never in hours, as tables and files count minutes."""
    return "under a minute" if abs(minutes) <= 0.5 else f"{abs(minutes):,.0f} min"


def _count(change: int, noun: str) -> str:
    noun = noun.format(s="s" * (abs(change) != 1))
    return f"{abs(change):,} {'more' if change > 0 else 'fewer'} {noun}" if change else ""
