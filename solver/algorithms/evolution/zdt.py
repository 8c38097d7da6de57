"""The test functions ZDT1 to ZDT4 (Zitzler, Deb and Thiele, 2000), as pymoo defines them."""

from dataclasses import dataclass
from threading import Event
from typing import Any

import moocore
import numpy as np

from solver.algorithms.evolution.landscape import Genes, Members
from solver.algorithms.evolution.parts import Parts
from solver.algorithms.evolution.running import evolve
from solver.algorithms.pareto.selection import Points
from solver.algorithms.progress import OnProgress, Progress
from solver.algorithms.settings import SearchSettings
from solver.model import InputError, Route

ZDT_NAMES = ("zdt1", "zdt2", "zdt3", "zdt4")
_TRUE_POINTS = 1000


@dataclass(frozen=True)
class ZdtResult:
    name: str
    genes: Genes
    points: Points  # the front, by rising f1
    history: tuple[Progress, ...]
    stopped: bool

    @property
    def igd(self) -> float:
        return float(moocore.igd(self.points, true_front(self.name)))


class ZdtLandscape:
    batch = 10_000

    def __init__(self, name: str) -> None:
        self.function = _function(name)
        self.lower, self.upper = self.function.bounds()

    def first_population(self, size: int, rng: np.random.Generator) -> Genes:
        return rng.uniform(self.lower, self.upper, (size, len(self.lower)))

    def evaluate(self, genes: Genes) -> Points:
        return self.function.evaluate(genes)

    def figures(self, front: Members) -> tuple[Points, int]:
        return front.points, 0

    def routes(self, front: Members) -> tuple[Route, ...]:
        return ()


def true_front(name: str) -> Points:
    return _function(name).pareto_front(_TRUE_POINTS)


def solve_zdt(
    name: str,
    settings: SearchSettings,
    stop: Event | None = None,
    on_progress: OnProgress | None = None,
    parts: Parts | None = None,
) -> ZdtResult:
    """As `solve`, for a test function. The points in its progress are (f1, f2)."""
    if settings.algorithm == "hybrid":
        raise InputError(f"hybrid plans routes, so it cannot solve {name}. Choose egnsga2, nsga2, nsga3 or mopso.")
    if settings.objective == "cost":
        raise InputError(f"{name} has two objectives and no cost, so the objective must be both.")
    front, history, stopped = evolve(
        ZdtLandscape(name), settings, stop or Event(), on_progress or (lambda progress: None), parts
    )
    return ZdtResult(name, front.genes, front.points, history, stopped)


def _function(name: str) -> Any:
    if name not in ZDT_NAMES:
        raise InputError(f"The test function must be one of {', '.join(ZDT_NAMES)}, not {name}.")
    from pymoo.problems.multi import zdt  # late: it takes a second, and pages ask this module only for the names

    return getattr(zdt, name.upper())()
