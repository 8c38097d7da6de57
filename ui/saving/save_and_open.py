"""Saving and opening a workspace's day. Nothing here calls Streamlit, which can cut a script short at any call."""

import datetime
import logging
import re
import time
from contextlib import suppress
from dataclasses import replace
from threading import RLock, Thread

from solver.inputs.tables import DayTables
from solver.inputs.tables.taken_out import still_out
from solver.model import InputError
from solver.model.wording import some_of
from solver.planner.carried_orders import carried_in, with_carried, without_carried
from solver.planner.live.following import share_events
from solver.planner.planner import Change
from solver.store.database import DayStore
from solver.store.dates import usual_date, usual_name
from solver.store.day_file import read_day_file
from solver.store.day_rows import Entry
from solver.store.errors import ChangedElsewhere, Damaged, Deleted, Gone, StoreError
from solver.store.published import PublishedStore
from solver.store.stored_form import StoredDay, reopened, stored
from solver.store.units import save_units, saved_units
from solver.store.work import DayWork
from solver.travel.source import fetch_shapes
from ui.saving.bookmark import Bookmark, SearchWatch, UnattendedSave, bookmark_of, choose, note
from ui.saving.old_day import next_date
from ui.saving.waiting_day import waiting_day
from ui.shared.notes import PageNotes
from ui.shared.runs import Run
from ui.shared.samples import SAMPLE_DAYS, sample_tables
from ui.shared.workspace import Workspace

GRACE_S = 3.0  # for an open tab to collect its own search
_saving = RLock()  # a tab and the watch on its search must not save at once


def save_if_changed(workspace: Workspace) -> None:
    """Save the day if it has changed, and note in the bookmark how it stands with the store, whatever goes wrong."""
    mark = bookmark_of(workspace)
    if not (mark.entry or mark.wanted or mark.trouble):
        # Nobody has chosen its date, and the tab may have stood open since yesterday.
        _put_date(workspace, usual_date(mark.local()))
    unsaved = has_unsaved_work(workspace)
    if unsaved and workspace.work.edited and not (mark.day and mark.day.work.edited is workspace.work.edited):
        fetch_shapes(workspace.work.edited.problem.travel, [workspace.work.edited.plan])
    try:
        with _saving:
            _compare_with_store(workspace)
            if unsaved:
                _write(workspace, stored(workspace.work, mark.day))
                _share_events(workspace)
        note(workspace, trouble="", damage="")
    except InputError as error:
        damage = str(error) if isinstance(error, Damaged) else ""
        note(workspace, trouble=str(error) if unsaved or mark.entry else "", damage=damage)
    except ValueError:
        # Raised on, it would stand in the way of every page, and so of fixing the day.
        logging.getLogger(__name__).exception("A day could not be saved")
        trouble = "The day holds a value that cannot be stored, most likely in the last change."
        note(workspace, trouble=trouble, damage="")
    _watch_search(workspace)


def has_unsaved_work(workspace: Workspace) -> bool:
    """Whether it has changed since it was last saved or opened."""
    mark = bookmark_of(workspace)
    if mark.entry and mark.day:
        return workspace.work is not mark.followed and not mark.day.holds(workspace.work)
    untouched = (DayTables(), *map(sample_tables, SAMPLE_DAYS))
    worked_on = workspace.run or workspace.plan or workspace.travel.matrix or workspace.tables not in untouched
    return bool(mark.wanted or worked_on)


def is_only_copy(workspace: Workspace) -> bool:
    """Whether it holds work that the store lacks. Unlike `save_if_changed`, it changes nothing."""
    mark, run = bookmark_of(workspace), workspace.run
    uncollected = run and run.solved and not (mark.watch.saved and mark.watch.saved.run is run)
    if uncollected or has_unsaved_work(workspace):
        return True
    if mark.entry is None:
        return False
    try:
        return _held(mark) is None
    except Gone:
        return False
    except StoreError:
        return True


