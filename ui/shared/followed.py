"""The published day that a tab's draft last followed."""

from typing import NamedTuple

from solver.planner.live.following import has_draft
from solver.planner.live.live_day import LiveDay, clock_min
from ui.shared.workspace import Workspace


class _Followed(NamedTuple):
    live: LiveDay | None


def note_followed_day(workspace: Workspace, live: LiveDay | None) -> None:
    workspace.notes.put(_Followed(live))


def followed_day(workspace: Workspace) -> LiveDay | None:
    """As of the user's last click. None unless the open day is published."""
    followed = workspace.notes.get(_Followed)
    return followed.live if followed else None


def is_draft(workspace: Workspace) -> bool:
    """Whether the open day is published, and drivers have another plan than the one that is shown."""
    live = followed_day(workspace)
    return live is not None and has_draft(workspace.work, live)


def real_time(workspace: Workspace) -> float:
    """The minute on the open day's own clock. 0 unless it is published and its date has come."""
    live = followed_day(workspace)
    return clock_min(live.day) if live else 0.0
