"""The public instances and the generated days, read from the folder given by `--shared`."""

import argparse
import json
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from solver.model import Problem, TimeMeasure
from solver.reading import read_day
from solver.travel.straight import Rounding, StraightLines

# For each family: how its distances are rounded, and its files' costs as a multiple of their solutions'.
FAMILIES: dict[str, tuple[Rounding, int]] = {"CVRP": ("round", 1), "HFVRP": ("exact", 100), "VRPTW": ("dimacs", 1)}
DAY_SECONDS = {100: 10.0, 400: 20.0, 1000: 30.0}
Figures = tuple[tuple[float, float], ...]  # cost and hours


@dataclass(frozen=True)
class Case:
    name: str
    family: str
    orders: Path
    reference: Figures  # the best plans known, cheapest first
    seconds: float = 10.0
    vehicles: Path | None = None
    depot: tuple[float, float] | None = None
    rounding: Rounding = "exact"

    def problem(self, measure: TimeMeasure = "duration") -> Problem:
        day = read_day(self.orders, self.vehicles, self.depot)
        return Problem(day, StraightLines(day, rounding=self.rounding), measure)

    def cost_gap(self, cost: float) -> float:
        """In per cent over the cheapest plan known."""
        return 100 * (cost / self.reference[0][0] - 1)

    def front_gap(self, front: Figures) -> float:
        """In per cent: how far the nearest plan is from each reference plan, in the worse of its two figures."""
        ratios = np.array(front)[None, :, :] / np.array(self.reference)[:, None, :]
        return float(100 * (ratios.max(axis=2).min(axis=1).mean() - 1))


def add_shared_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--shared", type=Path, required=True, help="the folder that holds benchmarks/ and days/")


def instances(shared: Path) -> list[Case]:
    cases = []
    for family, (rounding, factor) in FAMILIES.items():
        for path in sorted((shared / "benchmarks" / family).glob("*.vrp")):
            best = float(re.findall(r"Cost:? +([\d.]+)", path.with_suffix(".sol").read_text())[0])
            cases.append(Case(path.stem, family, path, ((best * factor, 0.0),), rounding=rounding))
    return cases


def days(shared: Path) -> list[Case]:
    folder = shared / "days"
    fronts = json.loads((folder / "reference-fronts.json").read_text())
    return [
        Case(
            f"{int(size):,} orders",
            "days",
            folder / f"orders-{size}.csv",
            tuple(map(tuple, front)),
            DAY_SECONDS.get(int(size), 30.0),
            folder / f"vehicles-{size}.csv",
            (30.0, 30.0),
        )
        for size, front in fronts.items()
    ]
