"""One known route. Its orders' loads, times and rules are drawn to fit what the plain schedule makes of it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random
from typing import Any

from benchmarks.generator.fleet import SHIFT_MIN
from benchmarks.generator.recipe import Recipe
from solver.model import Day, Order, Problem, Route, Schedule, Vehicle, schedule_route
from solver.model.loads import LOAD_KINDS, capacity_of
from solver.travel.straight import StraightLines

_QUARTER = 15  # clock times are drawn in whole quarters of an hour
_LONGEST_SERVICE_MIN = 90  # no break can interrupt it
_PICKUP_FIELDS = ("pickup", "pickup_volume")  # by kind of load


class KnownRoute:
    def __init__(self, day: Day, vehicle: Vehicle, trips: Sequence[Sequence[Order]], recipe: Recipe, rng: Random):
        """`day` gives the depots, the rush hours and the rest of the fleet."""
        self._day, self._recipe, self._rng = day, recipe, rng
        self.vehicle = vehicle
        self.orders = {order.id: order for trip in trips for order in trip}
        self.route = Route(vehicle.id, tuple(tuple(order.id for order in trip) for trip in trips))
        for trip in self.route.trips:
            self._draw_loads(trip)
        for name in self.orders:
            self._change(name, **dict(self._needs()))
        self._fill_shift()
        schedule = self._schedule()
        self._draw_times(schedule)
        self._fit_limits(schedule)

    def _schedule(self, route: Route | None = None) -> Schedule:
        day = replace(self._day, orders=tuple(self.orders.values()), vehicles=(self.vehicle,))
        return schedule_route(Problem(day, StraightLines(day)), route or self.route)

    def _change(self, name: str, **fields: Any) -> None:
        self.orders[name] = replace(self.orders[name], **fields)

    def _uses(self, rule: str, chance: float) -> bool:
        return rule in self._recipe.rules and self._rng.random() < chance

    def _draw_loads(self, trip: Sequence[str]) -> None:
        """Uneven loads, then scaled so that the trip at its fullest uses the recipe's share of each capacity."""
        rng = self._rng
        unpaired: list[str] = []
        for name in trip:
            size = rng.lognormvariate(0, 0.6)
            self._change(name, demand=size, volume=size * rng.uniform(0.4, 1.6))
            if unpaired and self._uses("pairs", 0.1):
                collection = unpaired.pop(rng.randrange(len(unpaired)))
                self._change(name, collect_at=collection)
                self._change(collection, demand=0, volume=0)
            elif self._uses("pickups", 0.2):
                self._change(name, pickup=size * rng.random(), pickup_volume=size * rng.random())
            else:
                unpaired.append(name)
        schedule = self._schedule(Route(self.vehicle.id, (tuple(trip),)))
        peaks = map(max, zip(schedule.start_load, *(stop.load for stop in schedule.stops), strict=True))
        for kind, pickup, peak, capacity in zip(
            LOAD_KINDS, _PICKUP_FIELDS, peaks, capacity_of(self.vehicle), strict=True
        ):
            scale = self._recipe.load * capacity / peak if capacity < math.inf else 0
            for name in trip:
                amounts = {field: getattr(self.orders[name], field) for field in (kind.delivered, pickup)}
                self._change(name, **{field: math.floor(100 * scale * each) / 100 for field, each in amounts.items()})

    def _needs(self) -> Iterator[tuple[str, Any]]:
        rng, own = self._rng, self.vehicle
        others = [vehicle.id for vehicle in self._day.vehicles if vehicle.id != own.id]
        if own.skills and self._uses("skills", 0.3):
            yield "skills", frozenset([rng.choice(sorted(own.skills))])
        if self._uses("priorities", 0.3):
            yield "priority", rng.randint(1, 2)
        if self._uses("depots", 0.2):
            yield "depot", own.depot
        if self._uses("set-up", 1):
            yield "setup_min", 3
        if self._uses("skip costs", 0.05):
            yield "skip_cost", rng.choice([6, 15, 40])
        if self._uses("vehicle lists", 0.05):
            yield "vehicle", "|".join(sorted([own.id, *rng.sample(others, min(2, len(others)))]))
        elif self._uses("vehicle lists", 0.05):
            yield "not_vehicle", "|".join(sorted(rng.sample(others, len(others) // 2)))

    def _fill_shift(self) -> None:
        """Share among the stops whatever part of the recipe's share of the shift is not spent otherwise."""
        shares = {name: self._rng.uniform(0.5, 1.5) for name in self.orders}
        service_min, total = 0.0, sum(shares.values())
        for _ in range(4):  # a longer day meets other breaks and rush hours
            spare_min = self._recipe.shift * SHIFT_MIN - (self._schedule().end_min - self.vehicle.shift_start)
            service_min = max(service_min + spare_min, len(shares))
            for name, share in shares.items():
                own_min = min(service_min * share / total, _LONGEST_SERVICE_MIN)
                self._change(name, service_min=math.floor(10 * own_min) / 10)

    def _draw_times(self, schedule: Schedule) -> None:
        """Windows about the times at which the known route starts work, and goods that are ready when it loads."""
        rng, length = self._rng, self._recipe.window_min
        loaded_min = schedule.depart_min
        for stop in schedule.stops:
            if stop.order is None:
                loaded_min = stop.leave_min
                continue
            name = stop.order.id
            if not stop.order.collect_at and self._uses("ready times", 0.12):
                self._change(name, ready_at=loaded_min // _QUARTER * _QUARTER)
            if not self._uses("windows", 0.65):
                continue
            opens = (stop.start_min - rng.uniform(0, length - _QUARTER)) // _QUARTER * _QUARTER
            if self._uses("second windows", 0.15):
                other = opens + rng.choice([-1, 1] if opens > 2 * length else [1]) * (length + 60)
                opens, later = sorted([opens, other])
                self._change(name, window2_start=later, window2_end=later + length)
            limit = rng.choice([0, 0, 20, math.inf])
            self._change(name, window_start=opens, window_end=opens + length, max_late_min=limit)

    def _fit_limits(self, schedule: Schedule) -> None:
        """A route whose driving alone overruns the usual shift gets a longer one."""
        share, start = self._recipe.shift, self.vehicle.shift_start
        shift_min = max(SHIFT_MIN, math.ceil((schedule.end_min - start) / share - 1))
        self.vehicle = replace(self.vehicle, shift_end=max(start + shift_min, math.ceil(schedule.end_min)))
        if "limits" in self._recipe.rules:
            self.vehicle = replace(
                self.vehicle,
                shift_end=self.vehicle.shift_end + 120,  # so that the limit on hours is what binds
                max_hours=math.ceil(10 * schedule.hours("duration") / share) / 10,
                max_km=math.ceil(schedule.km / share / 10) * 10,
                max_stops=math.ceil(len(self.orders) / share),
            )
