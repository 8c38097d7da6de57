"""What each part of the default engine gains: a front, and the cheapest plan, with one switch turned the other way.

python -m benchmarks.switches --instances FOLDER
"""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from statistics import mean, stdev
from threading import Event

from benchmarks.cases import Case, days
from benchmarks.instances import instances
from benchmarks.report import argument_parser, print_table
from solver.algorithms.search.hybrid import search
from solver.algorithms.search.switches import Switches
from solver.algorithms.search.warmup import ensure_ready
from solver.algorithms.settings import SearchSettings


def gap(case: Case, switches: Switches, seconds: float, seed: int) -> float:
    whole_front = case.family == "days"
    settings = SearchSettings(seconds=seconds, seed=seed, threads=1, objective="both" if whole_front else "cost")
    plans = search(case.problem(), settings, None, Event(), lambda progress: None, switches).plans
    if whole_front:
        return case.front_gap(tuple((plan.cost, plan.time_h) for plan in plans))
    return case.cost_gap(plans[0].cost)


def variants() -> dict[str, Switches]:
    usual = Switches()
    turned = {
        f"{'Without' if part.default else 'With'} {part.metadata['words']}": {part.name: not part.default}
        for part in fields(Switches)
    }
    return {"As it is": usual} | {label: replace(usual, **change) for label, change in turned.items()}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--instances", type=Path, metavar="FOLDER", required=True)
    parser.add_argument("--instance", default="X-n251-k28", help="for cost alone")
    parser.add_argument("--seconds", type=float, default=5.0)
    parser.add_argument("--seeds", type=int, default=5)
    args = parser.parse_args()
    cases, rows = [days()[0], *instances(args.instances, [args.instance])], []
    ensure_ready()
    with ProcessPoolExecutor(2) as pool:
        runs = {
            label: [pool.map(partial(gap, case, switches, args.seconds), range(1, args.seeds + 1)) for case in cases]
            for label, switches in variants().items()
        }
        for label, by_case in runs.items():
            gaps = map(list, by_case)
            rows.append([label, *(f"{mean(each):.2f} ± {stdev(each) / len(each) ** 0.5:.2f}%" for each in gaps)])
    print_table(["Engine", f"Front gap, {cases[0].name}", f"Cost alone, {cases[1].name}"], rows)


if __name__ == "__main__":
    main()
