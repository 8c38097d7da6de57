"""The public instances. They are other people's files, so they are read from a folder that the user names.

python -m benchmarks.instances FOLDER

That prices each best-known solution with the plain schedule, which tests the reader and the model together.
"""

import json
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from vrplib import read_solution

from benchmarks.cases import DATA, Case
from benchmarks.report import argument_parser, per_cent_over, print_table
from solver.inputs.reading.vrplib_day import parsed
from solver.inputs.reading.vrplib_file import is_vrplib
from solver.inputs.reading.vrplib_fleet import whole_fleet
from solver.model import Day, Plan, Route, price_plan
from solver.travel.straight import Rounding

FAMILIES: dict[str, Rounding] = {
    **dict.fromkeys(("CVRP", "XML100", "XXL"), "round"),
    **dict.fromkeys(("HFVRP", "MDVRPTW", "SDVRPTW", "PDPTW"), "exact"),
    **dict.fromkeys(("VRPTW", "MTVRPTWR", "PCVRPTW"), "dimacs"),
}
_UNSEEN_TO_350 = (
    *("X-n186-k15", "X-n200-k36", "X-n223-k34", "X-n237-k14"),
    *("X-n261-k13", "X-n280-k17", "X-n331-k15", "X-n351-k40"),
)
SETS = {
    # Of the CVRP instances that guided no change, by size: the second and third of every three.
    "unseen": (*_UNSEEN_TO_350, "X-n536-k96", "X-n573-k30", "X-n749-k98", "X-n936-k151"),
    "unseen-350": _UNSEEN_TO_350,
    "tuned": (
        *("X-n101-k25", "X-n251-k28", "X-n502-k39", "X-n1001-k43"),
        *("X110-HD", "X200-HD", "X303-FSMFD", "X513-HVRP"),
        *("C1_10_4", "R1_10_1", "R2_10_3", "RC2_10_1"),
    ),
    "rules": ("MDVRPTW", "SDVRPTW", "MTVRPTWR", "PCVRPTW"),
}


def instances(folder: Path, names: Iterable[str]) -> list[Case]:
    """Those that a name picks: their own, their family's or a set's."""
    wanted = {member for name in names for member in SETS.get(name, (name,))}
    cases = [case for case in _cases_in(folder) if {case.name, case.family} & wanted]
    if missing := wanted - {name for case in cases for name in (case.name, case.family)}:
        raise SystemExit(f"{folder} does not hold {', '.join(sorted(missing))}. See docs/benchmarks.md.")
    return [replace(case, reference=((_best_known(case), 0.0),)) for case in cases]


def on_kept_vehicles(path: Path, day: Day, routes: Sequence[Route]) -> list[Route]:
    """Routes on vehicles that the reader cut from a huge fleet move to idle ones of the same kind."""
    if all(route.vehicle in day.vehicle_by_id for route in routes):
        return list(routes)
    with parsed(path.read_bytes(), path.name) as instance:
        kind_of = {listed.vehicle.id: listed.kind for listed in whole_fleet(instance)}
    idle, moved = list(day.vehicle_by_id), []
    for route in routes:
        vehicle = next(name for name in idle if kind_of[name] == kind_of[route.vehicle])
        idle.remove(vehicle)
        moved.append(replace(route, vehicle=vehicle))
    return moved


def _cases_in(folder: Path) -> Iterator[Case]:
    """A file's family is the name of the nearest folder that has a family's name."""
    for path in sorted(folder.rglob("*"), key=_in_natural_order):
        family = next((parent.name for parent in path.parents if parent.name in FAMILIES), None)
        if family and is_vrplib(path):
            yield Case(path.stem, family, path, (), rounding=FAMILIES[family])


def _in_natural_order(path: Path) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), str(path))


def _best_known(case: Case) -> float:
    if case.orders.with_suffix(".sol").exists():
        return _solution(case)[0]
    published = json.loads((DATA / "best-known.json").read_text(encoding="utf-8"))
    if case.name not in published:
        raise SystemExit(f"No best cost is known for {case.name}. Put {case.name}.sol beside it.")
    return published[case.name]


def _solution(case: Case) -> tuple[float, Plan]:
    """The cost that the solution file states, and its plan. Route k is vehicle k's, and a 0 is a reload."""
    problem, solution = case.problem(), read_solution(case.orders.with_suffix(".sol"))
    routes = [
        Route(str(vehicle), tuple(tuple(map(str, trip)) for is_trip, trip in groupby(visits, bool) if is_trip))
        for vehicle, visits in enumerate(solution["routes"], start=1)
        if visits
    ]
    plan = price_plan(problem, on_kept_vehicles(case.orders, problem.day, routes))
    scale = 10 ** round(math.log10(plan.cost / solution["cost"]))  # the files state costs times various powers of ten
    return solution["cost"] * scale, plan


def _row(case: Case) -> list[str]:
    stated, plan = _solution(case)
    difference = f"{per_cent_over(plan.cost, stated):.4f}%"
    return [f"{case.family} {case.name}", f"{stated:,.2f}", f"{plan.cost:,.2f}", difference, str(len(plan.faults))]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    solved = (case for case in _cases_in(parser.parse_args().folder) if case.orders.with_suffix(".sol").exists())
    print_table(["Instance", "Stated", "Priced", "Difference", "Broken rules"], map(_row, solved))


if __name__ == "__main__":
    main()
