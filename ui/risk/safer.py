"""The search for a safer plan as a background job, and taking or undoing what it finds."""

from dataclasses import dataclass, replace

from solver.algorithms.settings import SearchSettings
from solver.analysis.risk import SPREADS, Safer, Spread, make_safer
from solver.model import Plan, Problem
from solver.planner import editing
from solver.travel.monitor import Monitor
from solver.travel.source import fetch_shapes
from ui.shared import engine
from ui.shared.cores import QUEUE
from ui.shared.jobs import Job
from ui.shared.workspace import Workspace

_WORDS = "Made the plan safer"


@dataclass(frozen=True)
class Attempt:
    problem: Problem
    plan: Plan  # the one to make safer
    job: Job[Safer | None]
    taken: bool = False


def start(workspace: Workspace) -> None:
    problem, plan = workspace.problem, workspace.plan
    if problem is None or plan is None:
        return
    if earlier := workspace.notes.get(Attempt):
        earlier.job.stop.set()
    spread, settings = SPREADS[workspace.work.spread], workspace.settings
    job = Job(lambda monitor: _search(problem, plan, spread, settings, monitor))
    workspace.notes.put(Attempt(problem, plan, job))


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
    attempt = attempt_of(workspace)
    if attempt is None or attempt.taken or not (found := attempt.job.result):
        return False
    workspace.do(editing.take_plan, _WORDS, found.plan, found.problem)
    workspace.notes.put(replace(attempt, taken=True))
    return True


def undo(workspace: Workspace) -> None:
    """With any later step that left the safer plan as it was."""
    while attempt_of(workspace) and workspace.history.to_undo:
        last_step = workspace.history.to_undo
        workspace.undo()
        if last_step == _WORDS:
            return


def _search(problem: Problem, plan: Plan, spread: Spread, settings: SearchSettings, monitor: Monitor) -> Safer | None:
    assert monitor.stop
    monitor.report("Getting ready", 0.0)
    engine.wait_until_ready(monitor.stop)
    with QUEUE.turn(monitor.stop) as granted:
        found = make_safer(problem, plan, spread, QUEUE.with_fair_threads(settings), monitor) if granted else None
    if found:
        fetch_shapes(problem.travel, [found.plan], monitor.stop)
    return found
