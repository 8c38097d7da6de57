"""Giving the planner a command from a page, saying what came of it, and Undo."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Concatenate

import streamlit as st

from solver.model import InputError
from solver.planner.planner import Arguments, Change
from solver.planner.updating import keep_up
from solver.store.work import DayWork
from ui.shared.text import plain
from ui.shared.workspace import Workspace

_REFUSAL = "refusal"


@dataclass(frozen=True)
class _Behind:
    """This work could not be brought up to date. Trying again at every click might wait for a road server."""

    work: DayWork


def step(
    workspace: Workspace,
    command: Callable[Concatenate[DayWork, Arguments], Change],
    *args: Arguments.args,
    **kwargs: Arguments.kwargs,
) -> None:
    """If it is refused, nothing has changed, and `refusal_notice` says why."""
    try:
        workspace.do(command, *args, **kwargs)
    except InputError as error:
        refuse(str(error))


def refuse(why: str) -> None:
    st.session_state[_REFUSAL] = why


def was_refused() -> bool:
    """Since the page was last drawn, as when a typed time was no time."""
    return _REFUSAL in st.session_state


def refusal_notice() -> None:
    if refusal := st.session_state.pop(_REFUSAL, ""):
        st.error(f"**Nothing was changed.** {plain(refusal)}", icon=":material/block:")


def refusal_toast() -> None:
    """For a view that is redrawn unasked, where a notice would be gone before it is read."""
    if refusal := st.session_state.pop(_REFUSAL, ""):
        st.toast(f"**Nothing was changed.** {plain(refusal)}", icon=":material/block:", duration="infinite")


def catch_up(workspace: Workspace) -> None:
    """Before a plan is shown. If it cannot follow the tables, the page says that it is out of date."""
    behind = workspace.notes.get(_Behind)
    if behind is None or behind.work is not workspace.work:
        try:
            workspace.do(keep_up)
        except InputError:
            workspace.notes.put(_Behind(workspace.work))


def undo_buttons(workspace: Workspace, suits: Callable[[DayWork], bool], key: str, *, always: bool = True) -> None:
    """`suits` tells the states that this page can go to."""
    history = workspace.history
    moves = (
        ("Undo", history.to_undo, history.undone(), workspace.undo),
        ("Redo", history.to_redo, history.redone(), workspace.redo),
    )
    for label, words, reached, move in moves:
        possible = words is not None and suits(reached.present)
        if possible or always:
            about = f"{label}: {plain(words)}" if possible else None
            st.button(label, f"{key}-{label}", about, move, icon=f":material/{label.lower()}:", disabled=not possible)
