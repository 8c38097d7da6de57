"""All that is saved of a day."""

import datetime
from dataclasses import dataclass, field

from solver.algorithms.progress import Result
from solver.algorithms.settings import DEFAULT_SECONDS, SearchSettings
from solver.inputs.tables import DayTables
from solver.model import Lock, Plan, Problem, TimeMeasure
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
    """A plan changed by hand. After late changes, its problem and tables are newer than the front's."""

    problem: Problem
    plan: Plan
    tables: DayTables
    travel: TravelChoice


@dataclass
class DayWork:
    """A field added here needs its place in `stored_form.py`, and a default for days saved before it."""

    tables: DayTables = field(default_factory=DayTables)
    settings: SearchSettings = field(default_factory=lambda: SearchSettings(seconds=DEFAULT_SECONDS))
    time_measure: TimeMeasure = "duration"
    travel: TravelChoice = field(default_factory=TravelChoice)
    solved: Solved | None = None
    chosen: int = 0  # a place on the front, from 0
    edited: Edited | None = None
    edited_aside: bool = False  # the edited plan is kept, but a plan of the front is shown
    locks: tuple[Lock, ...] = ()
    margin_min: float = 0.0  # for the next search, as `Problem` has it
    now_min: float = 0.0  # the present time; 0 before the day has begun
    spread: SpreadName = "usual"  # how much times are assumed to vary
    date: datetime.date = field(default_factory=usual_date)  # of delivery

    @property
    def front(self) -> tuple[Plan, ...]:
        return self.solved.result.plans if self.solved else ()

    @property
    def shows_edited(self) -> bool:
        return self.edited is not None and not self.edited_aside

    @property
    def plan(self) -> Plan | None:
        """The plan that is shown: the edited one, or else the chosen one."""
        if self.edited and self.shows_edited:
            return self.edited.plan
        return self.front[self.chosen] if self.front else None
