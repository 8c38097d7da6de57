"""The public instances. They are other people's files, so they are read from a folder that the user names."""

import json
import re
from pathlib import Path
from typing import NamedTuple

from benchmarks.cases import DATA, Case
from solver.travel.straight import Rounding


class Family(NamedTuple):
    rounding: Rounding
    cost_factor: float = 1  # a plan's cost, as a multiple of what its solution file states


FAMILIES = {
    "CVRP": Family("round"),
    "HFVRP": Family("exact", 100),
    "VRPTW": Family("dimacs"),
    "XML100": Family("round"),
    "XXL": Family("round"),
}
SETS = {
    "unseen": ("X-n181-k23", "X-n233-k16", "X-n327-k20", "X-n459-k26", "X-n613-k62", "X-n801-k40"),
    "tuned": (
        *("X-n101-k25", "X-n251-k28", "X-n502-k39", "X-n1001-k43"),
        *("X110-HD", "X200-HD", "X303-FSMFD", "X513-HVRP"),
        *("C1_10_4", "R1_10_1", "R2_10_3", "RC2_10_1"),
    ),
}


def instances(folder: Path, names: list[str]) -> list[Case]:
    """Those under `folder` that a name picks: their own, their family's or a set's. A family is a folder's name."""
    wanted = {member for name in names for member in SETS.get(name, (name,))}
    cases = []
    for path in sorted(folder.rglob("*.vrp"), key=_in_natural_order):
        family = next((parent.name for parent in path.parents if parent.name in FAMILIES), None)
        if family and {path.stem, family} & wanted:
            reference = ((_best_known(path, FAMILIES[family]), 0.0),)
            cases.append(Case(path.stem, family, path, reference, rounding=FAMILIES[family].rounding))
    if missing := wanted - {name for case in cases for name in (case.name, case.family)}:
        raise SystemExit(f"{folder} does not hold {', '.join(sorted(missing))}. See docs/benchmarks.md.")
    return cases


def _in_natural_order(path: Path) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), str(path))


def _best_known(path: Path, family: Family) -> float:
    solution = path.with_suffix(".sol")
    if solution.exists():
        return float(re.findall(r"Cost:? +([\d.]+)", solution.read_text())[0]) * family.cost_factor
    published = json.loads((DATA / "best-known.json").read_text())
    if path.stem not in published:
        raise SystemExit(f"No best cost is known for {path.name}. Put {solution.name} beside it.")
    return published[path.stem]
