"""What stands under the Adjust page's title."""

from solver.model.clock import clock_label
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace


def status_line(workspace: Workspace) -> str:
    """The last step and what gave way to it, any broken rules, the present time and the locks."""
    terms, history = workspace.terms, workspace.history
    last_step = history.to_undo if history.undone().present.plan else None
    first = f"{plain(last_step)}." if last_step else "Drag stops, lock routes, and record what happens."
    notes = "".join(f" :orange[{plain(note)}]" for note in workspace.last_notes[:3])
    faults = len(workspace.plan.faults) if workspace.plan else 0
    broken = f" :red[**The plan breaks {counted(faults, 'rule')}** (see below).]" if faults else ""
    now = f" :material/schedule: It is {clock_label(terms.now_min)}." if terms.now_min else ""
    locks = f" :material/lock: {counted(len(terms.locks), 'vehicle')} locked." if terms.locks else ""
    return first + notes + broken + now + locks
