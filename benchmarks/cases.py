"""A day with the best figures known for it, and the days that the repository holds."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.report import per_cent_over
from solver.files.folders import SAMPLES
from solver.inputs.reading import read_day
from solver.model import Day, Point, Problem, TimeMeasure
from solver.travel.straight import Rounding, StraightLines

DATA = Path(__file__).parent / "data"
Figures = tuple[tuple[float, float], ...]  # cost and hours
_DAY_SECONDS = {"100": 10.0, "400": 20.0, "1000": 30.0}


@dataclass(frozen=True)
class Case:
    name: str
    family: str
    orders: Path
    reference: Figures  # the best plans known, cheapest first
    seconds: float = 10.0
    vehicles: Path | None = None
    depot: Point | None = None
    rounding: Rounding = "exact"

    def problem(self, measure: TimeMeasure = "duration") -> Problem:
        day = read_day(self.orders, self.vehicles, self.depot)
        return Problem(day, StraightLines(day, rounding=self.rounding), measure)

    def cost_gap(self, cost: float) -> float:
        """In per cent over the cheapest plan known."""
        return per_cent_over(cost, self.reference[0][0])

    def front_gap(self, front: Figures) -> float:
        """In per cent: how far the nearest plan is from each reference plan, in the worse of its two figures."""
        ratios = np.array(front)[None, :, :] / np.array(self.reference)[:, None, :]
        return per_cent_over(float(ratios.max(axis=2).min(axis=1).mean()), 1)


def held_day(folder: Path) -> Day:
    """The day whose tables are in this folder. Without a table of depots, its depot is at 0,0."""
    orders, vehicles, depots = (folder / f"{name}.csv" for name in ("orders", "vehicles", "depots"))
    return read_day(orders, vehicles, depots=depots) if depots.exists() else read_day(orders, vehicles, (0.0, 0.0))


def article(measure: TimeMeasure = "duration") -> Case:
    folder = SAMPLES / "article"
    plans = json.loads((folder / f"exact-front-{measure}.json").read_text(encoding="utf-8"))["plans"]
    exact = tuple((plan["cost"], plan["time_h"]) for plan in plans)
    return Case("The article", "article", folder / "orders.csv", exact, 1.0, folder / "vehicles.csv", (55.0, 45.0))


def days() -> list[Case]:
    """Generated days with a mixed fleet and soft windows."""
    folder = DATA / "days"
    fronts = json.loads((folder / "reference-fronts.json").read_text(encoding="utf-8"))
    return [
        Case(
            f"{int(size):,} orders",
            "days",
            folder / f"orders-{size}.csv",
            tuple(map(tuple, front)),
            _DAY_SECONDS[size],
            folder / f"vehicles-{size}.csv",
            (30.0, 30.0),
        )
        for size, front in fronts.items()
    ]