def set_date(workspace: Workspace, date: datetime.date | None) -> None:
    """The user's choice, which makes a sample a day of their own. An emptied field changes nothing."""
    if date:
        _put_date(workspace, date)
        choose(workspace)


def _put_date(workspace: Workspace, date: datetime.date) -> None:
    workspace.prefer(date=date)


def own_version(workspace: Workspace) -> str:
    """The version in the store that this tab's work follows from."""
    mark = bookmark_of(workspace)
    version = mark.entry.version if mark.entry else ""
    saved = mark.watch.saved
    if saved and saved.before == version and (workspace.run is saved.run or workspace.work.solved is saved.run.solved):
        return saved.after
    return version


def _held(mark: Bookmark) -> Entry | None:
    """The bookmark's day in the store. None if a restore has lost its last save, and Gone if it was deleted."""
    assert mark.entry
    store = DayStore()
    store.check(mark.entry.id)
    try:
        held = store.entry(mark.entry.id)
    except Gone as error:
        if isinstance(error, Deleted) or mark.deleted:
            raise
        return None
    return None if held.version != mark.entry.version and held.saved_at < mark.entry.saved_at else held


def _compare_with_store(workspace: Workspace) -> None:
    """Note what other tabs have done to the day, and put back a save that the store has lost."""
    mark = bookmark_of(workspace)
    if mark.entry is None:
        DayStore().check()
        return
    try:
        held = _held(mark)
    except Gone:
        note(workspace, deleted=True, newer=None)
        return
    if held is None:
        held = DayStore().put_back(mark.entry, mark.day or stored(workspace.work))
        note(workspace, entry=held, deleted=False, newer=None)
    else:
        newer = held if held.version != own_version(workspace) else None
        note(workspace, entry=replace(mark.entry, name=held.name), deleted=False, newer=newer)


def _write(workspace: Workspace, day: StoredDay) -> None:
    mark, store = bookmark_of(workspace), DayStore()
    if mark.entry is None:
        entry = store.add(usual_name(day.work.date), day)
    else:
        try:
            if mark.deleted:
                store.bring_back(mark.entry.id)
                note(workspace, notice="This day had been deleted in another tab. It is now saved again.")
            entry = store.save(mark.entry.id, day, over=own_version(workspace))
        except Gone:
            entry = store.add(mark.entry.name, day)
        except ChangedElsewhere:
            theirs = store.entry(mark.entry.id)
            entry = store.add(theirs.name, day, " (second version)")
            note(workspace, clashed_with=theirs)
        if entry.date != mark.entry.date and _has_usual_name(mark.entry):
            with suppress(StoreError):  # the day itself is saved
                entry = store.rename(entry.id, usual_name(entry.date))
    note(workspace, entry=entry, day=day, followed=None, deleted=False, newer=None, awaited="")


def _share_events(workspace: Workspace) -> None:
    """If that fails, the day is saved all the same, and the next page says what is wrong."""
    mark = bookmark_of(workspace)
    if entry := mark.clashed_with or mark.entry:  # what has happened holds for both versions
        with suppress(StoreError):
            share_events(PublishedStore(), entry.id, workspace.work)


def _has_usual_name(entry: Entry) -> bool:
    return re.fullmatch(rf"{usual_name(entry.date)}( \(\d+\)| \(copy\))*", entry.name) is not None


def _watch_search(workspace: Workspace) -> None:
    watch, run = bookmark_of(workspace).watch, workspace.run
    with _saving:
        watch.workspace = workspace.copy() if run else None
        if run and watch.run is not run:
            Thread(target=_save_unattended, args=(watch, run, DayStore()), name="autosave", daemon=True).start()
        watch.run = run


def _save_unattended(watch: SearchWatch, run: Run, store: DayStore) -> None:
    run.wait()
    time.sleep(GRACE_S)
    with _saving:
        workspace = watch.workspace
        if not (workspace and workspace.run is run and workspace.collect_run()):
            return
        mark = bookmark_of(workspace)
        # With nobody to tell, a clash or a full disk is left for the tab to meet when it comes back.
        with suppress(StoreError, ChangedElsewhere, Gone):
            if mark.entry:
                entry = store.save(mark.entry.id, stored(workspace.work, mark.day), over=own_version(workspace))
                watch.saved = UnattendedSave(run, mark.entry.version, entry.version)


