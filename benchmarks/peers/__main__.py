"""Fleetfront beside other solvers at equal wall time, with every plan priced by the plain schedule.

pip install -r benchmarks/requirements.txt
python -m benchmarks.peers unseen --instances FOLDER
python -m benchmarks.peers days
"""

import argparse
from dataclasses import replace
from pathlib import Path

from benchmarks.cases import Case, days
from benchmarks.instances import SETS, instances
from benchmarks.jobs import Job, add_job_arguments, run_jobs
from benchmarks.peers.running import SIDES, Run, installed_sides
from benchmarks.peers.tables import Results, print_days, print_instances
from benchmarks.report import argument_parser
from solver.algorithms.search.warmup import ensure_ready


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("names", nargs="+", metavar="NAME", help=f"days, {', '.join(SETS)}, a family or an instance")
    parser.add_argument("--instances", type=Path, metavar="FOLDER", help="the public instances, in a folder a family")
    parser.add_argument("--sides", nargs="+", choices=SIDES, default=installed_sides(), help="default: all installed")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--seconds", type=float, help="default: 10, and more for the larger days")
    parser.add_argument("--threads", type=int, help="Fleetfront's; default: 1, and 2 for the days")
    add_job_arguments(parser)
    args = parser.parse_args()

    public = [name for name in args.names if name != "days"]
    if public and not args.instances:
        parser.error("Public instances need --instances FOLDER. docs/benchmarks.md says where to get them.")
    cases = [*(instances(args.instances, public) if public else ()), *(days() if "days" in args.names else ())]
    runs = [run for case in cases for run in _runs(replace(case, seconds=args.seconds or case.seconds), args)]
    ensure_ready()  # compiled once here, and not by several jobs at the same time
    records = run_jobs([Job(str(run), run.measure, run.case.seconds, run.threads) for run in runs], args)

    results: Results = {}
    for run, record in zip(runs, records, strict=True):
        results.setdefault(run.case, {}).setdefault(run.side, []).append(record)
    print_instances({case: sides for case, sides in results.items() if case.family != "days"})
    print_days({case: sides for case, sides in results.items() if case.family == "days"})


def _runs(case: Case, args: argparse.Namespace) -> list[Run]:
    own_threads = args.threads or (2 if case.family == "days" else 1)
    return [
        Run(case, side, seed, own_threads if side == "Fleetfront" else 1)
        for side in args.sides
        if case.family in SIDES[side].families
        for seed in range(1, 1 + (args.seeds if SIDES[side].seeded else 1))
    ]


if __name__ == "__main__":
    main()
