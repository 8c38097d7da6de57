"""The list of saved days, and what can be done with each."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from solver.model import InputError
from solver.store.database import MOST_NAME_LETTERS, DayStore, Entry, StoreError
from solver.store.day_file import SUFFIX, day_file
from solver.store.stored_form import reopened
from solver.store.units import saved_units
from ui.saving.bookmark import bookmark_of, note
from ui.saving.notices import attempt, day_file_button, download_open_day
from ui.saving.save_and_open import import_day, open_day, save_if_changed, start_with_fleet
from ui.shared.navigation import go_to
from ui.shared.text import counted, markup, money, plain
from ui.shared.workspace import Workspace

DAYS_A_PAGE = 10
_AT_STAKE = "The open day has changes that could not be saved. Leaving it loses them."
Action = Callable[[Workspace], None]


def day_list(workspace: Workspace) -> None:
    store = DayStore()
    try:
        entries, refusal = store.entries(), ""
    except StoreError as error:
        entries, refusal = [], str(error)
    sought = _toolbar(workspace, searchable=len(entries) > DAYS_A_PAGE).casefold()
    found = [entry for entry in entries if sought in entry.name.casefold()]
    if refusal:
        st.error(plain(refusal), icon=":material/error:")
    elif found:
        _rows(workspace, found)
    else:
        words = (
            "No day has that in its name."
            if entries
            else "No days yet. One is saved as soon as you change or solve it."
        )
        st.info(words, icon=":material/folder_open:")
    st.caption(f"Everyone who can reach this server shares these days. They are kept in {plain(store.path)}.")


def _toolbar(workspace: Workspace, searchable: bool) -> str:
    with st.container(horizontal=True, vertical_alignment="center"):
        about = "No orders yet, and the fleet, depot and settings of the day that is open."
        if st.button("New day, same fleet", icon=":material/add:", type="primary", help=about):
            _switch(workspace, partial(start_with_fleet, old=workspace))
        if st.button("Import a day file", icon=":material/upload:"):
            _import_dialog(workspace)
        if not searchable:
            return ""
        st.space("stretch")
        icon = ":material/search:"
        return st.text_input("Find", placeholder="Find by name", label_visibility="collapsed", icon=icon, width=260)


def _rows(workspace: Workspace, entries: Sequence[Entry]) -> None:
    rows = st.container(gap="xsmall")
    pages = -(-len(entries) // DAYS_A_PAGE)
    first = (st.pagination(pages) - 1) * DAYS_A_PAGE if pages > 1 else 0
    with rows:
        for entry in entries[first : first + DAYS_A_PAGE]:
            with st.container(border=True, horizontal=True, vertical_alignment="center", key=f"saved-day-{entry.id}"):
                _row(workspace, entry)


def _row(workspace: Workspace, entry: Entry) -> None:
    mark = bookmark_of(workspace)
    is_open = bool(mark.entry and mark.entry.id == entry.id)
    plan = "no plan yet" if entry.cost is None else f"{counted(entry.routes or 0, 'route')}, cost {money(entry.cost)}"
    facts = f"{counted(entry.orders, 'order')} · {plan} · saved {mark.when(entry.saved_at)}"
    badge = "<em>Open here</em>" if is_open else ""
    st.html(f'<div class="day-row"><b>{markup(entry.name)}{badge}</b><span>{facts}</span></div>', width="stretch")

    if st.button("Open", key=f"open-{entry.id}", icon=":material/folder_open:"):
        if is_open:
            _go_on(workspace)
        _switch(workspace, partial(open_day, day_id=entry.id))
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
        _switch(workspace, partial(_start_with_fleet_of, day_id=entry.id))


def _stored_file(store: DayStore, day_id: str) -> bytes:
    entry, parts = store.read(day_id)
    return day_file(entry.name, parts, saved_units().currency)


def _copy(_: Workspace, day_id: str) -> None:
    DayStore().copy(day_id)


def _start_with_fleet_of(workspace: Workspace, day_id: str) -> None:
    _, parts = DayStore().read(day_id)
    start_with_fleet(workspace, reopened({name: parts[name] for name in parts.keys() - {"front", "edited"}}).work)


def _switch(workspace: Workspace, action: Action) -> None:
    """Leave the open day for another, asking first if that would lose something."""
    if bookmark_of(workspace).trouble:
        _leave_dialog(workspace, action)
    else:
        _enter(workspace, action)


def _enter(workspace: Workspace, action: Action) -> None:
    try:
        with st.spinner("Opening the day"):
            action(workspace)
    except InputError as error:
        note(workspace, notice=str(error))
        st.rerun()
    save_if_changed(workspace)
    _go_on(workspace)


def _go_on(workspace: Workspace) -> None:
    go_to("plan" if workspace.plan else "orders")


@st.dialog("Leave the open day?")
def _leave_dialog(workspace: Workspace, action: Action) -> None:
    st.write(_AT_STAKE)
    if _confirmed("Leave it"):
        _enter(workspace, action)


@st.dialog("Rename the day")
def _rename_dialog(entry: Entry) -> None:
    with st.form("rename-day", border=False):
        name = st.text_input("Name", entry.name, max_chars=MOST_NAME_LETTERS)
        st.caption("The name also heads the driver sheets.")
        if st.form_submit_button("Save the name", type="primary") and _done(partial(DayStore().rename, entry.id, name)):
            st.rerun()


@st.dialog("Delete this day?")
def _delete_dialog(workspace: Workspace, entry: Entry, is_open: bool) -> None:
    st.write(f"“{plain(entry.name)}” and its plans will be gone for everyone who uses this server. There is no undo.")
    if _confirmed("Delete the day") and _done(partial(DayStore().delete, entry.id)):
        if is_open:
            workspace.become(Workspace.on_sample())
        st.rerun()


@st.dialog("Import a day file")
def _import_dialog(workspace: Workspace) -> None:
    st.caption("A day file comes from the Day file button, here or on another machine. It arrives as a new day.")
    if bookmark_of(workspace).trouble:
        st.warning(_AT_STAKE)
    upload = st.file_uploader("Day file", type=SUFFIX, label_visibility="collapsed")
    if upload and _done(partial(import_day, workspace, upload.getvalue(), upload.name)):
        _go_on(workspace)


def _confirmed(label: str) -> bool:
    with st.container(horizontal=True):
        confirmed = st.button(label, type="primary")
        if st.button("Cancel"):
            st.rerun()
    return confirmed


def _done(step: Callable[[], object]) -> bool:
    try:
        step()
    except InputError as error:
        st.error(plain(error))
        return False
    return True
