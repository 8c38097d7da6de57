"""Days under way as earlier releases stored them, and what those releases computed. See the fixtures' README."""

import json
from dataclasses import dataclass
from pathlib import Path

import pytest

import fleetfront as ff
from solver.files.plans_file import read_plans

SAVED_DAYS = Path(__file__).parents[1] / "fixtures" / "saved-days"


@dataclass(frozen=True)
class ReleasedDay:
    folder: Path
    name: str
    front: dict  # its one plan
    edited: dict | None
    shows_edited: bool
    now_min: float
    locked: dict  # by vehicle: the `orders` that are fixed, and whether that is its `whole` route

    @property
    def plan(self):
        return self.edited if self.shows_edited else self.front

    @property
    def plans_file(self):
        return self.folder / f"{self.name}.json"

    @property
    def tables(self):
        own = self.folder / f"{self.name}.csv"
        return own if own.exists() else self.folder / "orders.csv", self.folder / "vehicles.csv"


def _days_in(folder):
    expected = json.loads((folder / "expected.json").read_bytes())
    return [ReleasedDay(folder, name, expected["front"], **facts) for name, facts in expected["days"].items()]


RELEASED_DAYS = [*_days_in(SAVED_DAYS / "format-1-locks"), *_days_in(SAVED_DAYS / "format-2-on-the-road")]
each_released_day = pytest.mark.parametrize("released", RELEASED_DAYS, ids=lambda day: f"{day.folder.name}/{day.name}")


def facts_of(plan):
    """In the form of `expected.json`."""
    return _rounded(
        {
            "cost": plan.cost,
            "time_h": plan.time_h,
            "unserved": {entry.order: entry.reason for entry in plan.unserved},
            "routes": {schedule.vehicle.id: _route_facts(schedule) for schedule in plan.schedules},
        }
    )


def _route_facts(schedule):
    return {
        "trips": schedule.route.trips,
        "depart_min": schedule.depart_min,
        "end_min": schedule.end_min,
        "cost": schedule.cost,
        "breaks": [(rest.start_min, rest.end_min) for rest in schedule.breaks],
        "stops": [(s.order.id if s.order else None, s.arrive_min, s.start_min, s.leave_min) for s in schedule.stops],
    }


def _rounded(value):
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    return round(value, 4) if isinstance(value, float) else value


def priced_file(path, tables):
    """The first plan of a plans file, on the tables that it was made for."""
    file = read_plans(path)
    with pytest.warns(UserWarning, match="larger than any vehicle"):
        day = ff.read_day(*tables, (0, 0))
    problem = ff.Problem(
        day, ff.StraightLines(day), file.terms.time_measure, file.terms.locks, file.terms.margin_min, file.terms.now_min
    )
    return file.record(1).priced(problem)
