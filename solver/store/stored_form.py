"""A day as named parts of plain JSON. The store and the day file both hold these, and `docs/saved-days.md` lists them.

Every later version has to read what this one writes. So add keys, with a default for their absence, and never change
what one means. If an older version would misread a new day, raise `FORMAT`.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from functools import cache
from typing import Any

from solver.files.json_values import Json, compact_json, field, number, objects, parse_object
from solver.files.plans_file import lock_from, lock_json, plan_json, plan_record, time_measure_from
from solver.model import InputError, Plan, Problem, Route, Schedule, schedule_route
from solver.model.plan import assemble_plan
from solver.progress import Progress, Result
from solver.settings import SearchSettings
from solver.store.work import DayWork, Edited, Solved
from solver.tables import DayTables, build_day
from solver.travel.source import TravelChoice, keep, restore

FORMAT = 1
Parts = Mapping[str, str]  # JSON text by name

_MOST_SNAPSHOTS = 200  # of a search's history: plenty for its chart
_MOST_PLANS = 1_000
_FRACTIONAL_SETTINGS = ("seconds", "crossover_rate", "mutation_rate")
_DAMAGE = (ValueError, LookupError, TypeError, ArithmeticError)  # InputError is a ValueError


@dataclass(frozen=True)
class StoredDay:
    """A day and its parts. Nothing changes `work` after this is made."""

    work: DayWork
    parts: Parts
    losses: tuple[str, ...] = ()  # what of the parts could not be brought back, as sentences

    def holds(self, work: DayWork) -> bool:
        return all(_same(getattr(work, each.name), getattr(self.work, each.name)) for each in fields(DayWork))


def _same(new: object, old: object) -> bool:
    # Comparing two fronts stop by stop would take longer than saving one.
    return new is old or (not isinstance(new, Solved | Edited) and new == old)


def stored(work: DayWork, earlier: StoredDay | None = None) -> StoredDay:
    """The day as it is now. Parts that are unchanged since `earlier` are not built again."""
    work = DayWork(**{each.name: getattr(work, each.name) for each in fields(DayWork)})
    ready = dict(earlier.parts) if earlier else {}
    parts = {"day": compact_json(_day_json(work))}
    if work.solved:
        unchanged = earlier and earlier.work.solved is work.solved
        parts["front"] = ready["front"] if unchanged else compact_json(_front_json(work.solved))
    if work.edited:
        unchanged = earlier and earlier.work.edited is work.edited
        parts["edited"] = ready["edited"] if unchanged else compact_json(_plans_json(work.edited, [work.edited.plan]))
    for name, tables in _tables_by_part(work).items():
        unchanged = earlier and _tables_by_part(earlier.work).get(name) is tables
        parts[name] = ready[name] if unchanged and name in ready else compact_json(tables.to_json())
    return StoredDay(work, parts)


def _tables_by_part(work: DayWork) -> dict[str, DayTables]:
    """A front or an edited plan has tables of its own only once the day's have moved on."""
    sources = {"front_tables": work.solved, "edited_tables": work.edited}
    older = {name: source.tables for name, source in sources.items() if source and source.tables != work.tables}
    return {"tables": work.tables, **older}


def _day_json(work: DayWork) -> Json:
    return {
        "settings": asdict(work.settings),
        "time_measure": work.time_measure,
        "travel": work.travel.to_json(),
        "chosen": int(work.chosen),
        "edited_aside": work.edited_aside,
        "locks": [lock_json(lock) for lock in work.locks],
    }


def _plans_json(source: Solved | Edited, plans: Sequence[Plan]) -> Json:
    return {
        "time_measure": source.problem.time_measure,
        "travel": source.travel.to_json(),
        "roads": keep(source.problem.travel, plans),
        "locks": [lock_json(lock) for lock in source.problem.locks],
        "plans": [plan_json(plan) for plan in plans],
    }


def _front_json(solved: Solved) -> Json:
    history = solved.result.history
    step = max(1, math.ceil(len(history) / _MOST_SNAPSHOTS))
    return _plans_json(solved, solved.result.plans) | {
        "settings": asdict(solved.settings),
        "stopped": bool(solved.result.stopped),
        "history": [_progress_json(progress) for progress in (*history[:-1:step], *history[-1:])],
    }


