"""The plans file: a front as UTF-8 JSON, cheapest plan first."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from msgspec import Struct

from solver.files.atomic import write_whole
from solver.files.json_values import Json, Number, decode
from solver.files.past_records import DayRecord, PastRecord, day_json, past_json
from solver.files.plan_records import PlanRecord, TermsRecord, plan_json, terms_json
from solver.model import Day, Fault, InputError, Past, Plan, Problem, Terms
from solver.model.traffic import RushHour, Traffic

FORMAT = 1
MAX_BYTES = 100 * 2**20  # about ten times a full front of the largest day


@dataclass(frozen=True)
class PlansFile:
    plans: tuple[PlanRecord, ...]  # never empty
    terms: Terms
    detour: float | None = None
    travel: str = ""  # the source of distances, in words
    rounding: str = ""  # of straight lines, where it was not exact
    rush_hours: tuple[RushHour, ...] = ()
    pasts: tuple[Past, ...] = ()
    day: Day | None = None  # what its routes were made with; an earlier release's file lacks it
    source: str = ""  # the file's name, for messages

    def record(self, position: int) -> PlanRecord:
        """The plan at this position as users count: 1 is the cheapest."""
        if not 1 <= position <= len(self.plans):
            raise InputError(Fault(f"There is no plan {position}: choose from 1 to {len(self.plans)}.", self.source))
        return self.plans[position - 1]


class _Version(Struct):
    format: int


class _Document(TermsRecord, kw_only=True):
    plans: tuple[PlanRecord, ...]
    detour: Number | None = None
    travel: str | None = None
    round: str | None = None
    rush_hours: tuple[RushHour, ...] = ()
    pasts: tuple[PastRecord, ...] = ()
    day: DayRecord | None = None


def write_plans(
    path: str | Path, problem: Problem, plans: Iterable[Plan], extra: Mapping[str, Any] | None = None
) -> None:
    """Write the file whole or not at all. `extra` adds top-level keys, such as the search's settings."""
    write_whole(path, plans_text(problem, plans, extra).encode())


def plans_text(problem: Problem, plans: Iterable[Plan], extra: Mapping[str, Any] | None = None) -> str:
    plans = list(plans)
    stated = {"plans": [plan_json(plan) for plan in plans]}
    return laid_out(plans_header(problem) | dict(extra or {}) | stated | plans_footer(problem, plans))


def plans_header(problem: Problem) -> Json:
    travel, terms = problem.travel, terms_json(problem.terms)
    header = {"format": FORMAT, "time_measure": problem.time_measure, "detour": travel.detour, "travel": travel.label}
    rush_hours = list(map(asdict, problem.day.rush_hours))
    return header | ({"rush_hours": rush_hours} if rush_hours else {}) | terms


def plans_footer(problem: Problem, plans: Iterable[Plan]) -> Json:
    """What a later run needs of this one, whatever has become of the tables by then."""
    routes = {route for plan in plans for route in plan.routes}
    pasts = problem.past_of.values()
    orders = {order for route in routes for order in route.orders}
    orders.update(order for past in pasts for order in (*past.aboard, *past.stranded))
    day = day_json(problem.day, orders, {*(route.vehicle for route in routes), *problem.past_of})
    return ({"pasts": list(map(past_json, pasts))} if pasts else {}) | {"day": day}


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
        terms=document.terms,
        detour=document.detour,
        travel=document.travel or "",
        rounding=document.round or "",
        rush_hours=document.rush_hours,
        pasts=tuple(record.value for record in document.pasts),
        day=document.day.value if document.day else None,
        source=source,
    )
