"""Saving and opening a workspace's day. Nothing here calls Streamlit, which can cut a script short at any call."""

import logging
import time
from contextlib import suppress
from dataclasses import fields, replace
from threading import RLock, Thread

from solver.inputs.tables import DayTables, Table
from solver.model import InputError
from solver.store.database import MOST_NAME_LETTERS, ChangedElsewhere, DayStore, Entry, Gone, StoreError
from solver.store.day_file import read_day_file
from solver.store.stored_form import StoredDay, reopened, stored
from solver.store.units import save_units, saved_units
from solver.store.work import DayWork
from solver.travel.source import fetch_shapes
from ui.saving.bookmark import Bookmark, SearchWatch, UnattendedSave, bookmark_of, note
from ui.shared.notes import PageNotes
from ui.shared.runs import Run
from ui.shared.samples import SAMPLE_DAYS, sample_tables
from ui.shared.workspace import Workspace

GRACE_S = 3.0  # for an open tab to collect its own search
_saving = RLock()  # a tab and the watch on its search must not save at once


def save_if_changed(workspace: Workspace) -> None:
    """Save the day if it has changed. What goes wrong is noted in the bookmark, and the next call tries again."""
    mark = bookmark_of(workspace)
    if has_unsaved_work(workspace):
        if workspace.edited and not (mark.day and mark.day.work.edited is workspace.edited):
            fetch_shapes(workspace.edited.problem.travel, [workspace.edited.plan])
        try:
            with _saving:
                _write(workspace, stored(workspace, mark.day))
        except InputError as error:
            note(workspace, trouble=str(error))
        except ValueError:
            # Raised on, it would stand in the way of every page, and so of fixing the day.
            logging.getLogger(__name__).exception("A day could not be saved")
            note(workspace, trouble="The day holds a value that cannot be stored, most likely in the last change.")
    elif mark.trouble:
        note(workspace, trouble="")
    _watch_search(workspace)


def has_unsaved_work(workspace: Workspace) -> bool:
    mark = bookmark_of(workspace)
    if mark.entry and mark.day:
        return not mark.day.holds(workspace)
    untouched = (DayTables(), *map(sample_tables, SAMPLE_DAYS))
    return bool(mark.wanted or workspace.run or workspace.plan or workspace.tables not in untouched)


def own_version(workspace: Workspace) -> str:
    """The version in the store that this tab's work follows from."""
    mark = bookmark_of(workspace)
    version = mark.entry.version if mark.entry else ""
    saved = mark.watch.saved
    if saved and saved.before == version and (workspace.run is saved.run or workspace.solved is saved.run.solved):
        return saved.after
    return version


def _write(workspace: Workspace, day: StoredDay) -> None:
    mark, store = bookmark_of(workspace), DayStore()
    if mark.entry is None:
        today = mark.local()
        entry = store.add(f"Planned {today:%a} {today.day} {today:%b %Y}", day)
    else:
        try:
            entry = store.save(mark.entry.id, day, over=own_version(workspace))
        except Gone:
            entry = store.add(mark.entry.name, day)
            note(workspace, notice="This day had been deleted in another tab. Your change has saved it again.")
        except ChangedElsewhere:
            theirs, suffix = store.entry(mark.entry.id), " (second version)"
            entry = store.add(theirs.name[: MOST_NAME_LETTERS - len(suffix)] + suffix, day)
            note(workspace, clashed_with=theirs)
    note(workspace, entry=entry, day=day, trouble="", missing=False)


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
                entry = store.save(mark.entry.id, stored(workspace, mark.day), over=own_version(workspace))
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
    mark = Bookmark(entry, day, notice=" ".join(day.losses), wanted=wanted, zone=bookmark_of(workspace).zone)
    work = {each.name: getattr(day.work, each.name) for each in fields(DayWork)}
    workspace.become(Workspace(**work, notes=PageNotes([mark])))


def start_with_fleet(workspace: Workspace, old: DayWork) -> None:
    """A new day with no orders, and the old one's fleet, depots, rush hours, settings and source of travel."""
    tables = replace(old.tables, order_table=Table())
    mark = Bookmark(wanted=True, zone=bookmark_of(workspace).zone)
    new = Workspace(tables, old.settings, old.time_measure, old.travel, notes=PageNotes([mark]))
    workspace.become(replace(new, margin_min=old.margin_min, spread=old.spread))


def keep_mine(workspace: Workspace) -> None:
    """After a clash: this tab's work replaces the other's, unless that has changed yet again."""
    mark, store = bookmark_of(workspace), DayStore()
    if not (mark.entry and mark.clashed_with):
        return
    day = stored(workspace, mark.day)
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
