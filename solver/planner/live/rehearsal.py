"""Playing a day with made-up drivers. It knows no store, so nothing of it can mix with real records."""

import math
from dataclasses import replace
from random import Random

from solver.analysis.risk.made_up_driver import Luck, MadeUpDriver
from solver.dispatch import carry_over
from solver.model import InputError, Plan, Problem, Route, Schedule, Terms
from solver.model.route import StatedTimes
from solver.model.spread import SPREADS, Spread
from solver.planner.editing import shown
from solver.planner.live.live_day import LiveDay, live_at
from solver.planner.live.proposals import Proposal, proposed_plan
from solver.planner.live.publishing import as_published, planned_routes
from solver.planner.updating import day_of, travel_for
from solver.store.published import DayClock, Publication, PublishedDay, Record
from solver.store.work import DayWork, Edited

_HELD_UP_MIN = 45.0
_HELD_UP_SHARE = 0.25  # of the vehicles


class Rehearsal:
    """`live` and `publications` are what a real day's would be."""

    def __init__(self, work: DayWork, seed: int = 0, *, mishaps: bool = True, spread: Spread | None = None) -> None:
        """Times vary by `spread`, or else as the day assumes. With `mishaps`, vans are held up and a stop fails."""
        self._published = _from_its_start(work)
        problem, plan = shown(self._published)
        if not plan.schedules:
            raise InputError("This plan has no routes to drive.")
        self.begins_min = float(max(1, math.floor(min(each.depart_min for each in plan.schedules)) - 1))
        self.ends_min = max(each.end_min for each in plan.schedules)  # as planned
        self._luck, self._to_depot = _luck(problem, plan, spread or SPREADS[work.spread], seed, mishaps)
        self._day = PublishedDay("", "Simulation", DayClock(work.date), 0, math.inf)
        self._drivers: dict[str, MadeUpDriver] = {}
        self._records: list[Record] = []
        self._now_min = self.begins_min
        self.publications: list[Publication] = []
        self._publish(self._published)

    @property
    def is_over(self) -> bool:
        return all(driver.is_finished for driver in self._drivers.values())

    @property
    def began(self) -> dict[str, float]:
        """When the work really begins at each order that a driver has set out for. No forecast knows this."""
        return {order: minute for driver in self._drivers.values() for order, minute in driver.began.items()}

    def advance(self, minutes: float) -> None:
        self._now_min += minutes
        taps = [tap for driver in self._drivers.values() for tap in driver.taps_until(self._now_min)]
        for tap in sorted(taps, key=lambda tap: tap.time_min):
            number = len(self._records) + 1
            said = tap.vehicle, tap.kind, tap.time_min, tap.order, tap.note
            self._records.append(Record(str(number), *said, number=number))
        self._update()

    def take(self, proposal: Proposal) -> None:
        """Publish it to the made-up drivers."""
        present = self.live.present
        plan = proposed_plan(proposal, self._day.version, present.problem, present.plan)
        self._publish(replace(self._published, terms=present.problem.terms, edited=replace(present, plan=plan)))

    def _publish(self, work: DayWork) -> None:
        problem, plan = shown(work)
        plan = replace(plan, schedules=tuple(map(_with_times_stated, plan.schedules)))
        self._published = replace(work, edited=Edited(problem, plan, work.tables, work.travel))
        self._day = self._day._replace(version=self._day.version + 1)
        self.publications.append(Publication(self._day.version, 0.0, len(self._records), planned_routes(plan)))
        drivers, self._drivers = self._drivers, {}
        for schedule in plan.schedules:
            if driver := drivers.get(schedule.vehicle.id):
                driver.receive(schedule, self._now_min)
            else:
                driver = MadeUpDriver(schedule, problem.day.traffic, self._luck, self._to_depot)
            self._drivers[schedule.vehicle.id] = driver
        self._update()

    def _update(self) -> None:
        self._day = self._day._replace(last_record=len(self._records))
        self.live: LiveDay = live_at(self._day, self._published, self._records, self._now_min)


def _with_times_stated(schedule: Schedule) -> Schedule:
    """As a stored plan has them, so that they hold until the driver reports."""
    times = StatedTimes(schedule.route.trips, schedule.depart_min, tuple(rest.start_min for rest in schedule.breaks))
    return replace(schedule, route=replace(schedule.route, stated=times))


def _from_its_start(work: DayWork) -> DayWork:
    """The shown plan, without anything that has really happened."""
    if not work.has_begun:
        return as_published(work)
    day, terms = day_of(work.tables), Terms(work.terms.time_measure, margin_min=work.terms.margin_min)
    problem = Problem.under(terms, day, travel_for(work, work.travel)(day))
    plan = carry_over(problem, [Route(route.vehicle, route.trips) for route in shown(work)[1].routes])
    fresh = replace(work, terms=terms, edited=Edited(problem, plan, work.tables, work.travel), shows_front=False)
    return as_published(fresh)


def _luck(problem: Problem, plan: Plan, spread: Spread, seed: int, mishaps: bool) -> tuple[dict[str, Luck], Luck]:
    """By order, so that a day is the same whoever serves it. And that of every call at a depot."""
    orders = problem.day.order_by_id
    drive, work = spread.draw(len(orders) + 1, 1, seed)
    *each, to_depot = map(Luck, drive[:, 0].tolist(), work[:, 0].tolist())
    luck = dict(zip(orders, each, strict=True))
    if mishaps:
        rng, routes = Random(seed), [route.orders for route in plan.routes if route.orders]
        for route in rng.sample(routes, math.ceil(_HELD_UP_SHARE * len(routes))):
            early = rng.choice(route[: 1 + len(route) // 3])
            luck[early] = luck[early]._replace(held_up_min=_HELD_UP_MIN)
        alone = [order for route in routes for order in route if len(problem.day.chain_of(order)) == 1]
        for order in rng.sample(alone, min(1, len(alone))):
            luck[order] = luck[order]._replace(fails="Nobody there")
    return luck, to_depot
