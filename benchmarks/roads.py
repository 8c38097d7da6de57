"""From a cold start to a front on an extract's streets, the cache, a large matrix, and km against drawn shapes.

python -m benchmarks.roads --extract CITY.osm.pbf
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from benchmarks.addresses import addresses_in
from solver.algorithms.search import warmup
from solver.files.plans_file import read_plans
from solver.inputs.tables import tables_of
from solver.model import Day, Order, Point, Problem, Travel, Vehicle
from solver.travel.extracts import add_extract_file
from solver.travel.osrm.engine import stop_engines
from solver.travel.source import TravelChoice, build_travel, fetch_shapes
from solver.travel.straight import great_circle_km


def day_of(depot: Point, places: list[Point]) -> Day:
    orders = (Order(str(number), place, 1 + number % 5, 4) for number, place in enumerate(places, start=1))
    vans = (Vehicle(f"v{number}", 40 + number % 2 * 50, 30, 0.4 + number % 2 * 0.5, 0, 10) for number in range(14))
    return Day(tuple(orders), tuple(vans), depot, geographic=True)


def timed_travel(what: str, day: Day, file: Path) -> Travel:
    """With the reading of the extract's content, as every command does."""
    began = time.perf_counter()
    extract = add_extract_file(file)
    travel = build_travel(day, TravelChoice("extract", extract=extract.id, extract_name=extract.name))
    print(f"{what}: {time.perf_counter() - began:.2f} s")
    return travel


def solve_cold(day: Day, file: Path, folder: Path) -> Path:
    """The whole command, with its default search."""
    tables, orders, vehicles, plans = tables_of(day), folder / "o.csv", folder / "v.csv", folder / "plans.json"
    orders.write_text(tables.order_table.to_csv(), encoding="utf-8")
    vehicles.write_text(tables.vehicle_table.to_csv(), encoding="utf-8")
    flags = [f"--vehicles={vehicles}", "--depot={},{}".format(*day.depot), f"--roads={file}", f"--out={plans}"]
    began = time.perf_counter()
    run = subprocess.run([sys.executable, "-m", "solver", "solve", orders, *flags], capture_output=True, text=True)
    if run.returncode not in (0, 3):
        sys.exit(run.stderr)
    print(f"{len(day.orders)} orders, cold start to a front: {time.perf_counter() - began:.1f} s")
    return plans


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--extract", type=Path, required=True)
    file = parser.parse_args().extract
    places = sorted({address.place for address in addresses_in(file)})
    random.Random(0).shuffle(places)
    depot = min(places[:200], key=lambda place: sum(great_circle_km(place, other) for other in places[:200]))
    warmup.ensure_ready()  # compiled once an install, and no part of a day's start
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FLEETFRONT_DATA_DIR"] = folder
        day = day_of(depot, places[:200])
        written = read_plans(solve_cold(day, file, Path(folder)))
        problem = Problem(day, timed_travel("Second run's travel data", day, file))

        plans = [record.priced(problem) for record in written.plans]
        fetch_shapes(problem.travel, plans)
        gaps = [
            abs(sum(great_circle_km(*step) for step in pairwise(problem.travel.shape(route.nodes))) / route.km - 1)
            for plan in plans
            for route in plan.schedules
            if route.km
        ]
        print(f"Km against the drawn shape, worst of {len(gaps)} routes in {len(plans)} plans: {max(gaps):.2%}")

        stop_engines()
        fresh = places[200:1200]
        timed_travel(f"Matrix of {len(fresh):,} other stops, engine start included", day_of(depot, fresh), file)
        timed_travel("One late order on top of those", day_of(depot, [*fresh, places[0]]), file)
        stop_engines()


if __name__ == "__main__":
    main()
