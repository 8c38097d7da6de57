"""What every algorithm reports: snapshots while it runs, and a front at the end."""

from collections.abc import Callable
from dataclasses import dataclass

from solver.model import Plan, Route

MAX_FRONT_PLANS = 50
MAX_SNAPSHOTS = 400  # in a result's history


@dataclass(frozen=True)
class Progress:
    elapsed_s: float
    generation: int
    done: float  # the share of the budget that is spent, 0 to 1
    points: tuple[tuple[float, float], ...]  # (cost, hours) of the front so far, cheapest first
    unserved: int = 0
    evaluations: int = 0  # plans tried so far
    routes: tuple[Route, ...] = ()  # of the cheapest plan so far; empty in a result's history


@dataclass(frozen=True)
class Result:
    plans: tuple[Plan, ...]  # the front, cheapest first; never empty
    history: tuple[Progress, ...] = ()
    stopped: bool = False  # ended by the stop signal, before its budget


OnProgress = Callable[[Progress], None]
