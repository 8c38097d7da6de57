"""The search for a safer plan as a background job, and taking or undoing what it finds."""

from dataclasses import dataclass, replace

from solver.algorithms.settings import SearchSettings
from solver.analysis.risk import SPREADS, Safer, Spread, make_safer
from solver.model import Plan, Problem
from solver.travel.monitor import Monitor
from solver.travel.source import fetch_shapes
from ui.shared import engine
from ui.shared.cores import QUEUE
from ui.shared.jobs import Job
from ui.shared.workspace import Edited, Workspace


@dataclass(frozen=True)
class Attempt:
    problem: Problem
    plan: Plan  # the one to make safer
    job: Job[Safer | None]
    # How the workspace stood, for Undo.
    edited: Edited | None
    edited_aside: bool
    taken: bool = False


def start(workspace: Workspace) -> None:
    problem, plan = workspace.problem, workspace.plan
    if problem is None or plan is None:
        return
    if earlier := workspace.notes.get(Attempt):
        earlier.job.stop.set()
    locked = workspace.under_locks(problem)
    spread, settings = SPREADS[workspace.spread], workspace.settings
    job = Job(lambda monitor: _search(locked, plan, spread, settings, monitor))
    workspace.notes.put(Attempt(locked, plan, job, workspace.edited, workspace.edited_aside))


def attempt_of(workspace: Workspace) -> Attempt | None:
    """The last attempt, while it concerns the plan that is shown. A search for any other is stopped."""
    attempt = workspace.notes.get(Attempt)
    if attempt is None:
        return None
    found = attempt.job.result
    if workspace.plan is (found.plan if attempt.taken and found else attempt.plan):
        return attempt
    attempt.job.stop.set()
    return None


def take_result(workspace: Workspace) -> bool:
    """True if a safer plan has just become the edited plan."""
    attempt, source = attempt_of(workspace), workspace.source
    if attempt is None or source is None or attempt.taken or not (found := attempt.job.result):
        return False
    workspace.edited, workspace.edited_aside = Edited(found.problem, found.plan, source.tables, source.travel), False
    workspace.notes.put(replace(attempt, taken=True))
    return True


def undo(workspace: Workspace) -> None:
    if attempt := attempt_of(workspace):
        workspace.edited, workspace.edited_aside = attempt.edited, attempt.edited_aside


def _search(problem: Problem, plan: Plan, spread: Spread, settings: SearchSettings, monitor: Monitor) -> Safer | None:
    assert monitor.stop
    monitor.report("Getting ready", 0.0)
    engine.wait_until_ready(monitor.stop)
    with QUEUE.turn(monitor.stop) as granted:
        found = make_safer(problem, plan, spread, QUEUE.with_fair_threads(settings), monitor) if granted else None
    if found:
        fetch_shapes(problem.travel, [found.plan], monitor.stop)
    return found
