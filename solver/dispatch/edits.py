"""Hand edits. Each returns a new plan; it may break a hard rule, which the plan then lists, but never a lock."""

from collections.abc import Iterable
from dataclasses import replace

from solver.dispatch.locks import by_vehicle, fixed_orders
from solver.model import InputError, Order, Plan, Problem, Route, Schedule, schedule_route
from solver.model.insertion_points import InsertionPoints, Position
from solver.model.plan import assemble_plan
from solver.model.unserved import TakenOff


def move_order(problem: Problem, plan: Plan, order: str, vehicle: str, position: Position) -> Plan:
    """Put an order at a position, counted on the vehicle's route without it."""
    move = OrderMove(problem, plan, order)
    points = move.points_on(vehicle)
    if move.why_closed(vehicle) or position not in points.positions(move.order):
        raise InputError(move.why_closed(vehicle, position) or f"Vehicle {vehicle} has no such position.")
    return with_schedules(problem, plan, [*move.source_after, points.with_order(move.order, position)])


def take_off(problem: Problem, plan: Plan, order: str) -> Plan:
    move = OrderMove(problem, plan, order)
    if move.why_fixed:
        raise InputError(move.why_fixed)
    return with_schedules(problem, plan, move.source_after, taken_off=[order])


def swap_routes(problem: Problem, plan: Plan, first: str, second: str) -> Plan:
    """Give each vehicle the other's route. One of them may be idle."""
    if first == second:
        raise InputError("Choose two different vehicles to swap.")
    for vehicle in (first, second):
        if vehicle in by_vehicle(problem.locks):
            raise InputError(f"Vehicle {vehicle} is locked. Unlock it to swap its route.")
    trips = {vehicle: schedule_of(problem, plan, vehicle).route.trips for vehicle in (first, second)}
    swapped = (Route(first, trips[second]), Route(second, trips[first]))
    return with_schedules(problem, plan, [schedule_route(problem, route) for route in swapped])


def with_schedules(problem: Problem, plan: Plan, changed: Iterable[Schedule], taken_off: Iterable[str] = ()) -> Plan:
    """The plan with these vehicles' days replaced. Reasons are worked out afresh, but for orders taken off by hand."""
    by_hand = dict.fromkeys((*taken_off_by_hand(plan), *taken_off), TakenOff())
    schedules = {schedule.vehicle.id: schedule for schedule in (*plan.schedules, *changed)}
    return assemble_plan(problem, schedules.values(), by_hand)


def taken_off_by_hand(plan: Plan) -> list[str]:
    return [entry.order for entry in plan.unserved if isinstance(entry.cause, TakenOff)]


def schedule_of(problem: Problem, plan: Plan, vehicle: str) -> Schedule:
    """The vehicle's day in this plan; an empty one if it is idle."""
    if vehicle not in problem.day.vehicle_by_id:
        raise InputError(f"There is no vehicle {vehicle}.")
    used = next((schedule for schedule in plan.schedules if schedule.vehicle.id == vehicle), None)
    return used or schedule_route(problem, Route(vehicle, ()))


def without(route: Route, orders: Iterable[str]) -> Route:
    gone = set(orders)
    trips = (tuple(order for order in trip if order not in gone) for trip in route.trips)
    return replace(route, trips=tuple(filter(None, trips)))


class OrderMove:
    """An order on its way to another place: the plan without it, and where the locks let it go."""

    def __init__(self, problem: Problem, plan: Plan, order: str) -> None:
        if order not in problem.day.order_by_id:
            raise InputError(f"There is no order {order}.")
        self.problem, self.plan, self.locks = problem, plan, by_vehicle(problem.locks)
        self.order: Order = problem.day.order_by_id[order]
        self.source = next((schedule for schedule in plan.schedules if order in schedule.route.orders), None)
        self.vehicle = self.source.vehicle.id if self.source else None
        self.source_after = [self._timed(without(self.source.route, [order]))] if self.source else []
        self._schedules = {schedule.vehicle.id: schedule for schedule in (*plan.schedules, *self.source_after)}

    @property
    def position(self) -> Position | None:
        """Where it stood."""
        for number, trip in enumerate(filter(None, self.source.route.trips) if self.source else ()):
            if self.order.id in trip:
                return Position(number, trip.index(self.order.id), new_trip=len(trip) == 1)
        return None

    @property
    def why_fixed(self) -> str:
        """Why a lock keeps the order on its vehicle; blank if none does."""
        lock, order = self.locks.get(self.vehicle or ""), self.order.id
        if lock and order in fixed_orders(lock):
            return f"Order {order} is locked on vehicle {self.vehicle}. Unlock that vehicle to move it."
        if lock and order in lock.aboard:
            return f"Order {order} is aboard vehicle {self.vehicle}, which has left. It can move only within that trip."
        return ""

    def why_closed(self, vehicle: str, position: Position | None = None) -> str:
        """Why a lock forbids this vehicle, or this position on it; blank if none does."""
        lock = self.locks.get(vehicle)
        if self.why_fixed and not (lock and self.order.id in lock.aboard):
            return self.why_fixed
        if lock and lock.stops is None:
            return f"The route of vehicle {vehicle} is locked."
        if lock and position and self.why_fixed:
            return self.why_fixed
        if lock and position and position.trip < len(lock.fixed_trips):
            return f"Vehicle {vehicle} has left, and takes no new load before it reloads."
        return ""

    def points_on(self, vehicle: str) -> InsertionPoints:
        schedule = self._schedules.get(vehicle) or schedule_of(self.problem, self.plan, vehicle)
        if vehicle in self.locks or schedule.route.left_at_min is not None:
            schedule = self._timed(schedule.route)
        return InsertionPoints(self.problem, schedule, self.locks.get(vehicle))

    def _timed(self, route: Route) -> Schedule:
        """A vehicle that has left keeps its departure, whatever happens to the rest of its day."""
        lock = self.locks.get(route.vehicle)
        return schedule_route(self.problem, replace(route, left_at_min=lock.route.left_at_min if lock else None))
