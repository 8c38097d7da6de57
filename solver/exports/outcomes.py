"""Which orders a plan serves, which have failed and which it leaves out, so that every page and file counts alike.

A stop that collects a stopped vehicle's goods is no order of the firm's, and counts as none of the three.
"""

from collections.abc import Iterable

from solver.model import Day, Plan, Problem, Schedule, Stop, StopState, Unserved
from solver.model.unserved import NotPlannedYet, StuckAboard


def served_stops(schedules: Iterable[Schedule]) -> list[Stop]:
    """Done, or still to do."""
    return [stop for stop in _order_stops(schedules) if stop.state is not StopState.FAILED]


def done_stops(schedules: Iterable[Schedule]) -> list[Stop]:
    """As recorded."""
    return [stop for stop in _order_stops(schedules) if stop.state is StopState.DONE]


def failed_stops(schedules: Iterable[Schedule]) -> list[Stop]:
    return [stop for stop in _order_stops(schedules) if stop.state is StopState.FAILED]


def _order_stops(schedules: Iterable[Schedule]) -> list[Stop]:
    return [stop for schedule in schedules for stop in schedule.stops if stop.order and not stop.order.stands_at]


def left_out(day: Day, plan: Plan) -> list[Unserved]:
    """All that are on no route. The plan may be an earlier one, with orders that the day no longer has."""
    orders = day.order_by_id
    return [entry for entry in plan.unserved if not (entry.order in orders and orders[entry.order].stands_at)]


def unserved(day: Day, plan: Plan) -> list[Unserved]:
    """Left out, though they had to be served."""
    return [entry for entry in left_out(day, plan) if not _has_a_price(day, entry)]


def skipped(day: Day, plan: Plan) -> list[Unserved]:
    """Left out by choice, at their price."""
    return [entry for entry in left_out(day, plan) if _has_a_price(day, entry)]


def _has_a_price(day: Day, entry: Unserved) -> bool:
    if entry.cause.rest_of:  # part of it is on its way, so the rest is owed
        return False
    return day.may_skip(entry.order) if entry.order in day.order_by_id else entry.cause.skip_cost is not None


def waiting_orders(day: Day, plan: Plan) -> list[str]:
    """Those that a late change or an event has left with no place."""
    return [entry.order for entry in left_out(day, plan) if isinstance(entry.cause, NotPlannedYet)]


def why_left_out(problem: Problem, entry: Unserved) -> str:
    """With where its goods are, if they are on the road."""
    carrier = problem.carrier_of.get(entry.order)
    if carrier not in problem.past_of or isinstance(entry.cause, StuckAboard):
        return entry.reason
    return f"{entry.reason} Its goods are aboard vehicle {carrier}."


def has_stopped(problem: Problem, vehicle: str) -> bool:
    past = problem.past_of.get(vehicle)
    return past is not None and past.stopped
