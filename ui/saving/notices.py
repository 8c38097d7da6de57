"""The day's name in the sidebar, and the notices above a page when saving needs the user."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import streamlit as st

from solver.files.names import file_stem
from solver.model import InputError
from solver.store.database import Entry
from solver.store.day_file import SUFFIX, day_file
from solver.store.stored_form import stored
from solver.store.units import saved_units
from ui.saving.bookmark import bookmark_of, note
from ui.saving.save_and_open import keep_mine, open_day, start_with_fleet, take_theirs
from ui.shared.text import markup, plain
from ui.shared.workspace import Workspace

OLD_AFTER_S = 8 * 3600  # a day left alone for this long is likely yesterday's
_STYLE = Path(__file__).with_name("style.css")


def show_status(workspace: Workspace) -> None:
    mark = bookmark_of(workspace)
    if mark.trouble or mark.missing:
        look, state = "unsaved", "Not saved"
    else:
        look, state = ("saved", "All changes saved") if mark.entry else ("", "Saved once you change or solve it")
    name = markup(mark.entry.name if mark.entry else "New day")
    st.html(_STYLE)
    st.sidebar.html(f'<div class="day-status {look}"><b>{name}</b><span>{state}</span></div>')


def show_notices(workspace: Workspace, elsewhere: Entry | None) -> None:
    """`elsewhere` is the day as another tab has since saved it."""
    mark = bookmark_of(workspace)
    # One container, there even when empty, so that a notice coming or going does not rebuild the page below it.
    with st.container(key="day-notices"):
        if mark.trouble:
            _not_saved(workspace)
        elif mark.clashed_with and mark.entry:
            _clash(workspace, mark.entry, mark.clashed_with)
        elif mark.missing:
            with _notice("missing", "**This day was deleted in another tab.** Any change here saves it again."):
                st.button("Save it again", on_click=note, args=(workspace,), kwargs={"day": None, "wanted": True})
        elif elsewhere:
            words = f"**This day was changed in another tab** {mark.when(elsewhere.saved_at)}. This is the older one."
            with _notice("behind", words):
                _action("Load the latest", workspace, partial(open_day, day_id=elsewhere.id))
        elif mark.entry and not mark.wanted and time.time() - mark.entry.saved_at > OLD_AFTER_S:
            words = f"This is **{plain(mark.entry.name)}**, last changed {mark.when(mark.entry.saved_at)}."
            with _notice("old", words):
                _action("New day, same fleet", workspace, partial(start_with_fleet, old=workspace))
                _action("Go on with this day", workspace, partial(note, wanted=True))
        if mark.notice:
            with _notice("told", plain(mark.notice)):
                _action("Dismiss", workspace, partial(note, notice=""))


def download_open_day(workspace: Workspace, label: str, key: str) -> None:
    """The day as it is on screen, saved or not."""
    mark, snapshot = bookmark_of(workspace), workspace.copy()
    name = mark.entry.name if mark.entry else "Unsaved day"
    currency = saved_units().currency
    day_file_button(label, name, lambda: day_file(name, stored(snapshot, mark.day).parts, currency), key)


def day_file_button(label: str, name: str, build: Callable[[], bytes], key: str) -> None:
    file_name, icon = file_stem(name, "day") + SUFFIX, ":material/download:"
    st.download_button(label, build, file_name, "application/octet-stream", key, on_click="ignore", icon=icon)


def attempt(workspace: Workspace, action: Callable[[Workspace], None]) -> None:
    """As a button's callback. A refusal becomes a notice."""
    try:
        note(workspace, notice="")
        action(workspace)
    except InputError as error:
        note(workspace, notice=str(error))


def _not_saved(workspace: Workspace) -> None:
    cause = plain(bookmark_of(workspace).trouble)
    with _notice("unsaved", f"**Your changes are not saved.** {cause} Your work is still here, and you can go on."):
        st.button("Try again")
        download_open_day(workspace, "Download the day", "rescue-day")


def _clash(workspace: Workspace, mine: Entry, theirs: Entry) -> None:
    words = (
        f"**Another tab changed this day** {bookmark_of(workspace).when(theirs.saved_at)}. "
        f"Nothing is lost: this tab's work is saved as “{plain(mine.name)}”."
    )
    with _notice("clash", words):
        _action("Keep both", workspace, partial(note, clashed_with=None))
        _action("Keep only this one", workspace, keep_mine)
        _action("Keep only the other", workspace, take_theirs)


def _action(label: str, workspace: Workspace, action: Callable[[Workspace], None]) -> None:
    st.button(label, on_click=attempt, args=(workspace, action))


@contextmanager
def _notice(kind: str, words: str) -> Iterator[None]:
    with st.container(key=f"day-notice-{kind}", horizontal=True, vertical_alignment="center"):
        st.markdown(words, width="stretch")
        yield
