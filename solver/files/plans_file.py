"""The plans file: a front as UTF-8 JSON, cheapest plan first."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from msgspec import Struct

from solver.files.atomic import write_whole
from solver.files.json_values import Json, Minutes, Number, decode
from solver.files.plan_records import LockRecord, PlanRecord, lock_json, plan_json
from solver.model import Fault, InputError, Lock, Plan, Problem, TimeMeasure
from solver.model.traffic import RushHour, Traffic

FORMAT = 1
MAX_BYTES = 100 * 2**20  # about ten times a full front of the largest day


@dataclass(frozen=True)
class PlansFile:
    plans: tuple[PlanRecord, ...]  # never empty
    time_measure: TimeMeasure = "duration"
    detour: float | None = None
    travel: str = ""  # the source of distances, in words
    rounding: str = ""  # of straight lines, where it was not exact
    locks: tuple[Lock, ...] = ()
    rush_hours: tuple[RushHour, ...] = ()
    margin_min: float = 0.0
    now_min: float = 0.0
    source: str = ""  # the file's name, for messages

    def record(self, position: int) -> PlanRecord:
        """The plan at this position as users count: 1 is the cheapest."""
        if not 1 <= position <= len(self.plans):
            raise InputError(Fault(f"There is no plan {position}: choose from 1 to {len(self.plans)}.", self.source))
        return self.plans[position - 1]


class _Version(Struct):
    format: int


class _Document(Struct):
    plans: tuple[PlanRecord, ...]
    time_measure: TimeMeasure = "duration"
    detour: Number | None = None
    travel: str | None = None
    round: str | None = None
    locks: tuple[LockRecord, ...] | None = None
    rush_hours: tuple[RushHour, ...] = ()
    margin_min: Minutes = 0.0
    now_min: Minutes = 0.0


def write_plans(
    path: str | Path, problem: Problem, plans: Iterable[Plan], extra: Mapping[str, Any] | None = None
) -> None:
    """Write the file whole or not at all. `extra` adds top-level keys, such as the search's settings."""
    write_whole(path, plans_text(problem, plans, extra).encode())


def plans_text(problem: Problem, plans: Iterable[Plan], extra: Mapping[str, Any] | None = None) -> str:
    return laid_out(plans_header(problem) | dict(extra or {}) | {"plans": [plan_json(plan) for plan in plans]})


def plans_header(problem: Problem) -> Json:
    travel = problem.travel
    header = {"format": FORMAT, "time_measure": problem.time_measure, "detour": travel.detour, "travel": travel.label}
    optional = {
        "rush_hours": list(map(asdict, problem.day.rush_hours)),
        "margin_min": problem.margin_min,
        "now_min": problem.now_min,
        "locks": list(map(lock_json, problem.locks)),
    }
    return header | {key: value for key, value in optional.items() if value}


def laid_out(document: Json) -> str:
    """JSON with a line for each plan, route, stop and unserved order. `indent` would take a line for every id."""
    return _lay_out(document, 0) + "\n"


def _lay_out(value: Any, depth: int) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_dump(str(key))}: {_lay_out(item, depth)}" for key, item in value.items()) + "}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        line = "\n" + "  " * (depth + 1)
        nested = any(isinstance(item, list) for item in value[0].values())
        return "[" + ",".join(line + (_lay_out(item, depth + 1) if nested else _dump(item)) for item in value) + "]"
    return _dump(value)


_dump = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def read_plans(path: str | Path) -> PlansFile:
    source = str(path)
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(Fault(f"Cannot be read: {(error.strerror or str(error)).lower()}.", source)) from error
    try:
        if len(content) > MAX_BYTES:
            raise ValueError(f"it is over the limit of {MAX_BYTES // 2**20} MB")
        return _plans_file(content, source)
    except ValueError as error:
        raise InputError(Fault(f"Cannot be read as a plans file: {error}.", source)) from error


def _plans_file(content: bytes, source: str) -> PlansFile:
    version = decode(content, _Version).format
    if version > FORMAT:
        raise ValueError(f"it has format {version}, which needs a newer Fleetfront (this one reads format {FORMAT})")
    document = decode(content, _Document)
    if not document.plans:
        raise ValueError("it holds no plan")
    try:
        Traffic(document.rush_hours)
    except InputError as error:
        raise ValueError(f"its rush hours are faulty. {error}".rstrip(".")) from error
    return PlansFile(
        plans=document.plans,
        time_measure=document.time_measure,
        detour=document.detour,
        travel=document.travel or "",
        rounding=document.round or "",
        locks=tuple(record.lock for record in document.locks or ()),
        rush_hours=document.rush_hours,
        margin_min=document.margin_min,
        now_min=document.now_min,
        source=source,
    )
