"""What a tab knows about its day in the store."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta, tzinfo
from typing import Any, NamedTuple

from solver.store.day_rows import Entry
from solver.store.stored_form import StoredDay
from solver.store.work import DayWork
from ui.shared.runs import Run
from ui.shared.workspace import Workspace


class UnattendedSave(NamedTuple):
    """The day's versions around the saving of a search that no tab collected."""

    run: Run
    before: str
    after: str


@dataclass
class SearchWatch:
    """Shared by a tab and its reloads, so that a search which ends with no tab open is saved all the same."""

    run: Run | None = None
    workspace: Workspace | None = None  # as last saved while `run` was under way
    saved: UnattendedSave | None = None


@dataclass(frozen=True)
class Bookmark:
    entry: Entry | None = None  # None until there is work to save
    day: StoredDay | None = None  # what was last saved or opened
    followed: DayWork | None = None  # that day with what drivers have reported since, which needs no saving
    trouble: str = ""  # why the work on screen is not saved
    clashed_with: Entry | None = None  # the day that another tab changed first; this tab's work went into a copy
    damage: str = ""  # what is wrong with the store, if restoring it would help
    deleted: bool = False  # in another tab
    newer: Entry | None = None  # the day as another tab has since saved it
    awaited: str = ""  # the id of a day that was asked for while the store was damaged
    notice: str = ""  # stays until dismissed
    wanted: bool = False  # the user chose this day, so it is saved even if empty
    chosen_on: date | None = None  # when they last did. Until that date is over, the day is not called old
    zone: tzinfo | None = None  # the browser's
    watch: SearchWatch = field(default_factory=SearchWatch)

    def local(self, seconds: float | None = None) -> datetime:
        return datetime.now(self.zone) if seconds is None else datetime.fromtimestamp(seconds, self.zone)

    def when(self, seconds: float) -> str:
        """`today at 08:31`, `yesterday at 17:02` or `on 3 May 2027 at 09:15`."""
        moment = self.local(seconds)
        named = {timedelta(0): "today", timedelta(1): "yesterday"}
        day = named.get(self.local().date() - moment.date(), f"on {moment.day} {moment:%b %Y}")
        return f"{day} at {moment:%H:%M}"


def bookmark_of(workspace: Workspace) -> Bookmark:
    mark = workspace.notes.get(Bookmark)
    if mark is None:
        mark = Bookmark()
        workspace.notes.put(mark)
    return mark


def choose(workspace: Workspace) -> None:
    note(workspace, wanted=True, chosen_on=bookmark_of(workspace).local().date())


def note(workspace: Workspace, **changes: Any) -> None:
    workspace.notes.put(replace(bookmark_of(workspace), **changes))
