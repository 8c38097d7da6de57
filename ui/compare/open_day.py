"""The open day as it stood when a comparison began, and how it has changed since."""

import time
from dataclasses import dataclass, replace
from typing import Self

from solver.model import InputError, Problem, TimeMeasure
from solver.planner.planning import Search
from solver.planner.updating import report_of
from solver.store.work import DayWork
from solver.travel.monitor import Monitor
from solver.travel.straight import StraightLines
from ui.saving.bookmark import bookmark_of
from ui.shared.samples import SAMPLE_DAYS, sample_behind, sample_tables
from ui.shared.workspace import Workspace


@dataclass(frozen=True)
class OpenDay:
    title: str
    work: DayWork
    as_planned: bool  # as for a search
    taken_at: float  # seconds since 1970

    @classmethod
    def of(cls, workspace: Workspace) -> Self:
        return cls(_title(workspace), workspace.work, workspace.as_planned, time.time())

    def outline(self, measure: TimeMeasure | None = None) -> Problem:
        """The problem without what takes time to work out: its distances, its locks and its past."""
        report, terms = report_of(self.work.tables), self.work.terms
        if report.day is None:
            raise InputError(f"Fix the open day's tables first. {report.faults[0].in_words()}")
        terms = replace(terms, time_measure=measure or terms.time_measure, locks=(), events=())
        return Problem.under(terms, report.day, StraightLines(report.day))

    def problem(self, measure: TimeMeasure, monitor: Monitor) -> Problem:
        """What Solve would be given. Its plan to start from is dropped: every algorithm would just hand that back."""
        search = Search(self.work.with_terms(time_measure=measure), as_planned=self.as_planned)
        return search.prepared(monitor)[0]

    def differences(self, other: "OpenDay") -> list[str]:
        """In words."""
        theirs = other._inputs()
        return [name for name, value in self._inputs().items() if value != theirs[name]]

    def _inputs(self) -> dict[str, object]:
        work, tables, terms = self.work, self.work.tables, self.work.terms
        pasts = work.source.problem.pasts if work.source and self.as_planned else ()
        return {
            "orders": tables.order_table,
            "fleet": tables.vehicle_table,
            "depots": (tables.depot, tables.depot_table),
            "rush hours": tables.rush_table,
            "distances": work.travel,
            "time measure": terms.time_measure,
            "margin": terms.margin_min,
            "locks": [(lock.route.vehicle, lock.route.trips, lock.stops) for lock in terms.locks],  # not their times
            "present time": terms.now_min,
            "work done so far": (terms.events, terms.collect_from, pasts),
        }


def sample_name(workspace: Workspace) -> str:
    """Of the sample that the open day is, edited or not. Blank for the user's own day."""
    behind = sample_behind(workspace.tables)
    return next((name for name in SAMPLE_DAYS if sample_tables(name) is behind), "")


def _title(workspace: Workspace) -> str:
    """A saved day is named by its date, which does not tell that it is a sample."""
    entry, name = bookmark_of(workspace).entry, sample_name(workspace)
    if not name:
        return entry.name if entry else "New day"
    edited = workspace.report.day != report_of(sample_tables(name)).day
    sample = SAMPLE_DAYS[name].title + (", edited" if edited else "")
    return f"{entry.name}: {sample}" if entry else sample
