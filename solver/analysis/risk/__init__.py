"""What becomes of a plan on days when driving and work take more or less time than planned."""

from solver.analysis.risk.figures import PlanRisk, StopRisk, plan_risks, stop_risks
from solver.analysis.risk.safer import Safer, make_safer
from solver.model.spread import SPREADS, Spread, SpreadName

__all__ = [
    "SPREADS",
    "PlanRisk",
    "Safer",
    "Spread",
    "SpreadName",
    "StopRisk",
    "make_safer",
    "plan_risks",
    "stop_risks",
]
