"""One tab's work: its tables, its settings, its front and the chosen plan."""

import copy
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache

from solver.algorithms.evolution.support import refusal
from solver.algorithms.settings import SearchSettings
from solver.dispatch import carry_locks, locks_at
from solver.inputs.tables import DayTables, Report, check_tables
from solver.model import Day, InputError, Lock, Plan, Problem
from solver.store.work import DayWork, Edited, Solved
from solver.travel.defaults import fitting_travel
from solver.travel.straight import StraightLines
from ui.shared.notes import PageNotes
from ui.shared.runs import Run, Start
from ui.shared.samples import FIRST_SAMPLE, sample_tables
from ui.shared.trade_offs import balanced, points_of

__all__ = ["Edited", "Solved", "Workspace"]


@dataclass
class Workspace(DayWork):
    """Assign to any field: editors and settings follow on the next run of their page."""

    run: Run | None = None  # until it has ended and is collected
    run_error: str = ""  # why the last run gave no front
    keeps_begun: bool = True  # a search keeps what the chosen plan has begun by the present time
    notes: PageNotes = field(default_factory=PageNotes)  # about this day
    tab_notes: PageNotes = field(default_factory=PageNotes)  # these stay when another day is opened

    @classmethod
    def on_sample(cls, name: str = FIRST_SAMPLE) -> "Workspace":
        return cls(sample_tables(name))

    @property
    def report(self) -> Report:
        """The faults and warnings of the tables, and their day if there are no faults."""
        return _report(self.tables)

    @property
    def source(self) -> Edited | Solved | None:
        """What the chosen plan came from: both kinds have `problem`, `tables` and `travel`."""
        return self.edited if self.shows_edited else self.solved

    @property
    def problem(self) -> Problem | None:
        """The problem that `plan` is priced on."""
        return self.source.problem if self.source else None

    @property
    def stale(self) -> bool:
        return bool(self.changes_since(self.source))

    @property
    def running(self) -> bool:
        return self.run is not None and not self.run.ended

    @property
    def plan_has_begun(self) -> bool:
        """Whether the present time has moved on since the chosen plan was made, past one of its departures."""
        if self.plan is None or self.problem is None or self.now_min <= self.problem.now_min:
            return False
        return any(schedule.depart_min <= self.now_min for schedule in self.plan.schedules)

    @property
    def algorithm_refusal(self) -> str:
        """Why the chosen algorithm cannot plan this day. Blank if it can."""
        day = self.report.day
        if day is None or self.settings.algorithm == "hybrid":
            return ""
        locks = self._next_locks(day)
        return refusal(Problem(day, StraightLines(day), self.time_measure, locks, self.margin_min, self.now_min))

    def changes_since(self, source: Edited | Solved | None) -> list[str]:
        """The inputs that now differ from those behind a result, in words."""
        if source is None:
            return []
        now, then = self.tables, source.tables
        pairs: dict[str, tuple[object, object]] = {
            "orders": (now.order_table, then.order_table),
            "fleet": (now.vehicle_table, then.vehicle_table),
            "depots" if now.depot_table.rows else "depot": (
                (now.depot, now.depot_table),
                (then.depot, then.depot_table),
            ),
            "rush hours": (now.rush_table, then.rush_table),
            "source of distances": (self.travel, source.travel),
            "time measure": (self.time_measure, source.problem.time_measure),
            "present time": (self.now_min, source.problem.now_min),
        }
        if isinstance(source, Solved):  # a plan that was made safer has a margin of its own
            pairs["margin"] = (self.margin_min, source.problem.margin_min)
        return [name for name, (new, old) in pairs.items() if new != old]

    def under_locks(self, problem: Problem) -> Problem:
        """The problem with the locks as they stand now, which may be newer than its search."""
        return replace(problem, locks=carry_locks(self.locks, problem.day)[0])

    def choose(self, place: int) -> None:
        """Choose a plan of the front. An edited plan is set aside, not lost."""
        self.chosen, self.edited_aside = place, self.edited is not None

    def edit(self, plan: Plan, problem: Problem | None = None) -> None:
        """Choose an edited plan. Give `problem` when it is priced on the current tables, after late changes."""
        if problem:
            self.edited = Edited(problem, plan, self.tables, self.travel)
        elif source := self.source:
            self.edited = Edited(source.problem, plan, source.tables, source.travel)
        self.edited_aside = False

    def take_upload(self, tables: DayTables) -> None:
        """Another day's orders may reuse this day's ids, so locks and the time last only if most orders stay put."""
        before, after = _ids_and_places(self.tables), _ids_and_places(tables)
        if 2 * len(before & after) < len(before):
            self.locks, self.now_min = (), 0.0
        self.travel = fitting_travel(self.travel, tables.geographic, self.tables.geographic)
        self.tables = tables.without_origin()

    def start_run(self, start: Start = None, settings: SearchSettings | None = None) -> None:
        """Search the current tables in the background, around the locks. Raises InputError if the tables have faults.

        `start` may be priced on earlier tables, or be a function that is given the new problem.
        """
        if self.report.day is None:
            raise InputError(self.report.faults)
        self.locks = self._next_locks(self.report.day)
        self._drop_run()
        self.run = Run(
            self.tables,
            self.travel,
            self.time_measure,
            settings or self.settings,
            self.locks,
            start or self._driven_plan,
            margin_min=self.margin_min,
            now_min=self.now_min,
        )

    def collect_run(self) -> bool:
        """Take over the outcome of a run that has ended. True if it brought a new front."""
        run = self.run
        if run is None or not run.ended:
            return False
        self.run, self.run_error = None, run.error
        if run.solved:
            self.solved, self.edited, self.edited_aside = run.solved, None, False
            self.chosen, self.keeps_begun = balanced(points_of(self.front)), True
        return run.solved is not None

    def become(self, other: "Workspace") -> None:
        """Take up another day. A search of the old day stops; a comparison goes on."""
        self._drop_run()
        for name in {each.name for each in fields(self)} - {"tab_notes"}:
            setattr(self, name, getattr(other, name))

    def copy(self) -> "Workspace":
        """For another tab of the same browser. The two share any search or comparison under way, and nothing else."""
        twin = copy.copy(self)
        twin.notes, twin.tab_notes = self.notes.copy(), self.tab_notes.copy()
        return twin

    @property
    def _driven_plan(self) -> Plan | None:
        return self.plan if self.plan_has_begun and self.keeps_begun else None

    def _next_locks(self, day: Day) -> tuple[Lock, ...]:
        locks = self.locks
        if self.problem and (driven := self._driven_plan):
            locks = locks_at(self.problem, driven, self.now_min, locks)
        return carry_locks(locks, day, self.now_min)[0]

    def _drop_run(self) -> None:
        if self.run:
            self.run.stop.set()
        self.run, self.run_error = None, ""


def _ids_and_places(tables: DayTables) -> set[tuple[str, ...]]:
    return set(zip(*map(tables.order_table.column, ("id", "x", "y", "lat", "lon")), strict=True))


@lru_cache(maxsize=8)
def _report(tables: DayTables) -> Report:
    return check_tables(tables.without_origin())
