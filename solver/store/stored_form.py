"""A day as named parts of plain JSON. The store and the day file both hold these, and `docs/saved-days.md` lists them.

Every later version has to read what this one writes. So add keys, with a default for their absence, and never change
what one means. If an older version would misread a new day, add a step to `migrations.py`.
"""

import datetime
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields, replace
from typing import TypeVar

from msgspec import field

from solver.algorithms.settings import SearchSettings
from solver.files.json_values import Json, compact_json, decode
from solver.files.plan_records import PlanRecord, TermsRecord, terms_json
from solver.inputs.tables import DayTables
from solver.inputs.tables.taken_out import TakenOut
from solver.model import InputError
from solver.model.spread import SpreadName
from solver.store.migrations import FORMAT, PLAN_PARTS, UNREADABLE, Parts
from solver.store.stored_plans import edited_from, edited_json, front_json, plans_in, solved_from
from solver.store.stored_tables import tables_from, tables_json
from solver.store.work import DayWork, Edited, Solved
from solver.travel.source import TravelChoice

Source = TypeVar("Source", Solved, Edited)


class _DayPart(TermsRecord, kw_only=True):
    date: datetime.date
    settings: SearchSettings = field(default_factory=SearchSettings)
    travel: Json = field(default_factory=dict)
    chosen: int = 0
    shows_front: bool = False
    spread: SpreadName = "usual"
    usual_service: str = ""
    sheet_columns: tuple[str, ...] = ()
    taken_out: tuple[TakenOut, ...] = ()
    published: int = 0


@dataclass(frozen=True)
class StoredDay:
    """A day and its parts."""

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
    ready = dict(earlier.parts) if earlier else {}
    parts = {"day": compact_json(_day_json(work))} | work.travel.parts()
    for name, source in _plans_by_part(work).items():
        unchanged = earlier and _plans_by_part(earlier.work).get(name) is source
        as_json = front_json if isinstance(source, Solved) else edited_json
        parts[name] = ready[name] if unchanged else compact_json(as_json(source))  # type: ignore[arg-type]
        parts |= source.travel.parts()
    for name, tables in _tables_by_part(work).items():
        unchanged = earlier and _tables_by_part(earlier.work).get(name) is tables
        parts[name] = ready[name] if unchanged and name in ready else compact_json(tables_json(tables))
    return StoredDay(work, parts)


def _plans_by_part(work: DayWork) -> dict[str, Solved | Edited]:
    sources = zip(PLAN_PARTS, (work.solved, work.edited, work.told), strict=True)
    return {name: source for name, source in sources if source}


def _tables_by_part(work: DayWork) -> dict[str, DayTables]:
    """Plans have tables of their own only once the day's have moved on."""
    sources = _plans_by_part(work).items()
    older = {f"{name}_tables": source.tables for name, source in sources if source.tables != work.tables}
    return {"tables": work.tables, **older}


def _day_json(work: DayWork) -> Json:
    return {
        "format": FORMAT,
        "date": work.date.isoformat(),
        "settings": asdict(work.settings),
        **terms_json(work.terms),
        "travel": work.travel.to_json(),
        "chosen": int(work.chosen),
        "shows_front": work.shows_front,
        "spread": work.spread,
        "usual_service": work.usual_service,
        "sheet_columns": work.sheet_columns,
        "taken_out": list(map(asdict, work.taken_out)),
        **({"published": work.published} if work.published else {}),
    }


def reopened(parts: Parts) -> StoredDay:
    """The day in these parts of today's format, priced afresh. Unreadable plans do not take the tables along."""
    try:
        work = _work_from(parts)
    except UNREADABLE as error:
        raise InputError(f"This saved day is damaged: {_cause(error)}") from error
    losses: list[str] = []

    def opened(name: str, called: str, read: Callable[[Parts, str, DayTables], Source]) -> Source | None:
        try:
            return read(parts, name, _own_tables(parts, f"{name}_tables", work.tables)) if name in parts else None
        except UNREADABLE as error:
            losses.append(f"{called} could not be brought back: {_cause(error)}")
            return None

    solved, edited = opened("front", "Its front", solved_from), opened("edited", "Its edited plan", edited_from)
    told = opened("told", "The plan that its drivers were told of", edited_from)
    chosen = work.chosen if solved and 0 <= work.chosen < len(solved.result.plans) else 0
    shows_front = work.shows_front and bool(edited and solved)
    work = replace(work, solved=solved, chosen=chosen, edited=edited, shows_front=shows_front, told=told)
    return StoredDay(work, parts, tuple(losses))


def shown_plan(parts: Parts) -> tuple[DayTables, PlanRecord]:
    """The plan that the day would open on, and its tables. Much quicker than opening it. Raises one of `UNREADABLE`."""
    day = decode(parts["day"], _DayPart)
    name, place = ("edited", 0) if "edited" in parts and not day.shows_front else ("front", day.chosen)
    return tables_from(parts.get(f"{name}_tables", parts["tables"])), plans_in(parts[name])[place]


def _cause(error: Exception) -> str:
    return str(error).rstrip(".") + "." if isinstance(error, ValueError) else "a part of it is missing or damaged."


def _work_from(parts: Parts) -> DayWork:
    day = decode(parts["day"], _DayPart)
    return DayWork(
        tables=tables_from(parts["tables"]),
        settings=day.settings,
        terms=day.terms,
        travel=TravelChoice.from_json(day.travel, parts),
        chosen=day.chosen,
        shows_front=day.shows_front,
        spread=day.spread,
        date=day.date,
        usual_service=day.usual_service,
        sheet_columns=day.sheet_columns,
        taken_out=day.taken_out,
        published=day.published,
    )


def _own_tables(parts: Parts, name: str, current: DayTables) -> DayTables:
    return tables_from(parts[name]) if name in parts else current
