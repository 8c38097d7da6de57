"""A published day as it stands: its latest publication, brought up to date with its log and the clock.

It is worked out afresh from those three alone, so the dashboard, the drivers' server and the report all agree.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path

from solver.analysis.risk.forecast import Forecast, forecasts
from solver.analysis.risk.observed import observed_spread
from solver.model import Day, InputError, Plan, Problem, Travel
from solver.model.events import standing_events
from solver.model.spread import SPREADS, Spread
from solver.planner.catching_up import caught_up
from solver.planner.records import events_of
from solver.planner.updating import day_of, travel_for
from solver.store.published import PublishedDay, PublishedStore, Record
from solver.store.stored_form import reopened
from solver.store.work import DayWork, Edited
from solver.travel.errors import RoadError
from solver.travel.straight import StraightLines


class NotPublished(InputError):
    def __init__(self) -> None:
        super().__init__("That day is not published.")


@dataclass(frozen=True, eq=False)
class LiveDay:
    day: PublishedDay
    published: DayWork  # with the plan that the drivers have, as it was published
    records: tuple[Record, ...]
    present: Edited  # that plan, timed from what has happened
    notes: tuple[str, ...] = ()  # what is doubtful in the log, or had to be estimated

    @property
    def problem(self) -> Problem:
        return self.present.problem

    @property
    def plan(self) -> Plan:
        return self.present.plan

    @property
    def now_min(self) -> float:
        """0 before the day."""
        return self.problem.now_min

    @cached_property
    def spread(self) -> Spread:
        """The assumed one, put right by what drivers have tapped so far."""
        return observed_spread(self.problem, self.plan, SPREADS[self.published.spread])

    @cached_property
    def forecasts(self) -> dict[str, Forecast]:
        """By order, for each stop that no driver has reported as reached."""
        return forecasts(self.problem, self.plan, self.spread, self.published.plan or self.plan)


def live_day(store: PublishedStore, day_id: str, *, now: float | None = None, not_before_min: float = 0.0) -> LiveDay:
    """At the moment `now`, in seconds since 1970. Asking again costs little until the minute or the log has changed."""
    if (day := store.day(day_id)) is None:
        raise NotPublished
    return _live_day(store.path.parent, day, max(clock_min(day, now), not_before_min))


def clock_min(day: PublishedDay, now: float | None = None) -> float:
    """The whole minute. The clock stops when the day is closed, and says nothing before or after the day."""
    if day.closed_min is not None:
        return day.closed_min
    minute = math.floor(day.clock.minute_at(time.time() if now is None else now))
    return float(minute) if 0 < minute < day.ends_min else 0.0


def published_work(store: PublishedStore, day: PublishedDay) -> DayWork:
    """The latest publication, as a day with just that plan."""
    return _published(store.path.parent, day.id, day.version, day.published_at)


def live_at(day: PublishedDay, published: DayWork, records: Sequence[Record], now_min: float) -> LiveDay:
    """It is never earlier than the publication, or than the last event."""
    source = published.edited
    assert source
    events = events_of(records)
    # A present time of 0 stands for a day that has not begun.
    times = (event.time_min or math.ulp(1.0) for event in standing_events(events).values())
    terms = replace(published.terms, events=events, now_min=max(now_min, published.terms.now_min, *times))
    if terms == published.terms:
        return LiveDay(day, published, tuple(records), source)
    given = day_of(source.tables)
    try:
        result = caught_up(source.problem, source.plan, given, terms, travel_for(published, source.travel))
    except RoadError as error:  # a driver has taken a leg that the plan has not, and no engine answers

        def straight(its_day: Day) -> Travel:
            return StraightLines(its_day, source.travel.detour)

        before = replace(source.problem, travel=straight(source.problem.day))
        result = caught_up(before, source.plan, given, terms, straight)
        result = result._replace(notes=(*result.notes, f"The times ahead are estimated on straight lines. {error}"))
    present = replace(source, problem=result.problem, plan=result.plan)
    return LiveDay(day, published, tuple(records), present, result.notes)


@lru_cache(maxsize=4)
def _live_day(folder: Path, day: PublishedDay, now_min: float) -> LiveDay:
    store = PublishedStore(folder)
    records = [record for record in store.records(day.id) if record.number <= day.last_record]
    return live_at(day, published_work(store, day), records, now_min)


@lru_cache(maxsize=4)
def _published(folder: Path, day_id: str, _version: int, _published_at: float) -> DayWork:
    if (found := PublishedStore(folder).parts(day_id)) is None:
        raise NotPublished
    opened = reopened(found[1])
    if opened.work.edited is None:
        raise InputError(f"The published plan cannot be opened. {' '.join(opened.losses)}")
    return opened.work
