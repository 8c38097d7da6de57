"""Every change on the Adjust page is a step that can be undone. So is whatever other pages did in between."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace

import streamlit as st

from solver.dispatch.history import History
from solver.inputs.tables import DayTables
from solver.model import InputError, Lock, Plan
from solver.model.clock import clock_label
from ui.shared.runs import Run
from ui.shared.text import counted, plain
from ui.shared.workspace import Edited, Solved, Workspace

_REFUSAL = "adjust-refusal"
_CHOSE = "Chose another plan"
_REPLACED = "Replaced the edited plan"


@dataclass(frozen=True, eq=False)
class Work:
    """The fields of a workspace that a step may change."""

    tables: DayTables
    solved: Solved | None
    chosen: int
    edited: Edited | None
    edited_aside: bool
    locks: tuple[Lock, ...]
    now_min: float

    @classmethod
    def of(cls, workspace: Workspace) -> "Work":
        return cls(*(getattr(workspace, each.name) for each in fields(cls)))

    def restore(self, workspace: Workspace) -> None:
        for each in fields(self):
            setattr(workspace, each.name, getattr(self, each.name))


@dataclass(frozen=True)
class State:
    work: Work
    before: Plan | None = None  # the plan that changes are listed against
    in_use: bool = False  # drivers may have that plan, so it counts for every plan of the front too


@dataclass(frozen=True)
class Notes:
    history: History[State]
    run: Run | None = None  # the search that this page started


def _notes(workspace: Workspace) -> Notes:
    return workspace.notes.get(Notes) or Notes(History((("", State(Work.of(workspace))),)))


def history_of(workspace: Workspace) -> History[State]:
    """Brought up to date with what other pages have done."""
    now = Work.of(workspace)
    notes = _notes(workspace)
    state = notes.history.present
    if words := _done_elsewhere(state.work, now):
        history, started_here = notes.history, notes.run is not None and notes.run.solved is now.solved
        replaced_plans = words == _REPLACED or (state.work.solved is not None and now.solved is not state.work.solved)
        if now.solved is state.work.solved:
            state = replace(state, work=now)
        else:
            state = State(now, _before(state), in_use=True) if started_here or now.locks else State(now)
        # Browsing the front, and all that comes before the first step, would only bury the steps worth undoing.
        browsing = words == history.to_undo == _CHOSE or (len(history.steps) == 1 and not replaced_plans)
        notes = replace(notes, history=history.amended(state) if browsing else history.after(words, state))
    workspace.notes.put(notes)
    return notes.history


def _done_elsewhere(then: Work, now: Work) -> str:
    if now.solved is not then.solved:
        return "Searched for new plans"
    if now.tables != then.tables:
        return "Changed the tables"
    if then.edited and now.edited and now.edited is not then.edited:
        return _REPLACED
    if now.edited is not then.edited or (now.chosen, now.edited_aside) != (then.chosen, then.edited_aside):
        return _CHOSE
    if now.now_min != then.now_min:
        return "Changed the present time"
    return "Changed the locks" if now.locks != then.locks else ""


def plan_before(workspace: Workspace) -> Plan | None:
    """The plan that the chosen one came from, or that the drivers were last told of."""
    return _before(history_of(workspace).present)


def _before(state: State) -> Plan | None:
    work = state.work
    if state.before and (state.in_use or (work.edited and not work.edited_aside)):
        return state.before
    return work.solved.result.plans[work.chosen] if work.solved else None


@contextmanager
def step(workspace: Workspace, words: str, told: bool = False) -> Iterator[None]:
    """Change the workspace inside this. On an InputError nothing has changed, and the page shows why.

    With `told`, later changes are listed against the plan as it is after this step.
    """
    history = history_of(workspace)
    state = history.present
    try:
        yield
    except InputError as error:
        state.work.restore(workspace)
        refuse(str(error))
        return
    after = State(Work.of(workspace), workspace.plan if told else _before(state), told or state.in_use)
    workspace.notes.put(replace(_notes(workspace), history=history.after(words, after)))


def edit_plan(workspace: Workspace, words: str, edit: Callable[..., Plan], *arguments: object) -> None:
    """Apply one of the edits in `solver.dispatch` to the chosen plan."""
    with step(workspace, words):
        if workspace.problem:
            workspace.edit(edit(workspace.under_locks(workspace.problem), workspace.plan, *arguments))


def status_line(workspace: Workspace) -> str:
    """The last step, any broken rules, the present time and the locks, to stand under the title."""
    last_step = history_of(workspace).to_undo
    locks = f" :material/lock: {counted(len(workspace.locks), 'vehicle')} locked." if workspace.locks else ""
    now = f" :material/schedule: It is {clock_label(workspace.now_min)}." if workspace.now_min else ""
    faults = len(workspace.plan.faults) if workspace.plan else 0
    broken = f" :red[**The plan breaks {counted(faults, 'rule')}** (see below).]" if faults else ""
    first = f"{plain(last_step)}." if last_step else "Drag stops, lock routes and take late changes."
    return first + broken + now + locks


def note_search(workspace: Workspace) -> None:
    """The search just started goes on from the chosen plan, so its plans are compared with that one."""
    workspace.notes.put(replace(_notes(workspace), run=workspace.run))


def undo_buttons(workspace: Workspace) -> None:
    history = history_of(workspace)

    def go(move: Callable[[History[State]], History[State]]) -> None:
        reached = move(history_of(workspace))
        reached.present.work.restore(workspace)
        workspace.notes.put(replace(_notes(workspace), history=reached))

    for label, words, move in (("Undo", history.to_undo, History.undone), ("Redo", history.to_redo, History.redone)):
        about = words and f"{label}: {plain(words)}"
        icon = f":material/{label.lower()}:"
        st.button(label, f"adjust-{label}", about, go, (move,), icon=icon, disabled=words is None)


def refuse(why: str) -> None:
    st.session_state[_REFUSAL] = why


def refusal_notice() -> None:
    if refusal := st.session_state.pop(_REFUSAL, ""):
        st.error(f"**Nothing was changed.** {plain(refusal)}", icon=":material/block:")
