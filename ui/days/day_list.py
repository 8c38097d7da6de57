"""The list of saved days, and what can be done with each."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import streamlit as st

from solver.model import InputError
from solver.store.backups import backups_of
from solver.store.database import DELETED_KEPT_DAYS, DayStore
from solver.store.dates import date_text
from solver.store.day_file import SUFFIX, day_file
from solver.store.day_rows import MOST_NAME_LETTERS, Entry
from solver.store.errors import Damaged, StoreError
from solver.store.published import PublishedStore
from solver.store.stored_form import reopened
from solver.store.units import saved_units
from ui.days.deleted_days import deleted_days
from ui.days.rows import DAYS_A_PAGE, paged, show_row
from ui.saving.bookmark import bookmark_of
from ui.saving.day_download import day_file_button, download_open_day
from ui.saving.leaving import at_stake, confirmed, leave
from ui.saving.notices import attempt
from ui.saving.save_and_open import import_day, open_day, start_day, start_with_fleet
from ui.shared.navigation import go_to
from ui.shared.text import counted, money, plain
from ui.shared.workspace import Workspace


def day_list(workspace: Workspace) -> None:
    store = DayStore()
    try:
        entries, deleted, refusal = store.entries(), store.deleted(), ""
    except Damaged:
        entries, deleted, refusal = [], [], "The days cannot be listed until the store is restored."
    except StoreError as error:
        entries, deleted, refusal = [], [], str(error)
    sought = _toolbar(workspace, searchable=len(entries) > DAYS_A_PAGE).casefold()
    found = [entry for entry in entries if sought in f"{entry.name} {date_text(entry.date)} {entry.date}".casefold()]
    if refusal:
        st.error(plain(refusal), icon=":material/error:")
    elif found:
        for entry, row in paged(found, "saved"):
            with row:
                _row(workspace, entry)
    else:
        words = (
            "No day has that name or date."
            if entries
            else "No days yet. One is saved as soon as you change or solve it."
        )
        st.info(words, icon=":material/folder_open:")
    deleted_days(workspace, deleted)
    backups = backups_of(store.path)
    backed_up = f" The latest backup was made {bookmark_of(workspace).when(backups[0].made_at)}." if backups else ""
    st.caption(
        f"Everyone who can reach this server shares these days. They are kept in {plain(store.path)}.{backed_up}"
    )


def _toolbar(workspace: Workspace, searchable: bool) -> str:
    with st.container(horizontal=True, vertical_alignment="center"):
        about = "No orders yet, and the fleet, depot and settings of the day that is open."
        if st.button("New day, same fleet", icon=":material/add:", type="primary", help=about):
            leave(workspace, partial(start_with_fleet, old=workspace.work), _go_on)
        if st.button("Import a day file", icon=":material/upload:"):
            _import_dialog(workspace)
        if not searchable:
            return ""
        st.space("stretch")
        icon = ":material/search:"
        return st.text_input(
            "Find", placeholder="Find by name or date", label_visibility="collapsed", icon=icon, width=260
        )


def _row(workspace: Workspace, entry: Entry) -> None:
    mark = bookmark_of(workspace)
    is_open = bool(mark.entry and mark.entry.id == entry.id)
    plan = "no plan yet" if entry.cost is None else f"{counted(entry.routes or 0, 'route')}, cost {money(entry.cost)}"
    facts = date_text(entry.date), counted(entry.orders, "order"), plan, f"saved {mark.when(entry.saved_at)}"
    show_row(entry.name, facts, "Open here" if is_open else "")

    if st.button("Open", key=f"open-{entry.id}", icon=":material/folder_open:"):
        if is_open:
            _go_on(workspace)
        leave(workspace, partial(open_day, day_id=entry.id), _go_on)
    if st.button("Rename", key=f"rename-{entry.id}", icon=":material/edit:"):
        _rename_dialog(entry)
    if is_open:
        download_open_day(workspace, "Day file", f"file-{entry.id}")
    else:
        build = partial(_stored_file, DayStore(), entry.id)
        day_file_button("Day file", entry.name, build, f"file-{entry.id}")

    picked = st.menu_button("More", ["Copy", "New day with its fleet", "Delete"], key=f"more-{entry.id}")
    if picked == "Copy":
        attempt(workspace, partial(_copy, day_id=entry.id))
        st.rerun()
    elif picked == "Delete":
        _delete_dialog(workspace, entry, is_open)
    elif picked:
        leave(workspace, partial(_start_with_fleet_of, day_id=entry.id), _go_on)


def _stored_file(store: DayStore, day_id: str) -> bytes:
    entry, parts = store.read(day_id)
    return day_file(entry.name, parts, saved_units().currency)


def _copy(_: Workspace, day_id: str) -> None:
    DayStore().copy(day_id)


def _start_with_fleet_of(workspace: Workspace, day_id: str) -> None:
    _, parts = DayStore().read(day_id)
    start_with_fleet(workspace, reopened({name: parts[name] for name in parts.keys() - {"front", "edited"}}).work)


def _go_on(workspace: Workspace) -> None:
    go_to("plan" if workspace.plan else "orders")


@st.dialog("Rename the day")
def _rename_dialog(entry: Entry) -> None:
    with st.form("rename-day", border=False):
        name = st.text_input("Name", entry.name, max_chars=MOST_NAME_LETTERS)
        st.caption("The name also heads the driver sheets.")
        if st.form_submit_button("Save the name", type="primary") and _done(partial(DayStore().rename, entry.id, name)):
            st.rerun()


@st.dialog("Delete this day?")
def _delete_dialog(workspace: Workspace, entry: Entry, is_open: bool) -> None:
    st.write(
        f"“{plain(entry.name)}” will be deleted for everyone who uses this server. "
        f"It can be brought back from this page for {DELETED_KEPT_DAYS} days."
    )
    if _has_good_links(entry):
        st.warning("This day is published. Its drivers' and customers' links stop working at once.")
    if is_open and (warning := at_stake(workspace)):
        st.warning(warning)
    if confirmed("Delete the day") and _done(partial(DayStore().delete, entry.id)):
        if is_open:
            start_day(workspace, Workspace.on_sample().work)
        st.rerun()


def _has_good_links(entry: Entry) -> bool:
    with suppress(StoreError):
        return (day := PublishedStore().day(entry.id)) is not None and not day.has_expired()
    return False


@st.dialog("Import a day file")
def _import_dialog(workspace: Workspace) -> None:
    st.caption("A day file comes from the Day file button, here or on another machine. It arrives as a new day.")
    if warning := at_stake(workspace):
        st.warning(warning)
        if not st.checkbox("Leave it all the same"):
            return
    upload = st.file_uploader("Day file", type=SUFFIX, label_visibility="collapsed")
    if upload and _done(partial(import_day, workspace, upload.getvalue(), upload.name)):
        _go_on(workspace)


def _done(step: Callable[[], object]) -> bool:
    try:
        step()
    except InputError as error:
        st.error(plain(error))
        return False
    return True
