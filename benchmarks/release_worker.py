"""Solves each line of JSON from `benchmarks.release`. It uses only the public interface, which every release has."""

import hashlib
import json
import sys
import time
from typing import Any

import fleetfront as ff


def answer(request: dict[str, Any]) -> dict[str, Any]:
    orders, vehicles = request["files"]
    day = ff.read_day(orders, vehicles, request["depot"] and tuple(request["depot"]), **request.get("more", {}))
    problem = ff.Problem(day, ff.StraightLines(day), request["measure"])
    marks = []

    def mark(progress: Any) -> None:
        marks.append((progress.evaluations, time.process_time(), time.perf_counter()))

    plans = ff.solve(problem, ff.SearchSettings(**request["settings"]), on_progress=mark).plans
    iterations, cpu_s, wall_s = (last - first for first, last in zip(marks[0], marks[-1], strict=True))
    content = [
        (round(plan.cost, 6), round(plan.time_h, 6), [(route.vehicle, route.trips) for route in plan.routes])
        for plan in plans
    ]
    return {
        "plans": hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16],
        "cheapest": plans[0].cost,
        "cpu_rate": iterations / max(cpu_s, 1e-9),
        "wall_rate": iterations / max(wall_s, 1e-9),
    }


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), flush=True)
