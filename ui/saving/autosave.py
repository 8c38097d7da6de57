"""What happens around every page so that no work is lost: `restore` before it, and `save` after it."""

import re
from dataclasses import replace
from datetime import timedelta, timezone
from urllib.parse import quote

import streamlit as st

from solver.model import InputError
from solver.store.database import DayStore, Entry, Gone, StoreError
from ui.saving.bookmark import Bookmark, bookmark_of, note
from ui.saving.notices import show_notices, show_status
from ui.saving.save_and_open import has_unsaved_work, open_day, own_version, save_if_changed
from ui.shared.browsers import DAY_PARAMETER
from ui.shared.workspace import Workspace

LAST_DAY_COOKIE = "fleetfront_day"


def restore(workspace: Workspace) -> None:
    """Bring back the day after a reload or a restart, and say whatever stands between the work and the store."""
    arriving = not st.session_state.get("day_restored")
    if arriving and workspace.notes.get(Bookmark) is None:
        _reopen(workspace)
    offset = st.context.timezone_offset
    note(workspace, zone=None if offset is None else timezone(-timedelta(minutes=offset)))
    # Callbacks and a finished search have changed the day by now, and the page may take a while to draw.
    save_if_changed(workspace)
    elsewhere = _changed_elsewhere(workspace)
    if elsewhere and arriving and not (workspace.run or has_unsaved_work(workspace)):
        _reopen(workspace, elsewhere.id)
        elsewhere = None
    st.session_state.day_restored = True
    st.session_state.day_shown = _shown(bookmark_of(workspace))
    _mark_address(bookmark_of(workspace).entry)
    show_status(workspace)
    show_notices(workspace, elsewhere)


def save(workspace: Workspace) -> None:
    """After the page, or a fragment that changes the day. It reruns the app if that leaves something new to say."""
    save_if_changed(workspace)
    if st.session_state.get("day_shown") != _shown(bookmark_of(workspace)):
        st.rerun()


def _shown(mark: Bookmark) -> tuple[object, ...]:
    return mark.entry and (mark.entry.id, mark.entry.name), mark.trouble, mark.clashed_with, mark.notice


def _reopen(workspace: Workspace, day_id: str = "") -> None:
    linked = day_id or st.query_params.get(DAY_PARAMETER, "")
    last = str(st.context.cookies.get(LAST_DAY_COOKIE, ""))
    if not (linked or re.fullmatch("[0-9a-f]+", last)):
        return
    try:
        with st.sidebar, st.spinner("Opening the day"):
            open_day(workspace, linked or last, wanted=False)
    except InputError as error:
        if linked or not isinstance(error, Gone):
            note(workspace, notice=f"The day could not be opened. {error}")


def _changed_elsewhere(workspace: Workspace) -> Entry | None:
    """The day as another tab has since saved it. A new name is simply taken over."""
    mark = bookmark_of(workspace)
    if mark.entry is None:
        return None
    try:
        now = DayStore().entry(mark.entry.id)
    except Gone:
        note(workspace, missing=True)
        return None
    except StoreError:
        return None  # told as soon as there is something to save
    note(workspace, entry=replace(mark.entry, name=now.name), missing=False)
    return now if now.version != own_version(workspace) else None


def _mark_address(entry: Entry | None) -> None:
    """The address brings this tab's day back; the cookie brings back the browser's last day at the bare address."""
    day_id = entry.id if entry else ""
    if st.query_params.get(DAY_PARAMETER, "") != day_id:
        if day_id:
            st.query_params[DAY_PARAMETER] = day_id
        else:
            del st.query_params[DAY_PARAMETER]
    cookie = f"{LAST_DAY_COOKIE}={quote(day_id)}; path=/; max-age=31536000; samesite=lax"
    with st.sidebar.container(key="unseen-day"):
        st.html(f'<script>document.cookie = "{cookie}"</script>', unsafe_allow_javascript=True)
        _redraw_on_reconnect()


@st.fragment(run_every=timedelta(days=1))
def _redraw_on_reconnect() -> None:
    """A browser that reconnects asks for a fresh page only if it has a timed fragment.

    Without one, the first edit after a restart would go to a table that the new server has never drawn, and be lost.
    """
