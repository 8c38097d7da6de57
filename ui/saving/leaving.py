"""The one way from the open day to another. It asks first if that would lose something."""

from collections.abc import Callable

import streamlit as st

from solver.model import InputError
from ui.saving.bookmark import bookmark_of, note
from ui.saving.day_download import download_open_day
from ui.saving.save_and_open import has_unsaved_work, save_if_changed
from ui.shared.workspace import Workspace

Action = Callable[[Workspace], object]


def at_stake(workspace: Workspace) -> str:
    """What leaving the day would lose, after one more try to save it. Blank if nothing."""
    save_if_changed(workspace)
    if bookmark_of(workspace).trouble or has_unsaved_work(workspace):
        return "The open day has changes that could not be saved. Leaving it loses them."
    if workspace.run and not workspace.run.error:
        return "The open day's search has not been saved yet. Leaving the day stops it, and its plans are lost."
    return ""


def leave(workspace: Workspace, action: Action, then: Action | None = None) -> None:
    """`action` puts another day in the workspace, and `then` may lead to a page. Not for callbacks."""
    if warning := at_stake(workspace):
        _ask(workspace, warning, action, then)
    else:
        _enter(workspace, action, then)


def confirmed(label: str) -> bool:
    """A dialog's last row."""
    with st.container(horizontal=True):
        pressed = st.button(label, type="primary")
        if st.button("Cancel"):
            st.rerun()
    return pressed


@st.dialog("Leave the open day?")
def _ask(workspace: Workspace, warning: str, action: Action, then: Action | None) -> None:
    st.write(warning)
    if bookmark_of(workspace).trouble:
        download_open_day(workspace, "Download the day first", "leaving-day")
    if confirmed("Leave it"):
        _enter(workspace, action, then)


def _enter(workspace: Workspace, action: Action, then: Action | None) -> None:
    try:
        with st.spinner("Opening the day"):
            action(workspace)
    except InputError as error:
        note(workspace, notice=str(error))
    else:
        save_if_changed(workspace)
        if then:
            then(workspace)
    st.rerun()
