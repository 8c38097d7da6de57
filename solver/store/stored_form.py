"""A day as named parts of plain JSON. The store and the day file both hold these, and `docs/saved-days.md` lists them.

Every later version has to read what this one writes. So add keys, with a default for their absence, and never change
what one means. If an older version would misread a new day, add a step to `migrations.py`.
"""

import datetime
from dataclasses import asdict, dataclass, fields

from msgspec import Struct, field

from solver.algorithms.settings import SearchSettings
from solver.files.json_values import Json, Minutes, compact_json, decode
from solver.files.plan_records import LockRecord, lock_json
from solver.inputs.tables import DayTables
from solver.model import InputError, TimeMeasure
from solver.model.spread import SpreadName
from solver.store.migrations import FORMAT, UNREADABLE, Parts
from solver.store.stored_plans import edited_from, edited_json, front_json, solved_from
from solver.store.stored_tables import tables_from, tables_json
from solver.store.work import DayWork, Edited, Solved
from solver.travel.source import TravelChoice


class _DayPart(Struct):
    date: datetime.date
    settings: SearchSettings = field(default_factory=SearchSettings)
    time_measure: TimeMeasure = "duration"
    travel: Json = field(default_factory=dict)
    chosen: int = 0
    edited_aside: bool = False
    locks: tuple[LockRecord, ...] = ()
    margin_min: Minutes = 0.0
    now_min: Minutes = 0.0
    spread: SpreadName = "usual"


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
    for travel in (work.travel, *(source.travel for source in (work.solved, work.edited) if source)):
        parts |= travel.parts()
    if work.solved:
        unchanged = earlier and earlier.work.solved is work.solved
        parts["front"] = ready["front"] if unchanged else compact_json(front_json(work.solved))
    if work.edited:
        unchanged = earlier and earlier.work.edited is work.edited
        parts["edited"] = ready["edited"] if unchanged else compact_json(edited_json(work.edited))
    for name, tables in _tables_by_part(work).items():
        unchanged = earlier and _tables_by_part(earlier.work).get(name) is tables
        parts[name] = ready[name] if unchanged and name in ready else compact_json(tables_json(tables))
    return StoredDay(work, parts)


def _tables_by_part(work: DayWork) -> dict[str, DayTables]:
    """A front or an edited plan has tables of its own only once the day's have moved on."""
    sources = {"front_tables": work.solved, "edited_tables": work.edited}
    older = {name: source.tables for name, source in sources.items() if source and source.tables != work.tables}
    return {"tables": work.tables, **older}


def _day_json(work: DayWork) -> Json:
    return {
        "format": FORMAT,
        "date": work.date.isoformat(),
        "settings": asdict(work.settings),
        "time_measure": work.time_measure,
        "travel": work.travel.to_json(),
        "chosen": int(work.chosen),
        "edited_aside": work.edited_aside,
        "locks": [lock_json(lock) for lock in work.locks],
        "margin_min": work.margin_min,
        "now_min": work.now_min,
        "spread": work.spread,
    }


def reopened(parts: Parts) -> StoredDay:
    """The day in these parts of today's format, priced afresh. Unreadable plans do not take the tables along."""
    try:
        work = _work_from(parts)
    except UNREADABLE as error:
        raise InputError(f"This saved day is damaged: {_cause(error)}") from error
    losses = []
    try:
        if "front" in parts:
            work.solved = solved_from(parts, _own_tables(parts, "front_tables", work.tables))
    except UNREADABLE as error:
        losses.append(f"Its front could not be brought back: {_cause(error)}")
    try:
        if "edited" in parts:
            work.edited = edited_from(parts, _own_tables(parts, "edited_tables", work.tables))
    except UNREADABLE as error:
        losses.append(f"Its edited plan could not be brought back: {_cause(error)}")
    work.chosen = work.chosen if 0 <= work.chosen < len(work.front) else 0
    work.edited_aside = work.edited_aside and bool(work.edited and work.solved)
    return StoredDay(work, parts, tuple(losses))


def _cause(error: Exception) -> str:
    return str(error).rstrip(".") + "." if isinstance(error, ValueError) else "a part of it is missing or damaged."


def _work_from(parts: Parts) -> DayWork:
    day = decode(parts["day"], _DayPart)
    return DayWork(
        tables=tables_from(parts["tables"]),
        settings=day.settings,
        time_measure=day.time_measure,
        travel=TravelChoice.from_json(day.travel, parts),
        chosen=day.chosen,
        edited_aside=day.edited_aside,
        locks=tuple(record.lock for record in day.locks),
        margin_min=day.margin_min,
        now_min=day.now_min,
        spread=day.spread,
        date=day.date,
    )


def _own_tables(parts: Parts, name: str, current: DayTables) -> DayTables:
    return tables_from(parts[name]) if name in parts else current
