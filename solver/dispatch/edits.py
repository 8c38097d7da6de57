"""Hand edits. Each returns a new plan; it may break a hard rule, which the plan then lists, but never a lock."""

from collections.abc import Iterable
from dataclasses import replace

from solver.dispatch.locks import by_vehicle, fixed_orders
from solver.model import InputError, Order, Plan, Problem, Route, Schedule, schedule_route
from solver.model.insertion_points import Openings, Position
from solver.model.plan import assemble_plan

TAKEN_OFF = "It was taken off by hand. Move it onto a vehicle, or search again."


def move_order(problem: Problem, plan: Plan, order: str, vehicle: str, position: Position) -> Plan:
    """Put an order at a position, counted on the vehicle's route without it."""
    lifted = Lifted(problem, plan, order)
    openings = lifted.openings(vehicle)
    if lifted.locked_out(vehicle) or position not in openings.positions(lifted.order):
        raise InputError(lifted.locked_out(vehicle, position) or f"Vehicle {vehicle} has no such position.")
    return with_schedules(problem, plan, [*lifted.left_behind, openings.with_order(lifted.order, position)])


def take_off(problem: Problem, plan: Plan, order: str) -> Plan:
    lifted = Lifted(problem, plan, order)
    if lifted.held:
        raise InputError(lifted.held)
    return with_schedules(problem, plan, lifted.left_behind, taken_off=[order])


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
    by_hand = dict.fromkeys((*taken_off_by_hand(plan), *taken_off), TAKEN_OFF)
    schedules = {schedule.vehicle.id: schedule for schedule in (*plan.schedules, *changed)}
    return assemble_plan(problem, schedules.values(), by_hand)


def taken_off_by_hand(plan: Plan) -> list[str]:
    return [entry.order for entry in plan.unserved if entry.reason == TAKEN_OFF]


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


class Lifted:
    """A plan with one order lifted out of it, ready to be put down somewhere."""

    def __init__(self, problem: Problem, plan: Plan, order: str) -> None:
        if order not in problem.day.order_by_id:
            raise InputError(f"There is no order {order}.")
        self.problem, self.plan, self.locks = problem, plan, by_vehicle(problem.locks)
        self.order: Order = problem.day.order_by_id[order]
        self.home = next((schedule for schedule in plan.schedules if order in schedule.route.orders), None)
        self.vehicle = self.home.vehicle.id if self.home else None
        self.left_behind = [self._timed(without(self.home.route, [order]))] if self.home else []
        self._schedules = {schedule.vehicle.id: schedule for schedule in (*plan.schedules, *self.left_behind)}

    @property
    def position(self) -> Position | None:
        """Where it stood."""
        for number, trip in enumerate(filter(None, self.home.route.trips) if self.home else ()):
            if self.order.id in trip:
                return Position(number, trip.index(self.order.id), new_trip=len(trip) == 1)
        return None

    @property
    def held(self) -> str:
        """Why a lock keeps the order on its vehicle; blank if none does."""
        lock, order = self.locks.get(self.vehicle or ""), self.order.id
        if lock and order in fixed_orders(lock):
            return f"Order {order} is locked on vehicle {self.vehicle}. Unlock that vehicle to move it."
        if lock and order in lock.aboard:
            return f"Order {order} is aboard vehicle {self.vehicle}, which has left. It can move only within that trip."
        return ""

    def locked_out(self, vehicle: str, position: Position | None = None) -> str:
        """Why a lock forbids this vehicle, or this position on it; blank if none does."""
        lock = self.locks.get(vehicle)
        if self.held and not (lock and self.order.id in lock.aboard):
            return self.held
        if lock and lock.stops is None:
            return f"The route of vehicle {vehicle} is locked."
        if lock and position and self.held:
            return self.held
        if lock and position and position.trip < len(lock.fixed_trips):
            return f"Vehicle {vehicle} has left, and takes no new load before it reloads."
        return ""

    def openings(self, vehicle: str) -> Openings:
        schedule = self._schedules.get(vehicle) or schedule_of(self.problem, self.plan, vehicle)
        if vehicle in self.locks or schedule.route.left_at_min is not None:
            schedule = self._timed(schedule.route)
        return Openings(self.problem, schedule, self.locks.get(vehicle))

    def _timed(self, route: Route) -> Schedule:
        """A vehicle that has left keeps its departure, whatever happens to the rest of its day."""
        lock = self.locks.get(route.vehicle)
        return schedule_route(self.problem, replace(route, left_at_min=lock.route.left_at_min if lock else None))
