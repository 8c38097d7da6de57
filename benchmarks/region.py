"""How soon 200 stops in one town of a large generated map are ready to search, on the first day and on the next.

python -m benchmarks.region [--towns-a-side N] [--map FILE]      (Linux or macOS)

Each day is a new process, timed from its start. The memory is an upper bound: its peak plus its largest child's.
"""

import multiprocessing
import os
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.region_map import TOWN_M, place_in, write_region
from benchmarks.report import argument_parser, print_table
from solver.model import Day, Order, Vehicle
from solver.travel.extracts import add_extract_file
from solver.travel.osrm.engine import stop_engines
from solver.travel.source import TravelChoice, build_travel

STOPS = 200


def get_ready(file: Path, towns_a_side: int, seed: int) -> tuple[float, float]:
    """Returns its CPU seconds and its MB, those of OSRM included."""
    town = towns_a_side // 2 * (towns_a_side + 1)
    depot, *places = place_in(town, towns_a_side, np.random.default_rng(seed).uniform(0, TOWN_M, (1 + STOPS, 2)))
    orders = tuple(Order(str(number), place) for number, place in enumerate(places))
    day = Day(orders, (Vehicle("van", STOPS, 30, 1),), depot, geographic=True)
    extract = add_extract_file(file)
    travel = build_travel(day, TravelChoice("extract", extract=extract.id, extract_name=extract.name))
    km, _ = travel.matrices(range(len(day.places)))
    if travel.unreachable or not 2 < km.mean() < 6:
        raise RuntimeError("The town's stops are not linked by its streets.")
    stop_engines()
    usages = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    peak = sum(usage.ru_maxrss for usage in usages) / (2**20 if sys.platform == "darwin" else 2**10)
    return sum(usage.ru_utime + usage.ru_stime for usage in usages), peak


def timed_day(name: str, file: Path, towns_a_side: int, seed: int) -> list[str]:
    began = time.perf_counter()
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        cpu_s, peak_mb = process.submit(get_ready, file, towns_a_side, seed).result()
        return [name, f"{time.perf_counter() - began:.1f}", f"{cpu_s:.1f}", f"{peak_mb:,.0f}"]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--towns-a-side", type=int, default=20, help="default: 20, which gives over 100 MB")
    parser.add_argument("--map", type=Path, help="keep the map in this .osm.pbf file, or reuse it with the same towns")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FLEETFRONT_DATA_DIR"] = folder
        file = args.map or Path(folder) / "region.osm.pbf"
        if not file.exists():
            write_region(file, args.towns_a_side)
        print(f"{STOPS} stops on a map of {args.towns_a_side**2} towns and {file.stat().st_size / 2**20:.0f} MB\n")
        days = enumerate(["First day", "Next day, with other stops"])
        rows = (timed_day(name, file, args.towns_a_side, seed) for seed, name in days)
        print_table(["Ready to search", "Wall s", "CPU s", "Peak MB"], rows)


if __name__ == "__main__":
    main()
