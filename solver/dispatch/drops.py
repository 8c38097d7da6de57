"""Stops that are dragged: what a drop would change, and its price. Making it applies just what was priced."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.dispatch.edits import OrderMove, lifted, open_points, schedule_of, with_schedules
from solver.dispatch.places import Place, in_words, priced
from solver.model import InputError, Plan, Problem, Schedule
from solver.model.insertion_points import Position


class Drop(NamedTuple):
    orders: Sequence[str]  # all that move, with those that are tied to the dragged ones
    schedules: Sequence[Schedule]  # of two for one vehicle, the later counts
    place: Place  # with no vehicle for orders that are taken off
    held: Sequence[str] = ()  # those of a group that a lock keeps where they are

    def made(self, problem: Problem, plan: Plan) -> Plan:
        return with_schedules(problem, plan, self.schedules, taken_off=() if self.place.vehicle else self.orders)


def price_drop(
    problem: Problem, plan: Plan, orders: Sequence[str], vehicle: str | None, gap: Position | None = None
) -> Drop | None:
    """None if nothing would change. Raises InputError where a lock forbids it.

    With no vehicle the orders are taken off. `gap` is for one order, and is counted on the route as it stands. Without
    one, each order goes to its best place on the vehicle.
    """
    moves = [OrderMove(problem, plan, order) for order in orders]
    if vehicle is not None and len(moves) == 1:
        return _single(moves[0], vehicle, gap)
    moves = [move for move in moves if move.vehicle != vehicle]
    free = [move for move in moves if not move.why_fixed]
    if not moves:
        return None
    if not free:
        raise InputError(moves[0].why_fixed)
    moving = list(dict.fromkeys(order for move in free for order in move.orders))
    schedules = lifted(problem, plan, moving)
    if vehicle is not None:
        left = next((each for each in schedules if each.vehicle.id == vehicle), None)
        schedules.append(_with_all(free, left or schedule_of(problem, plan, vehicle)))
    place = priced(plan, schedules, Place(vehicle or "", None))
    return Drop(moving, schedules, place, [move.order.id for move in moves if move.why_fixed])


def _single(move: OrderMove, vehicle: str, gap: Position | None) -> Drop | None:
    points = move.points_on(vehicle)
    if refusal := move.why_closed(vehicle):
        raise InputError(refusal)
    position = _without_moving(move, vehicle, gap) if gap else points.best(move.order)
    if position is None:
        raise _no_reload(vehicle)
    if position.alone not in points.positions(move.order):
        raise InputError(move.why_closed(vehicle, position) or f"Vehicle {vehicle} has no such position.")
    schedule = points.with_order(move.order, position)
    if move.source and (vehicle, schedule.route.trips) == (move.vehicle, move.source.route.trips):
        return None
    schedules = [*move.source_after, schedule]
    place = Place(vehicle, position, in_words(move, points, position))
    return Drop(move.orders, schedules, priced(move.plan, schedules, place))


def _without_moving(move: OrderMove, vehicle: str, gap: Position) -> Position:
    """The gap as it is counted once the order, and those tied to it, have left the route."""
    trips = schedule_of(move.problem, move.plan, vehicle).route.trips
    if not 0 <= gap.trip < len(trips) + gap.new_trip:
        raise InputError(f"Vehicle {vehicle} has no such position.")
    moving, settled = set(move.orders), move.settled_trips(vehicle)
    stays = [number < settled or not moving.issuperset(trip) for number, trip in enumerate(trips)]
    number = sum(stays[: gap.trip])
    if gap.new_trip or not stays[gap.trip]:
        return Position(number, new_trip=True)
    position = Position(number, sum(order not in moving for order in trips[gap.trip][: gap.stop]))
    here = move.position if vehicle == move.vehicle else None
    if here and here.tied and here.trip == number:
        # Along its own trip it moves alone, as far as the sequence of its chain allows.
        tied = list(here.tied)
        tied[move.orders.index(move.order.id)] = position.stop
        return position._replace(tied=tuple(tied)) if tied == sorted(tied) else position
    return position


def _with_all(moves: Sequence[OrderMove], schedule: Schedule) -> Schedule:
    """One after another, each at its best place."""
    vehicle = schedule.vehicle.id
    for move in moves:
        if refusal := move.why_closed(vehicle):
            raise InputError(refusal)
        if move.order.id not in schedule.route.orders:
            points = open_points(move.problem, schedule)
            if (position := points.best(move.order)) is None:
                raise _no_reload(vehicle)
            schedule = points.with_order(move.order, position)
    return schedule


def _no_reload(vehicle: str) -> InputError:
    return InputError(f"Vehicle {vehicle} has left, and may not reload.")
