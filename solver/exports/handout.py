"""A chosen plan, with what every export says about it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from solver.exports.maps.data import NO_STREETS
from solver.model import Day, InputError, Order, Plan, Point, Problem, Schedule, Stop
from solver.model.loads import LOAD_KINDS, Load, LoadKind, load_of, total
from solver.model.stop import StopKind
from solver.tables import DayTables
from solver.travel.source import TravelChoice, credit_of


class Call(NamedTuple):
    """A delivery and its number, which runs on through all the vehicle's trips."""

    number: int
    order: Order
    stop: Stop


@dataclass(frozen=True)
class Trip:
    number: int  # from 1
    calls: tuple[Call, ...]
    depot_stop: Stop | None  # the reload or the return that ends it; None where the route ends at its last stop

    @property
    def load(self) -> Load:
        return total(load_of(call.order) for call in self.calls)

    @property
    def reloads(self) -> bool:
        return self.depot_stop is not None and self.depot_stop.kind is StopKind.RELOAD

    @property
    def ending(self) -> str:
        if self.depot_stop is None:
            return "end of route"
        return "reload at depot" if self.reloads else "return to depot"


class Line(NamedTuple):
    points: list[Point]
    note: str = ""  # why it does not follow the streets that its figures come from


@dataclass(frozen=True)
class Handout:
    problem: Problem
    plan: Plan
    title: str = "Delivery plan"
    load_unit: str = ""
    travel: TravelChoice | None = None  # with a map extract, its main streets go behind the offline map's routes
    _lines: dict[str, Line] = field(default_factory=dict, repr=False, compare=False)

    @property
    def day(self) -> Day:
        return self.problem.day

    @property
    def travel_source(self) -> str:
        """Where the distances come from, with the credit that road data needs."""
        return ". ".join(filter(None, (self.problem.travel.label, credit_of(self.problem.travel))))

    @cached_property
    def load_kinds(self) -> dict[int, LoadKind]:
        """The first kind of load, and any other that an order has, by their places in a `Load`."""
        amounts = total(map(load_of, self.day.orders))
        return {at: kind for at, kind in enumerate(LOAD_KINDS) if at == 0 or amounts[at]}

    @property
    def unserved(self) -> list[tuple[Order, str]]:
        return [(self.day.order_by_id[entry.order], entry.reason) for entry in self.plan.unserved]

    def line(self, schedule: Schedule) -> Line:
        """The route to draw. Drivers still get their sheets when the road engine is gone, and are told."""
        vehicle = schedule.vehicle.id
        if vehicle not in self._lines:
            try:
                self._lines[vehicle] = Line(self.problem.travel.shape(schedule.nodes))
            except InputError:
                self._lines[vehicle] = Line([self.day.places[node] for node in schedule.nodes], NO_STREETS)
        return self._lines[vehicle]

    def only(self, vehicles: Sequence[str]) -> "Handout":
        """Just these vehicles' routes, with nothing of the other orders."""
        schedules = tuple(schedule for schedule in self.plan.schedules if schedule.vehicle.id in vehicles)
        return replace(self, plan=replace(self.plan, schedules=schedules, unserved=()))


def load_unit(tables: DayTables) -> str:
    return tables.order_table.load_unit or tables.vehicle_table.load_unit


def trips_of(schedule: Schedule) -> list[Trip]:
    trips: list[Trip] = []
    served = 0
    for index, group in groupby(schedule.stops, lambda stop: stop.trip):
        stops = list(group)
        calls = tuple(Call(number, stop.order, stop) for number, stop in enumerate(stops, served + 1) if stop.order)
        served += len(calls)
        depot_stop = None if stops[-1].kind is StopKind.ORDER else stops[-1]
        trips.append(Trip(index + 1, calls, depot_stop))
    return trips


def calls_of(schedule: Schedule) -> Iterator[tuple[Trip, Call]]:
    return ((trip, call) for trip in trips_of(schedule) for call in trip.calls)