def open_day(workspace: Workspace, day_id: str, *, wanted: bool = True) -> None:
    """Put a saved day in the workspace. Raises InputError, and then the workspace is as it was."""
    entry, parts = DayStore().read(day_id)
    show_day(workspace, reopened(parts), entry, wanted=wanted)


def import_day(workspace: Workspace, content: bytes, source: str) -> None:
    """Add a day file as a new day, and open it. Its currency is taken over, unless one is chosen here."""
    name, day, currency = read_day_file(content, source)
    try:
        entry = DayStore().add(name, day)
    except StoreError:
        entry = None  # it can still be worked on, and the next save says what is wrong
    show_day(workspace, day, entry)
    units = saved_units()
    if currency and not units.currency:
        with suppress(InputError):
            save_units(replace(units, currency=currency))
    elif currency and currency != units.currency:
        differs = f"This day's amounts are in {currency}. They are shown here with {units.currency}, and not converted."
        note(workspace, notice=" ".join([*day.losses, differs]))


def show_day(workspace: Workspace, day: StoredDay, entry: Entry | None, *, wanted: bool = True) -> None:
    mark = Bookmark(entry, day, notice=" ".join(day.losses), zone=bookmark_of(workspace).zone)
    _take_up(workspace, day.work, mark)
    if wanted:
        choose(workspace)


def start_day(workspace: Workspace, work: DayWork) -> None:
    """A new day, which is saved once it is worked on."""
    _take_up(workspace, work, Bookmark(zone=bookmark_of(workspace).zone))


def start_with_fleet(workspace: Workspace, old: DayWork, *, with_orders: bool = False) -> None:
    """A new day with the old one's fleet. If orders have been carried over for it, their day is that day."""
    new = old.next_day(next_date(workspace))
    waiting, elsewhere = waiting_day(workspace, new)
    if waiting:
        open_day(workspace, waiting.id)
        _put_date(workspace, new.date)
    else:
        start_day(workspace, new)
        choose(workspace)
    if with_orders:
        tables = replace(new.tables, order_table=without_carried(old.tables).order_table)
        tables = with_carried(tables, carried_in(workspace.tables))
        workspace.do(lambda work: Change(replace(work, tables=tables)))
    notices = [f"Orders were carried over to another day of this date, “{entry.name}”." for entry in elsewhere]
    if back := [out.vehicle for out in still_out(old.tables, old.taken_out)]:
        notices.append(f"Taken out for one day, and now back in the fleet: {some_of(back)}.")
    note(workspace, notice=" ".join(notices))


def _take_up(workspace: Workspace, work: DayWork, mark: Bookmark) -> None:
    workspace.become(Workspace(work, PageNotes([mark])))


def keep_mine(workspace: Workspace) -> None:
    """After a clash: this tab's work replaces the other's, unless that has changed yet again."""
    mark, store = bookmark_of(workspace), DayStore()
    if not (mark.entry and mark.clashed_with):
        return
    day = stored(workspace.work, mark.day)
    try:
        entry = store.save(mark.clashed_with.id, day, over=mark.clashed_with.version)
    except ChangedElsewhere:
        note(workspace, clashed_with=store.entry(mark.clashed_with.id))
        raise
    note(workspace, entry=entry, day=day, clashed_with=None)
    store.delete(mark.entry.id, unless_changed_since=mark.entry.version)


def take_theirs(workspace: Workspace) -> None:
    """After a clash: drop this tab's version for the other's."""
    mark = bookmark_of(workspace)
    if mark.entry and mark.clashed_with:
        open_day(workspace, mark.clashed_with.id)
        DayStore().delete(mark.entry.id, unless_changed_since=mark.entry.version)
