"""This checkout beside another: whether seeded runs give the same plans, and how fast each searches.

git worktree add ../released cfeb95b
python -m benchmarks.release ../released

The two take turns, on one thread each. Rates are medians, and leave out the time before the first generation.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.cases import DATA, Case, article, days
from benchmarks.generator import RULES, generate, regional_recipe
from benchmarks.jobs import Record
from benchmarks.report import argument_parser, print_table
from solver.analysis.study.contenders import ARTICLES_FOUR
from solver.inputs.tables import tables_of
from solver.model.clock import clock_text

HERE = Path(__file__).resolve().parent.parent
Pairs = list[tuple[Record, Record]]  # this checkout's answer, and the other's
_SMALL_RUN = {"iterations": 15, "population": 30}  # for the article's four, whose plans alone are compared


class Checkout:
    """A process that solves with one checkout's code."""

    def __init__(self, folder: Path) -> None:
        if not (folder / "fleetfront" / "__init__.py").is_file():
            raise SystemExit(f"{folder} is not a checkout of Fleetfront.")
        self.folder = folder
        self.process = subprocess.Popen(
            [sys.executable, "-P", HERE / "benchmarks" / "release_worker.py"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONPATH": str(folder.resolve())},
        )

    def solve(self, request: Record) -> Record:
        assert self.process.stdin and self.process.stdout
        print(json.dumps(request), file=self.process.stdin, flush=True)
        if not (answer := self.process.stdout.readline()):
            raise SystemExit(f"The run in {self.folder} failed.")
        return json.loads(answer)


def request_for(case: Case, measure: str = "duration", /, **settings: object) -> Record:
    files = [str(case.orders), str(case.vehicles)]
    return {"files": files, "depot": case.depot, "measure": measure, "settings": {"seed": 1, "threads": 1} | settings}


def timed_requests(iterations: int) -> dict[str, Record]:
    folder = DATA / "hard-days" / "tight-150"
    ruled = Case("", "", folder / "orders.csv", (), vehicles=folder / "vehicles.csv", depot=(0.0, 0.0))
    requests = {case.name: request_for(case, iterations=iterations) for case in (article(), *days())}
    requests["400 orders, cost alone"] = request_for(days()[1], iterations=iterations, objective="cost")
    requests["150 orders with volume, skills and reloads"] = request_for(ruled, iterations=iterations)
    return requests


def other_requests() -> dict[str, Record]:
    small_day = days()[0]
    requests = {
        f"100 orders, {measure}, two threads": request_for(small_day, measure, iterations=5, threads=2)
        for measure in ("driving", "finish")
    }
    for case in (article(), small_day):
        requests |= {f"{case.name}, {name}": request_for(case, algorithm=name, **_SMALL_RUN) for name in ARTICLES_FOUR}
    return requests


def speed_rows(ours: Checkout, theirs: Checkout, iterations: int, repeats: int) -> Iterator[list[str]]:
    ratios = []
    for name, request in timed_requests(iterations).items():
        pairs = [(ours.solve(request), theirs.solve(request)) for _ in range(repeats)]
        ratios.append(_ratios(pairs))
        yield [name, _yes(all(own["plans"] == other["plans"] for own, other in pairs)), *_rate_cells(pairs)]
    yield ["**Geometric mean**", "", "", "", *(f"**{geometric_mean(each):.2f}**" for each in zip(*ratios, strict=True))]
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        ruled = generated_request(RULES, Path(first), iterations)
        simple = generated_request(("windows", "mixed fleet"), Path(second), iterations)
        pairs = [(ours.solve(ruled), theirs.solve(simple)) for _ in range(repeats)]
    yield ["200 orders with every rule, beside the other's with windows alone", "", *_rate_cells(pairs)]


def _ratios(pairs: Pairs) -> list[float]:
    return [median(own[key] / other[key] for own, other in pairs) for key in ("cpu_rate", "wall_rate")]


def _rate_cells(pairs: Pairs) -> list[str]:
    rates = (median(pair[side]["cpu_rate"] for pair in pairs) for side in (0, 1))
    return [*(f"{rate:,.0f}" for rate in rates), *(f"{ratio:.2f}" for ratio in _ratios(pairs))]


def generated_request(rules: tuple[str, ...], folder: Path, iterations: int) -> Record:
    """The same kind of day under these rules. Unused columns are left out, since an older release may misread them."""
    day = generate(replace(regional_recipe(200), rules=rules)).day
    tables, paths = tables_of(day), {name: folder / f"{name}.csv" for name in ("orders", "vehicles", "depots")}
    for path, table in zip(paths.values(), (tables.order_table, tables.vehicle_table, tables.all_depots), strict=True):
        frame = table.to_frame()
        frame.loc[:, (frame != "").any()].to_csv(path, index=False)
    request = request_for(Case("", "", paths["orders"], (), vehicles=paths["vehicles"]), iterations=iterations)
    if not day.depots:
        return request | {"depot": day.depot}
    rush_hours = (f"{clock_text(one.from_min)}-{clock_text(one.to_min)}={one.factor}" for one in day.rush_hours)
    return request | {"more": {"depots": str(paths["depots"]), "rush_hours": ",".join(rush_hours)}}


def _yes(same: bool) -> str:
    return "yes" if same else "no"


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("other", type=Path, metavar="CHECKOUT")
    parser.add_argument("--iterations", type=int, default=25, help="generations of each timed run")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--speed-only", action="store_true", help="leave out the runs that only compare plans")
    args = parser.parse_args()
    if args.iterations < 2 or args.repeats < 1:
        parser.error("A rate needs two iterations and one repeat at least.")
    ours, theirs = Checkout(HERE), Checkout(args.other)
    with ours.process, theirs.process:
        header = ["Day", "Same plans", "Iterations a CPU second", "The other's", "Ratio", "Ratio by wall time"]
        print_table(header, speed_rows(ours, theirs, args.iterations, args.repeats))
        if not args.speed_only:
            rows = (
                [name, _yes(ours.solve(request)["plans"] == theirs.solve(request)["plans"])]
                for name, request in other_requests().items()
            )
            print_table(["Run", "Same plans"], rows)


if __name__ == "__main__":
    main()
