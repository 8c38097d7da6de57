"""Hand edits. Each returns a new plan; it may break a hard rule, which the plan then lists, but never a lock."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property

from solver.dispatch.locks import by_vehicle, fixed_orders, held_by
from solver.model import InputError, Order, Plan, Problem, Route, Schedule, schedule_route
from solver.model.insertion_points import InsertionPoints, Position
from solver.model.plan import assemble_plan
from solver.model.unserved import TakenOff


def move_order(problem: Problem, plan: Plan, order: str, vehicle: str, position: Position) -> Plan:
    """Put an order at a position, counted on the vehicle's route without it. Orders tied to it go along."""
    move = OrderMove(problem, plan, order)
    points = move.points_on(vehicle)
    if move.why_closed(vehicle) or position.alone not in points.positions(move.order):
        raise InputError(move.why_closed(vehicle, position) or f"Vehicle {vehicle} has no such position.")
    return with_schedules(problem, plan, [*move.source_after, points.with_order(move.order, position)])


def take_off(problem: Problem, plan: Plan, order: str) -> Plan:
    move = OrderMove(problem, plan, order)
    if move.why_fixed:
        raise InputError(move.why_fixed)
    return with_schedules(problem, plan, move.source_after, taken_off=move.orders)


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


def lifted(problem: Problem, plan: Plan, orders: Collection[str]) -> list[Schedule]:
    """The routes that hold any of these orders, without them."""
    locks, gone = by_vehicle(problem.locks), set(orders)
    routes = (without(route, gone) for route in plan.routes if not gone.isdisjoint(route.orders))
    return [schedule_route(problem, held_by(locks.get(route.vehicle), route)) for route in routes]


def open_points(problem: Problem, schedule: Schedule) -> InsertionPoints:
    """A vehicle that has left keeps its departure and its past breaks, whatever happens to the rest of its day."""
    lock = by_vehicle(problem.locks).get(schedule.vehicle.id)
    route = held_by(lock, schedule.route)
    return InsertionPoints(problem, schedule if route == schedule.route else schedule_route(problem, route), lock)


class OrderMove:
    """An order on its way to another place: the plan without it, and where the locks let it go."""

    def __init__(self, problem: Problem, plan: Plan, order: str) -> None:
        if order not in problem.day.order_by_id:
            raise InputError(f"There is no order {order}.")
        self.problem, self.plan, self.locks = problem, plan, by_vehicle(problem.locks)
        self.order: Order = problem.day.order_by_id[order]
        self.source = next((schedule for schedule in plan.schedules if order in schedule.route.orders), None)
        self.vehicle = self.source.vehicle.id if self.source else None
        lock = self.locks.get(self.vehicle or "")
        made = fixed_orders(lock) if lock and order in lock.aboard else ()
        self.orders = [tied for tied in problem.day.chain_of(order) if tied not in made]  # all that move

    @cached_property
    def source_after(self) -> list[Schedule]:
        return lifted(self.problem, self.plan, self.orders)

    @cached_property
    def _schedules(self) -> dict[str, Schedule]:
        return {schedule.vehicle.id: schedule for schedule in (*self.plan.schedules, *self.source_after)}

    @property
    def position(self) -> Position | None:
        """Where it stood."""
        for number, trip in enumerate(filter(None, self.source.route.trips) if self.source else ()):
            if self.order.id in trip:
                moving = [order for order in trip if order in self.orders]
                if len(moving) == len(trip):
                    return Position(number, new_trip=True)
                stops = tuple(trip.index(order) - before for before, order in enumerate(moving))
                tied = stops if moving == self.orders and len(moving) > 1 else ()
                return Position(number, stops[moving.index(self.order.id)], tied=tied)
        return None

    @cached_property
    def why_fixed(self) -> str:
        """Why a lock keeps the order on its vehicle; blank if none does."""
        for order in sorted(self.orders, key=lambda order: order != self.order.id):
            for vehicle, lock in self.locks.items():
                if order in fixed_orders(lock):
                    if self.problem.now_min and order in lock.route.orders[: lock.route.fixed_stops]:
                        return f"Order {order} is done, or vehicle {vehicle} is on its way there."
                    return f"Order {order} is locked on vehicle {vehicle}. Unlock that vehicle to move it."
                if order in lock.aboard:
                    return (
                        f"Order {order} is aboard vehicle {vehicle}, which has left. It can move only within that trip."
                    )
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
        return open_points(self.problem, self._schedules.get(vehicle) or schedule_of(self.problem, self.plan, vehicle))
