"""A chosen plan, with what every export says about it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from solver.exports.lines import Line, line_through
from solver.exports.outcomes import left_out, skipped, unserved, why_left_out
from solver.exports.wording import rush_text
from solver.inputs.tables import PART_OF, DayTables
from solver.inputs.tables.columns import DOUBT_COLUMN
from solver.model import Day, Order, Plan, Problem, Schedule, Unserved
from solver.model.clock import clock_label
from solver.model.events import standing_events
from solver.model.loads import LOAD_KINDS, LoadKind, load_of, pickup_of, total
from solver.store.units import Units
from solver.travel.source import TravelChoice, credit_of


@dataclass(frozen=True)
class Handout:
    problem: Problem
    plan: Plan
    title: str = "Delivery plan"
    load_unit: str = ""
    travel: TravelChoice | None = None  # with a map extract, its main streets go behind the offline map's routes
    units: Units = field(default_factory=Units)  # in the files for people; those for programs keep km and bare figures
    sheet_columns: tuple[str, ...] = field(default=(), kw_only=True)  # the orders' extra columns that drivers are shown
    links: Mapping[str, str] = field(default_factory=dict, kw_only=True, repr=False)  # each driver's page, by vehicle
    country: str = field(default="", kw_only=True)  # two letters, for phone numbers that have no country code
    _lines: dict[str, Line] = field(default_factory=dict, repr=False, compare=False)

    @property
    def day(self) -> Day:
        return self.problem.day

    @property
    def travel_source(self) -> str:
        """Where the distances and times come from, with the credit that road data needs."""
        rush = self.day.rush_hours and f"Rush hours: {rush_text(self.day.rush_hours)}"
        return ". ".join(part for part in (self.problem.travel.label, rush, credit_of(self.problem.travel)) if part)

    @property
    def as_of(self) -> str:
        """The present time that the plan was made for; blank before the day."""
        return f"As of {clock_label(self.problem.now_min)}" if self.problem.now_min else ""

    @property
    def drivers_rest(self) -> bool:
        return any(vehicle.has_breaks for vehicle in self.day.vehicles)

    @cached_property
    def load_kinds(self) -> dict[int, LoadKind]:
        """The first kind of load, and any other that an order has, by their places in a `Load`."""
        amounts = total([*map(load_of, self.day.orders), *map(pickup_of, self.day.orders)])
        return {at: kind for at, kind in enumerate(LOAD_KINDS) if at == 0 or amounts[at]}

    @cached_property
    def collects(self) -> bool:
        """Whether goods come aboard at any stop, so that what is aboard is worth showing."""
        return any(order.collect_at or any(pickup_of(order)) for order in self.day.orders)

    @property
    def left_out(self) -> list[tuple[Order, str]]:
        """Every order that is on no route, with the reason."""
        return self._with_reasons(left_out(self.day, self.plan))

    @property
    def unserved(self) -> list[tuple[Order, str]]:
        """Those of them that had to be served."""
        return self._with_reasons(unserved(self.day, self.plan))

    @property
    def skipped(self) -> list[tuple[Order, str]]:
        """Those of them that are left out at their price."""
        return self._with_reasons(skipped(self.day, self.plan))

    def _with_reasons(self, entries: Sequence[Unserved]) -> list[tuple[Order, str]]:
        return [(self.day.order_by_id[entry.order], why_left_out(self.problem, entry)) for entry in entries]

    def extras(self, order: Order) -> list[str]:
        """`Gate code: 4136`, for each of `sheet_columns` that the order has."""
        return [f"{name}: {text}" for name in self.sheet_columns if (text := order.extra.get(name, "").strip())]

    def line(self, schedule: Schedule) -> Line:
        vehicle = schedule.vehicle.id
        if vehicle not in self._lines:
            self._lines[vehicle] = line_through(self.problem, schedule.vehicle, schedule.nodes)
        return self._lines[vehicle]

    def only(self, vehicles: Sequence[str]) -> "Handout":
        """Just these vehicles' routes, with nothing of the others' orders, events, pasts, locks or links."""
        whole = self.problem
        # A correction may name an event by its number, or come from another vehicle. So only its result is kept.
        standing = (event for _, event in sorted(standing_events(whole.events).items()))
        problem = replace(
            whole,
            locks=tuple(lock for lock in whole.locks if lock.route.vehicle in vehicles),
            events=tuple(event for event in standing if event.vehicle in vehicles),
            collect_from=tuple(vehicle for vehicle in whole.collect_from if vehicle in vehicles),
            pasts=tuple(past for past in whole.pasts if past.vehicle.id in vehicles),
        )
        schedules = tuple(schedule for schedule in self.plan.schedules if schedule.vehicle.id in vehicles)
        links = {vehicle: link for vehicle, link in self.links.items() if vehicle in vehicles}
        return replace(self, problem=problem, plan=Plan(schedules, (), self.plan.time_measure), links=links)


def extra_columns(day: Day) -> list[str]:
    """The firm's own columns that some order has, and that can be put on the sheets."""
    names = dict.fromkeys(name for order in day.orders for name, text in order.extra.items() if text.strip())
    return [name for name in names if name not in (DOUBT_COLUMN, PART_OF)]


def load_unit(tables: DayTables) -> str:
    return tables.order_table.load_unit or tables.vehicle_table.load_unit
