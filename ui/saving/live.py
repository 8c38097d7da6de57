"""The open day and its publication: taking in what drivers report, and publishing. Nothing here calls Streamlit."""

from solver.model import InputError
from solver.planner.live import following, publishing
from solver.planner.live.live_day import LiveDay
from solver.store.published import PublishedDay, PublishedStore
from ui.saving.bookmark import bookmark_of, choose, note
from ui.saving.save_and_open import has_unsaved_work, open_day, save_if_changed
from ui.shared.followed import note_followed_day
from ui.shared.workspace import Workspace


def published_day(workspace: Workspace) -> PublishedDay | None:
    entry = bookmark_of(workspace).entry
    return PublishedStore().day(entry.id) if entry else None


def follow_the_day(workspace: Workspace) -> LiveDay | None:
    """Bring the draft up to date, and give the day that it follows. None unless it is published. Raises InputError.

    That is no change to save. The taps are in a store of their own, and two tabs that both saved them would clash.
    """
    if (day := published_day(workspace)) is None:
        note_followed_day(workspace, None)
        return None
    live = following.live_for(PublishedStore(), day.id, workspace.work)
    note_followed_day(workspace, live)
    was_saved = not has_unsaved_work(workspace)
    workspace.do(following.follow, live)
    if was_saved:
        note(workspace, followed=workspace.work)
    return live


def load_newer_version(workspace: Workspace) -> None:
    """Take up what another tab has saved, unless that would lose work. Raises InputError."""
    save_if_changed(workspace)
    newer = bookmark_of(workspace).newer
    if newer and not (workspace.run or has_unsaved_work(workspace)):
        open_day(workspace, newer.id)


def publish_shown_plan(workspace: Workspace, zone: str = "") -> None:
    """Raises InputError, and then drivers have what they had."""
    choose(workspace)
    save_if_changed(workspace)
    mark = bookmark_of(workspace)
    if mark.newer:
        raise InputError("This day has been changed in another tab. Look at its latest version, and then publish.")
    if mark.clashed_with:
        raise InputError("This day has been changed in another tab. Choose which version to keep, and then publish.")
    if mark.entry is None or mark.deleted:
        raise InputError(f"A day must be saved before it is published. {mark.trouble}".strip())
    workspace.do(publishing.publish, PublishedStore(), mark.entry.id, mark.entry.name, zone)
    save_if_changed(workspace)