def _progress_json(progress: Progress) -> Json:
    return {
        "elapsed_s": float(progress.elapsed_s),
        "generation": int(progress.generation),
        "done": float(progress.done),
        "points": [[float(cost), float(hours)] for cost, hours in progress.points if math.isfinite(cost + hours)],
        "unserved": int(progress.unserved),
        "evaluations": int(progress.evaluations),
    }


def reopened(parts: Parts) -> StoredDay:
    """The day in these parts, priced afresh. Plans that cannot be read do not take the tables down with them."""
    try:
        work = _work_from(parts)
    except _DAMAGE as error:
        raise InputError(f"This saved day is damaged: {_cause(error)}") from error
    losses = []
    try:
        work.solved = _solved_from(parts, work.tables) if "front" in parts else None
    except _DAMAGE as error:
        losses.append(f"Its front could not be brought back: {_cause(error)}")
    try:
        work.edited = _edited_from(parts, work.tables) if "edited" in parts else None
    except _DAMAGE as error:
        losses.append(f"Its edited plan could not be brought back: {_cause(error)}")
    work.chosen = work.chosen if 0 <= work.chosen < len(work.front) else 0
    work.edited_aside = work.edited_aside and bool(work.edited and work.solved)
    return StoredDay(work, parts, tuple(losses))


def _tables_from(part: str) -> DayTables:
    return DayTables.from_json(parse_object(part))


def _cause(error: Exception) -> str:
    return str(error).rstrip(".") + "." if isinstance(error, ValueError) else "a part of it is missing or misshapen."


def _work_from(parts: Parts) -> DayWork:
    day = parse_object(parts["day"])
    return DayWork(
        tables=_tables_from(parts["tables"]),
        settings=_settings_from(day),
        time_measure=time_measure_from(day),
        travel=TravelChoice.from_json(field(day, "travel", dict, {})),
        chosen=field(day, "chosen", int, 0),
        edited_aside=field(day, "edited_aside", bool, False),
        locks=tuple(map(lock_from, objects(day, "locks"))),
    )


def _settings_from(holder: Json) -> SearchSettings:
    given = field(holder, "settings", dict, {})
    settings: dict[str, Any] = {}
    for each in fields(SearchSettings):
        if given.get(each.name) is not None:
            kind = str if isinstance(each.default, str) else int
            fractional = each.name in _FRACTIONAL_SETTINGS
            settings[each.name] = number(given, each.name) if fractional else field(given, each.name, kind)
    return SearchSettings(**settings)


def _solved_from(parts: Parts, current: DayTables) -> Solved:
    front = parse_object(parts["front"])
    tables = _own_tables(parts, "front_tables", current)
    problem, choice, plans = _priced(front, tables)
    history = tuple(map(_progress_from, objects(front, "history")))
    result = Result(plans, history, field(front, "stopped", bool, False))
    return Solved(problem, result, tables, choice, _settings_from(front))


def _edited_from(parts: Parts, current: DayTables) -> Edited:
    tables = _own_tables(parts, "edited_tables", current)
    problem, choice, plans = _priced(parse_object(parts["edited"]), tables)
    return Edited(problem, plans[0], tables, choice)


def _own_tables(parts: Parts, name: str, current: DayTables) -> DayTables:
    return _tables_from(parts[name]) if name in parts else current


def _priced(part: Json, tables: DayTables) -> tuple[Problem, TravelChoice, tuple[Plan, ...]]:
    day, choice = build_day(tables), TravelChoice.from_json(field(part, "travel", dict))
    locks = tuple(map(lock_from, objects(part, "locks")))
    problem = Problem(day, restore(day, choice, part.get("roads")), time_measure_from(part), locks)
    records = [plan_record(plan) for plan in objects(part, "plans")]
    if not 1 <= len(records) <= _MOST_PLANS:
        raise ValueError(f"it holds {len(records):,} plans")

    @cache  # neighbours on a front share most of their routes
    def scheduled(route: Route) -> Schedule:
        return schedule_route(problem, route)

    return problem, choice, tuple(assemble_plan(problem, map(scheduled, r.routes), r.reasons) for r in records)


def _progress_from(snapshot: Json) -> Progress:
    return Progress(
        elapsed_s=number(snapshot, "elapsed_s") or 0.0,
        generation=field(snapshot, "generation", int, 0),
        done=number(snapshot, "done") or 0.0,
        points=tuple((float(cost), float(hours)) for cost, hours in field(snapshot, "points", list)),
        unserved=field(snapshot, "unserved", int, 0),
        evaluations=field(snapshot, "evaluations", int, 0),
    )
