"""The fields of a VRPLIB file, checked as they are asked for. Li and Lim's pairs are read into the same fields."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from vrplib.parse import parse_vrplib

from solver.model import InputError
from solver.model.day import MAX_ORDERS

_TYPES = {
    *("CVRP", "VRP", "ACVRP", "OVRP", "VRPTW", "CVRPTW", "HFVRP", "HVRP", "HFVRPTW", "FSMVRP"),
    *("MDVRP", "MDVRPTW", "SDVRPTW", "MTVRP", "MTVRPTW", "MTVRPTWR", "PCVRPTW", "PDPTW"),
}
_UNDERSTOOD = {
    *("name", "comment", "type", "dimension", "node_coord_type", "display_data_type", "node_coord", "display_data"),
    *("edge_weight_type", "edge_weight_format", "edge_weight"),
    *("demand", "service_time", "time_window", "release_time", "prize", "pickup_and_delivery", "depot"),
    *("vehicles", "capacity", "vehicles_fixed_cost", "vehicles_unit_distance_cost", "vehicles_depot"),
    *("vehicles_max_duration", "vehicles_max_distance", "vehicles_allowed_clients"),
    *("vehicles_reload_depot", "vehicles_max_reloads"),
}
_LARGEST = 1e12
# The library reads few of this section's forms, and slowly, so it is set apart as text.
_EDGE_WEIGHTS = re.compile(r"^[ \t]*EDGE_WEIGHT_SECTION[ \t:]*([^A-DF-Z]*?)(?=^[ \t]*[A-Z]|\Z)", re.MULTILINE)
_SPECIFICATION = re.compile(r"(?:\s*(?:NAME|COMMENT|TYPE|DIMENSION|CAPACITY|VEHICLES|EDGE_WEIGHT_TYPE)[ \t]*:.*\n){2}")
# Vehicles, capacity and speed; then the depot's line, of nine numbers.
_LI_AND_LIM = re.compile(r"\s*\d+[ \t]+[\d.]+[ \t]+[\d.]+[ \t]*\r?\n\s*0(?:[ \t]+-?[\d.]+){8}[ \t]*\r?\n")


def is_vrplib(path: str | Path) -> bool:
    """A .vrp file; or a .txt file that begins as Li and Lim's do."""
    path = Path(path)
    if path.suffix.lower() != ".txt":
        return path.suffix.lower() == ".vrp"
    try:
        if not path.is_file():  # a pipe can be read once only
            return False
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            return bool(_LI_AND_LIM.match(file.read(500)))
    except OSError:
        return False  # reading it as a table will say why


def holds_vrplib(content: bytes | str) -> bool:
    """Whether an upload begins as a VRPLIB file does, or as one of Li and Lim's."""
    start = text_of(content[:2000])
    return bool(_SPECIFICATION.match(start) or _LI_AND_LIM.match(start))


def text_of(content: bytes | str) -> str:
    return content if isinstance(content, str) else content.decode("utf-8-sig", errors="replace")


@dataclass(frozen=True)
class Instance:
    """Nodes count from 0 here, and from 1 in the file."""

    fields: Mapping[str, Any]
    nodes: int
    depots: tuple[int, ...]

    def __contains__(self, key: str) -> bool:
        return key in self.fields

    @property
    def ids(self) -> dict[int, str]:
        """By node, the depots first. Orders have the numbers of solution files, which count the depots from 0."""
        several = len(self.depots) > 1
        ids = {node: f"depot-{number}" if several else "depot" for number, node in enumerate(self.depots, start=1)}
        for node in range(self.nodes):
            ids.setdefault(node, str(len(ids)))
        return ids

    @property
    def order_nodes(self) -> list[int]:
        return list(self.ids)[len(self.depots) :]

    def word(self, key: str, default: str = "") -> str:
        return str(self.fields.get(key, default)).upper()

    def numbers(self, key: str, shape: tuple[int, ...], default: float = 0.0, least: float = 0.0) -> list[Any]:
        """A section's numbers. One number stands for every row."""
        if key not in self.fields:
            return list(np.full(shape, default).tolist())
        try:
            values = np.asarray(self.fields[key], dtype=float)
        except (ValueError, TypeError, OverflowError):
            raise InputError(f"{key.upper()} must hold numbers only, equally many in each row.") from None
        if values.ndim and values.shape != shape:
            raise InputError(f"{key.upper()} must have {shape[0]:,} rows of {math.prod(shape[1:]) + 1} numbers.")
        if not ((values >= least) & (values <= _LARGEST)).all():
            raise InputError(f"{key.upper()} holds a number that is out of range.")
        return list(np.broadcast_to(values, shape).tolist())

    def node_sets(self, key: str, rows: int) -> list[frozenset[int]]:
        """A section whose rows each name any number of nodes."""
        section = self.fields[key]
        if np.isscalar(section):
            section = [section] * rows
        if len(section) != rows:
            raise InputError(f"{key.upper()} must have {rows:,} rows.")
        named = [set(np.ravel(row).tolist()) for row in section]
        if not set().union(*named) <= set(range(1, self.nodes + 1)):
            raise InputError(f"{key.upper()} names a node that is not from 1 to {self.nodes:,}.")
        return [frozenset(int(number) - 1 for number in row) for row in named]

    def windows(self) -> list[tuple[float, float]]:
        if "time_window" not in self.fields:
            return [(0.0, math.inf)] * self.nodes
        windows = [(opens, closes) for opens, closes in self.numbers("time_window", (self.nodes, 2))]
        for node, (opens, closes) in enumerate(windows, start=1):
            if closes < opens:
                raise InputError(f"The time window of node {node} ends before it starts.")
        return windows


