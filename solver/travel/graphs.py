"""The road graph of an extract."""

from pathlib import Path

from solver.travel.extracts import Extract
from solver.travel.monitor import NO_MONITOR, Monitor
from solver.travel.osrm.graph import GRAPH, PROFILE_VERSION, build_graph
from solver.travel.osrm.programs import engine_version


def road_graph(extract: Extract, monitor: Monitor = NO_MONITOR) -> Path:
    """The graph's base path, as osrm-routed takes it. It is built the first time."""

    def build(draft: Path) -> None:
        build_graph(extract.file, extract.name, draft, monitor)

    return extract.built(f"graph-{engine_version()}-{PROFILE_VERSION}", build, monitor) / GRAPH
