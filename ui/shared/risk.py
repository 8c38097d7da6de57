"""The risk of the workspace's plans, simulated once and remembered."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from solver.analysis.risk import SPREADS, PlanRisk, SpreadName, StopRisk, plan_risks
from solver.analysis.risk.figures import plan_and_stop_risks
from solver.model import Plan
from solver.model.clock import clock_label
from solver.store.work import Solved
from ui.shared.workspace import Workspace


class _ShownRisks(NamedTuple):
    plan: Plan
    spread: SpreadName
    whole: PlanRisk
    stops: Mapping[str, StopRisk]


class _FrontRisks(NamedTuple):
    solved: Solved
    spread: SpreadName
    risks: Sequence[PlanRisk]


def risk_of_stops(workspace: Workspace) -> Mapping[str, StopRisk]:
    """By order, for the stops of the shown plan that are not over."""
    shown = _shown_risks(workspace)
    return shown.stops if shown else {}


def risk_of_plan(workspace: Workspace) -> PlanRisk:
    shown = _shown_risks(workspace)
    return shown.whole if shown else PlanRisk(0.0, 0.0)


def _shown_risks(workspace: Workspace) -> _ShownRisks | None:
    problem, plan, spread = workspace.problem, workspace.plan, workspace.work.spread
    if problem is None or plan is None:
        return None
    known = workspace.notes.get(_ShownRisks)
    if not (known and known.plan is plan and known.spread == spread):
        whole, stops = plan_and_stop_risks(problem, plan, SPREADS[spread])
        over = {order for order, (_, stop) in problem.visited.items() if stop.is_over}
        known = _ShownRisks(plan, spread, whole, {order: risk for order, risk in stops.items() if order not in over})
        workspace.notes.put(known)
    return known


def risk_of_front(workspace: Workspace) -> Sequence[PlanRisk]:
    solved, spread = workspace.work.solved, workspace.work.spread
    if solved is None:
        return []
    known = workspace.notes.get(_FrontRisks)
    if not (known and known.solved is solved and known.spread == spread):
        known = _FrontRisks(solved, spread, plan_risks(solved.problem, solved.result.plans, SPREADS[spread]))
        workspace.notes.put(known)
    return known.risks


def stop_risk_text(risk: StopRisk) -> str:
    span = dict.fromkeys(map(clock_label, (risk.earliest_min, risk.latest_min)))
    return f"On time on {chance_text(risk.on_time)} of days. Likely arrival {'–'.join(span)}"


def chance_text(chance: float) -> str:
    """It never rounds a doubt away."""
    if 0 < chance < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < chance < 1 else f"{chance:.0%}"
