"""Hand edits. Each returns a new plan. It may break a hard rule, which it lists, but it keeps locks and the past."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property

from solver.dispatch.locks import held_by
from solver.model import InputError, Lock, Order, Plan, Problem, Route, Schedule, StopState, schedule_route
from solver.model.insertion_points import InsertionPoints, Position
from solver.model.plan import assemble_plan
from solver.model.unserved import NotPlannedYet, TakenOff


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
        if lock_on(problem, vehicle):
            raise InputError(f"Vehicle {vehicle} is locked. Unlock it to swap its route.")
        if vehicle in committed_vehicles(problem):
            raise InputError(f"Vehicle {vehicle} has begun its day, so it cannot swap its route.")
    trips = {vehicle: schedule_of(problem, plan, vehicle).route.trips for vehicle in (first, second)}
    # One that waits at a home with no goods calls at its depot first.
    own = {vehicle: tuple(filter(None, each)) for vehicle, each in trips.items()}
    empty = {vehicle: ((),) * (vehicle in problem.past_of) for vehicle in trips}
    swapped = (Route(first, empty[first] + own[second]), Route(second, empty[second] + own[first]))
    return with_schedules(problem, plan, [schedule_route(problem, route) for route in swapped])


def with_schedules(problem: Problem, plan: Plan, changed: Iterable[Schedule], taken_off: Iterable[str] = ()) -> Plan:
    """The plan with these vehicles' days replaced. Reasons are worked out afresh, but for orders that merely wait."""
    waiting = {entry.order: entry.cause for entry in plan.unserved if isinstance(entry.cause, TakenOff | NotPlannedYet)}
    schedules = {schedule.vehicle.id: schedule for schedule in (*plan.schedules, *changed)}
    return assemble_plan(problem, schedules.values(), waiting | dict.fromkeys(taken_off, TakenOff()))


def taken_off_by_hand(plan: Plan) -> list[str]:
    return [entry.order for entry in plan.unserved if isinstance(entry.cause, TakenOff)]


def schedule_of(problem: Problem, plan: Plan, vehicle: str) -> Schedule:
    """The vehicle's day in this plan; an empty one if it is idle."""
    if vehicle not in problem.day.vehicle_by_id:
        raise InputError(f"There is no vehicle {vehicle}.")
    used = next((schedule for schedule in plan.schedules if schedule.vehicle.id == vehicle), None)
    return used or schedule_route(problem, Route(vehicle, ()))


def lock_on(problem: Problem, vehicle: str) -> Lock | None:
    """Unless all that it fixes has happened."""
    hold = problem.holds.get(vehicle)
    return hold.lock if hold else None


def committed_vehicles(problem: Problem) -> set[str]:
    """Those that are locked, have left, have stopped, or have goods aboard."""
    left = {vehicle for vehicle, past in problem.past_of.items() if past.depart_min is not None}
    return left | {vehicle for vehicle, hold in problem.holds.items() if hold.lock or hold.aboard or hold.closed}


def without(route: Route, orders: Iterable[str]) -> Route:
    """A trip that this empties stays. The schedule drops it, unless it has begun."""
    gone = set(orders)
    return replace(route, trips=tuple(tuple(order for order in trip if order not in gone) for trip in route.trips))


def lifted(problem: Problem, plan: Plan, orders: Collection[str]) -> list[Schedule]:
    """The routes that hold any of these orders, without them."""
    gone = set(orders)
    routes = (without(route, gone) for route in plan.routes if not gone.isdisjoint(route.orders))
    return [schedule_route(problem, held_by(lock_on(problem, route.vehicle), route)) for route in routes]


def open_points(problem: Problem, schedule: Schedule) -> InsertionPoints:
    """A locked vehicle keeps its departure and its first breaks, whatever happens to the rest of its day."""
    vehicle = schedule.vehicle.id
    lock = lock_on(problem, vehicle)
    route = schedule.route if vehicle in problem.past_of and not lock else held_by(lock, schedule.route)
    return InsertionPoints(problem, schedule if route == schedule.route else schedule_route(problem, route))


class OrderMove:
    """An order on its way to another place: the plan without it, and where the locks and the past let it go."""

    def __init__(self, problem: Problem, plan: Plan, order: str) -> None:
        if order not in problem.day.order_by_id:
            raise InputError(f"There is no order {order}.")
        self.problem, self.plan = problem, plan
        self.order: Order = problem.day.order_by_id[order]
        self.source = next((schedule for schedule in plan.schedules if order in schedule.route.orders), None)
        self.vehicle = self.source.vehicle.id if self.source else None
        carrier = problem.carrier_of.get(order)
        made = problem.holds[carrier].orders if carrier and order in problem.holds[carrier].aboard else ()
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
        for number, trip in enumerate(self.source.route.trips if self.source else ()):
            if self.order.id in trip:
                moving = [order for order in trip if order in self.orders]
                if len(moving) == len(trip) and number >= self.settled_trips(self.vehicle or ""):
                    return Position(number, new_trip=True)
                stops = tuple(trip.index(order) - before for before, order in enumerate(moving))
                tied = stops if moving == self.orders and len(moving) > 1 else ()
                return Position(number, stops[moving.index(self.order.id)], tied=tied)
        return None

    def settled_trips(self, vehicle: str) -> int:
        """How many of the vehicle's trips have begun, or have their load locked."""
        hold = self.problem.holds.get(vehicle)
        return len(hold.trips) if hold else 0

    @cached_property
    def why_fixed(self) -> str:
        """Why a lock or the past keeps the order on its vehicle; blank if neither does."""
        problem = self.problem
        for order in sorted(self.orders, key=lambda order: order != self.order.id):
            if order in problem.visited:
                vehicle, stop = problem.visited[order]
                if stop.state is StopState.FAILED:
                    return f"Order {order} has failed, and is over for the day unless it is to be tried again."
                return (
                    f"Order {order} is done." if stop.is_over else f"Vehicle {vehicle} has set out for order {order}."
                )
            for vehicle, hold in problem.holds.items():
                if order in hold.orders:
                    return f"Order {order} is locked on vehicle {vehicle}. Unlock that vehicle to move it."
            if vehicle := problem.carrier_of.get(order, ""):
                return f"Order {order} is aboard vehicle {vehicle}. It can move only within that trip."
        return ""

    def why_closed(self, vehicle: str, position: Position | None = None) -> str:
        """Why a lock or the past forbids this vehicle, or this position on it; blank if neither does."""
        hold, past = self.problem.holds.get(vehicle), self.problem.past_of.get(vehicle)
        if self.why_fixed and not (hold and self.order.id in hold.aboard):
            return self.why_fixed
        if past and past.ended:
            return f"Vehicle {vehicle} has {'stopped' if past.stopped else 'ended its day'}."
        if hold and hold.closed:
            return f"The route of vehicle {vehicle} is locked."
        if hold and position and self.why_fixed:
            return self.why_fixed
        if hold and position and position.trip < len(hold.trips):
            if self.problem.may_join(hold, self.order):
                return f"Vehicle {vehicle} is past that point."
            return f"Vehicle {vehicle} has its load, and takes no new goods before it reloads."
        return ""

    def points_on(self, vehicle: str) -> InsertionPoints:
        return open_points(self.problem, self._schedules.get(vehicle) or schedule_of(self.problem, self.plan, vehicle))
