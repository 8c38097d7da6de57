"""What happens around every page so that no work is lost: `restore` before it, and `save` after it."""

import re
import time
from datetime import timedelta, timezone
from urllib.parse import quote

import streamlit as st

from solver.model import InputError
from solver.server.running import ensure_running_if_needed
from solver.store.database import DayStore
from solver.store.errors import Damaged, Gone
from ui.saving.bookmark import Bookmark, bookmark_of, note
from ui.saving.housekeeping import backup_trouble, keep_house, note_damage, start_timer
from ui.saving.live import follow_the_day
from ui.saving.notices import last_day_button, show_notices
from ui.saving.old_day import is_old
from ui.saving.save_and_open import has_unsaved_work, open_day, save_if_changed
from ui.saving.status import ASK_BEFORE_CLOSING, STYLE, date_field, show_status, state_of
from ui.shared.browsers import DAY_PARAMETER, still_open
from ui.shared.followed import followed_day
from ui.shared.text import plain
from ui.shared.workspace import Workspace

LAST_DAY_COOKIE = "fleetfront_day"
LOOK_EVERY_S = 10  # at the store, while nobody clicks
_LEFT_ALONE_S = 30 * 60


def restore(workspace: Workspace) -> None:
    """Bring back the day after a reload or a restart, and say whatever stands between the work and the store."""
    arriving = not st.session_state.get("day_restored")
    if arriving and workspace.notes.get(Bookmark) is None:
        _reopen(workspace)
    offset = st.context.timezone_offset
    note(workspace, zone=None if offset is None else timezone(-timedelta(minutes=offset)))
    # Callbacks and a finished search have changed the day by now, and the page may take a while to draw.
    _save_and_back_up(workspace)
    mark = bookmark_of(workspace)
    # The older version of a published day would pass for a draft that undoes what the other tab has published.
    due = mark.newer.id if mark.newer and (arriving or followed_day(workspace)) else mark.awaited
    if due and not (mark.damage or workspace.run or has_unsaved_work(workspace)):
        _reopen(workspace, due)
        note(workspace, notice=" ".join(dict.fromkeys(filter(None, [mark.notice, bookmark_of(workspace).notice]))))
        save_if_changed(workspace)
    try:
        follow_the_day(workspace)
    except Damaged as damage:
        note_damage(DayStore(), damage)
    except InputError as error:
        st.warning(
            f"**The plan that you edit lacks the latest reports.** {plain(error)}", icon=":material/phonelink_off:"
        )
    if st.context.url is not None:  # a real server, which AppTest is not
        start_timer(DayStore().path.parent)
        ensure_running_if_needed()
    st.session_state.day_restored = True
    st.session_state.day_drawn_at = time.time()
    st.session_state.day_shown = _status(workspace), _notices(workspace)
    _mark_address(bookmark_of(workspace))
    st.html(STYLE)
    with st.sidebar.container(key="open-day", gap="xsmall"):
        st.session_state.day_just_saved = True
        _live_status(workspace)
        date_field(workspace)
        last_day_button(workspace)
    show_notices(workspace)


def save(workspace: Workspace) -> None:
    """After the page, or a fragment that changes the day. It reruns the app if that leaves something new to say."""
    _save_and_back_up(workspace)
    if st.session_state.get("day_shown") != (_status(workspace), _notices(workspace)):
        st.rerun()


def _save_and_back_up(workspace: Workspace) -> None:
    save_if_changed(workspace)
    keep_house(DayStore())


def _status(workspace: Workspace) -> tuple[object, ...]:
    entry = bookmark_of(workspace).entry
    return entry and (entry.id, entry.name), state_of(workspace)


def _notices(workspace: Workspace) -> tuple[object, ...]:
    mark = bookmark_of(workspace)
    troubles = mark.trouble, mark.damage, backup_trouble(DayStore())
    return *troubles, mark.deleted, bool(mark.newer), mark.clashed_with, mark.notice, is_old(workspace)


@st.fragment(run_every=LOOK_EVERY_S)
def _live_status(workspace: Workspace) -> None:
    """The store can change with no click here, and a dialog or a page that failed can leave a change unsaved.

    A timed fragment also makes a browser that reconnects ask for a fresh page. Without one, the first edit after a
    restart would go to a table that the new server has never drawn, and be lost.
    """
    if not st.session_state.pop("day_just_saved", False):
        save_if_changed(workspace)
        still_open(workspace)
    show_status(workspace)
    # Redrawing the whole page unasked would close a dialog under the user's hands.
    if st.session_state.day_shown[1] != _notices(workspace):
        left_overnight = is_old(workspace) and time.time() - st.session_state.day_drawn_at > _LEFT_ALONE_S
        if left_overnight or st.button("Show what happened"):
            st.rerun()


def _reopen(workspace: Workspace, day_id: str = "") -> None:
    linked = day_id or st.query_params.get(DAY_PARAMETER, "")
    last = str(st.context.cookies.get(LAST_DAY_COOKIE, ""))
    if not (linked or re.fullmatch("[0-9a-f]+", last)):
        return
    try:
        with st.sidebar, st.spinner("Opening the day"):
            open_day(workspace, linked or last, wanted=False)
    except Damaged:
        note(workspace, awaited=linked or last)
    except InputError as error:
        note(workspace, awaited="")
        if linked or not isinstance(error, Gone):
            note(workspace, notice=f"The day could not be opened. {error}")


def _mark_address(mark: Bookmark) -> None:
    """The address brings this tab's day back; the cookie brings back the browser's last day at the bare address."""
    day_id = mark.entry.id if mark.entry else mark.awaited
    if st.query_params.get(DAY_PARAMETER, "") != day_id:
        if day_id:
            st.query_params[DAY_PARAMETER] = day_id
        else:
            del st.query_params[DAY_PARAMETER]
    cookie = f"{LAST_DAY_COOKIE}={quote(day_id)}; path=/; max-age=31536000; samesite=lax"
    with st.sidebar.container(key="unseen-day"):
        script = f'document.cookie = "{cookie}"; {ASK_BEFORE_CLOSING}'
        st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