def parse_instance(text: str) -> Instance:
    fields = _li_and_lim_fields(text) if _LI_AND_LIM.match(text) else _vrplib_fields(text)
    if "pickup_and_delivery" in fields:
        fields |= _pair_fields(fields["pickup_and_delivery"])
    _check_supported(fields)
    nodes = whole_number(fields, "dimension", _rows(fields["demand"]))
    depots = tuple(dict.fromkeys(np.ravel(fields.get("depot", 0)).tolist())) or (0,)
    if nodes - len(depots) > MAX_ORDERS:
        raise InputError(f"It has {nodes - len(depots):,} orders; the limit is {MAX_ORDERS:,}.")
    if nodes <= len(depots):
        raise InputError("It has no orders.")
    if not set(depots) <= set(range(nodes)):
        raise InputError("DEPOT_SECTION does not name one of the nodes.")
    return Instance(fields, nodes, tuple(map(int, depots)))


def whole_number(fields: Mapping[str, Any], key: str, default: int) -> int:
    count = fields.get(key, default)
    if not isinstance(count, int) or count < 1:
        raise InputError(f"{key.upper()} must be a whole number, 1 or more.")
    return count


def _rows(section: Any) -> int:
    return 1 if np.isscalar(section) else len(section)


def _vrplib_fields(text: str) -> dict[str, Any]:
    weights = _EDGE_WEIGHTS.search(text)
    try:
        fields = dict(parse_vrplib(_EDGE_WEIGHTS.sub("", text, count=1), compute_edge_weights=False))
    except (ValueError, RuntimeError, LookupError, TypeError, OverflowError) as error:
        raise InputError(f"It cannot be read as a VRPLIB file: {str(error)[:200]}") from None
    return fields | ({"edge_weight": weights[1]} if weights else {})


def _li_and_lim_fields(text: str) -> dict[str, Any]:
    (vehicles, capacity, speed), *lines = (line.split() for line in text.splitlines() if line.strip())
    try:
        table = np.array(lines, dtype=float)
        unit_speed = float(speed) in (0, 1)  # some of the published files say 0, and mean 1
    except ValueError:
        raise InputError("After the first line, each line must hold nine numbers.") from None
    if not unit_speed:
        raise InputError(f"Not supported: a speed of {speed}.")
    if (table[:, 0] != np.arange(len(table))).any():
        raise InputError("Its nodes must be numbered 0, 1, 2 and so on.")
    table[:, 7:] += table[:, 7:] > 0  # VRPLIB counts nodes from 1
    pairs = table[:, 3:]
    return {"vehicles": int(vehicles), "capacity": capacity, "node_coord": table[:, 1:3], "pickup_and_delivery": pairs}


def _pair_fields(section: Any) -> dict[str, Any]:
    """Each row is a load, a window, a service time, and the nodes that collect and that deliver its goods."""
    if not isinstance(section, np.ndarray) or section.shape[1:] != (6,) or section.dtype.kind not in "if":
        raise InputError("PICKUP_AND_DELIVERY must have rows of 7 numbers.")
    loads, collected_at, delivered_at = section[:, 0].tolist(), section[:, 4].tolist(), section[:, 5].tolist()
    collections = {(node, to, loads[node - 1]) for node, to in enumerate(delivered_at, start=1) if to}
    deliveries = {(origin, node, -loads[node - 1]) for node, origin in enumerate(collected_at, start=1) if origin}
    if unmatched := collections ^ deliveries:
        first, second, _ = min(unmatched)
        raise InputError(f"Nodes {first:g} and {second:g}, counted from 1, must name each other and match in load.")
    return {
        "demand": np.where(section[:, 5] > 0, 0, np.abs(section[:, 0])),
        "time_window": section[:, 1:3],
        "service_time": section[:, 3],
        "pickup_and_delivery": section[:, 4],
    }


def _check_supported(fields: Mapping[str, Any]) -> None:
    unsupported = [key.upper() for key in fields if key not in _UNDERSTOOD]
    if str(fields.get("type", "CVRP")).upper() not in _TYPES:
        unsupported.append(f"TYPE {fields['type']}")
    distances = str(fields.get("edge_weight_type", "EUC_2D")).upper()
    if distances not in ("EUC_2D", "EXPLICIT"):
        unsupported.append(f"EDGE_WEIGHT_TYPE {fields['edge_weight_type']}")
    if distances == "EUC_2D" and "edge_weight" in fields:
        unsupported.append("EDGE_WEIGHT_SECTION without EDGE_WEIGHT_TYPE EXPLICIT")
    if unsupported:
        raise InputError(f"Not supported: {', '.join(unsupported)}.")
    for key in ("edge_weight" if distances == "EXPLICIT" else "node_coord", "demand", "capacity"):
        if key not in fields:
            raise InputError(f"It has no {key.upper()}.")
