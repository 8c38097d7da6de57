"""All that is saved of a day. It never changes: each command of the planner returns a new one."""

import datetime
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

from solver.algorithms.progress import Result
from solver.algorithms.settings import DEFAULT_SECONDS, SearchSettings
from solver.dispatch.carrying import carry_locks
from solver.inputs.tables import DayTables, Table
from solver.inputs.tables.taken_out import TakenOut, with_vehicles_back
from solver.model import Plan, Problem, Terms
from solver.model.events import standing_events
from solver.model.spread import SpreadName
from solver.store.dates import usual_date
from solver.travel.source import TravelChoice


@dataclass(frozen=True)
class Solved:
    """A front, and all that it came from."""

    problem: Problem
    result: Result
    tables: DayTables
    travel: TravelChoice
    settings: SearchSettings


@dataclass(frozen=True)
class Edited:
    """A plan changed by hand or brought up to date. Its problem and tables may be newer than the front's."""

    problem: Problem
    plan: Plan
    tables: DayTables
    travel: TravelChoice


@dataclass(frozen=True)
class DayWork:
    """A field added here needs its place in `stored_form.py`, and a default for days saved before it."""

    tables: DayTables = field(default_factory=DayTables)
    settings: SearchSettings = field(default_factory=lambda: SearchSettings(seconds=DEFAULT_SECONDS))
    terms: Terms = field(default_factory=Terms)
    travel: TravelChoice = field(default_factory=TravelChoice)
    solved: Solved | None = None
    chosen: int = 0  # a place on the front, from 0
    edited: Edited | None = None
    shows_front: bool = False  # though there is an edited plan, which is kept
    told: Edited | None = None  # the plan that the drivers have, unless that is the chosen one of the front
    spread: SpreadName = "usual"  # how much times are assumed to vary
    date: datetime.date = field(default_factory=usual_date)  # of delivery
    # Two answers that the next day starts with.
    usual_service: str = ""  # the minutes at a stop, as a cell, for orders that come with none
    sheet_columns: tuple[str, ...] = ()  # the orders' extra columns that drivers are shown
    taken_out: tuple[TakenOut, ...] = ()  # of the fleet, for this day only
    published: int = 0  # the publication that `told` follows; 0 if there is none

    @property
    def next_tables(self) -> DayTables:
        """What the next day starts with: no orders, and the whole fleet."""
        return with_vehicles_back(replace(self.tables, order_table=Table()), self.taken_out)

    def next_day(self, date: datetime.date) -> "DayWork":
        """With this one's fleet, depots, rush hours, settings, answers and source of travel."""
        terms = Terms(self.terms.time_measure, margin_min=self.terms.margin_min)
        new = DayWork(self.next_tables, self.settings, terms, self.travel, spread=self.spread, date=date)
        return replace(new, usual_service=self.usual_service, sheet_columns=self.sheet_columns)

    @property
    def front(self) -> tuple[Plan, ...]:
        return self.solved.result.plans if self.solved else ()

    @property
    def shows_edited(self) -> bool:
        return self.edited is not None and not self.shows_front

    @property
    def source(self) -> Edited | Solved | None:
        """What the shown plan came from: both kinds have `problem`, `tables` and `travel`."""
        return self.edited if self.shows_edited else self.solved

    @property
    def plan(self) -> Plan | None:
        """The plan that is shown: the edited one, or else the chosen one."""
        if self.edited and self.shows_edited:
            return self.edited.plan
        return self.front[self.chosen] if self.front else None

    @cached_property
    def problem(self) -> Problem | None:
        """That of the shown plan, with the locks as they stand now, which may be newer than its search."""
        return self.under_locks(self.source.problem) if self.source else None

    def under_locks(self, problem: Problem) -> Problem:
        locks = carry_locks(self.terms.locks, problem)[0] if self.terms.locks != problem.locks else problem.locks
        # Undo leaves events in the list that say no more than the plan knows.
        events = self.terms.events if self.is_abreast(problem) else problem.events
        same = locks == problem.locks and events == problem.events
        return problem if same else replace(problem, locks=locks, events=events)

    @property
    def safety_margin_min(self) -> float:
        """What making the shown plan safer has added to the margin that the dispatcher set."""
        if not (self.edited and self.shows_edited):
            return 0.0
        asked_for = max(self.terms.margin_min, self.solved.problem.margin_min if self.solved else 0.0)
        return max(0.0, self.edited.problem.margin_min - asked_for)

    @property
    def told_plan(self) -> Plan | None:
        """What changes are listed against."""
        return self.told.plan if self.told else self.front[self.chosen] if self.front else None

    @property
    def has_begun(self) -> bool:
        return self.terms.now_min > 0

    @property
    def front_is_open(self) -> bool:
        """Whether its plans can still be chosen. Once the day has moved on, they would undo what has happened."""
        return self.solved is not None and (not self.has_begun or self.is_abreast(self.solved.problem))

    def is_abreast(self, problem: Problem) -> bool:
        """Whether the problem has the day's present time and events."""
        if problem.now_min != self.terms.now_min:
            return False
        own, its = self.terms.events, problem.events
        return own == its or Counter(standing_events(own).values()) == Counter(standing_events(its).values())

    @cached_property
    def changes(self) -> tuple[str, ...]:
        """The inputs that now differ from those behind the shown plan, in words."""
        if (source := self.source) is None:
            return ()
        now, then, problem = self.tables, source.tables, source.problem
        depots = "depots" if now.depot_table.rows else "depot"
        pairs: dict[str, tuple[object, object]] = {
            "orders": (now.order_table, then.order_table),
            "fleet": (now.vehicle_table, then.vehicle_table),
            depots: ((now.depot, now.depot_table), (then.depot, then.depot_table)),
            "rush hours": (now.rush_table, then.rush_table),
            "source of distances": (self.travel, source.travel),
            "time measure": (self.terms.time_measure, problem.time_measure),
            "present time": (self.is_abreast(problem), True),
            "place to collect goods": (self.terms.collect_from, problem.collect_from),
        }
        if isinstance(source, Solved):  # a plan that was made safer has a margin of its own
            pairs["margin"] = (self.terms.margin_min, problem.margin_min)
        return tuple(name for name, (new, old) in pairs.items() if new != old)

    def with_terms(self, **changes: object) -> "DayWork":
        return replace(self, terms=replace(self.terms, **changes))  # type: ignore[arg-type]
