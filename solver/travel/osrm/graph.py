"""Building a map's road graph."""

import math
import re
import subprocess
import time
from pathlib import Path

from solver.travel.errors import RoadError
from solver.travel.monitor import Monitor
from solver.travel.osrm.programs import Child, package_folder

_STEP = "Building the road graph (once for this extract)"
# Contraction makes tables several times faster, but its own time grows much faster than the graph.
_MOST_TURNS_TO_CONTRACT = 100_000


def algorithm_of(graph: Path) -> str:
    return "CH" if graph.with_suffix(".osrm.hsgr").exists() else "MLD"


def build_graph(file: Path, name: str, folder: Path, monitor: Monitor) -> None:
    """From the map in `file`, which the user knows as `name`."""
    megabytes = file.stat().st_size / 2**20

    def run(shares: tuple[float, float], program: str, *arguments: str | Path) -> str:
        child, began = Child(program, *arguments), time.monotonic()
        try:
            while child.process.returncode is None:
                # The programs do not say how far they are, so within each the bar moves by the extract's size.
                guess = 1 - math.exp(-(time.monotonic() - began) / (1 + megabytes))
                monitor.report(_STEP, shares[0] + guess * (shares[1] - shares[0]))
                try:
                    child.process.wait(0.2)
                except subprocess.TimeoutExpired:
                    continue
            if child.process.returncode == 0:
                return child.output()
            if re.search("no edges remaining|data is empty", child.output()):
                raise RoadError(f"{name} holds no roads that a car may use.")
            raise RoadError(f"The road graph of {name} could not be built: {child.last_error()}.")
        finally:
            child.end()

    graph, profile = folder / "map.osrm", package_folder() / "share" / "profiles" / "car.lua"
    log = run((0, 0.65), "extract", file, "--profile", profile, "--output", graph)
    turns = re.search(r"contains (\d+) edges", log.partition("Edge-expanded graph")[2])
    if turns and int(turns[1]) <= _MOST_TURNS_TO_CONTRACT:
        run((0.65, 1), "contract", graph)
    else:
        run((0.65, 0.9), "partition", graph)
        run((0.9, 1), "customize", graph)
    monitor.report(_STEP, 1)
