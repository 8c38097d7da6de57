"""The notices above a page when saving needs the user."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import streamlit as st

from solver.model import InputError
from solver.store.backups import backups_of
from solver.store.database import DayStore
from solver.store.day_rows import Entry
from solver.store.errors import StoreError
from ui.saving.bookmark import bookmark_of, choose, note
from ui.saving.day_download import download_open_day
from ui.saving.housekeeping import backup_trouble, published_is_damaged, retry_backup
from ui.saving.leaving import Action, leave
from ui.saving.old_day import is_old
from ui.saving.restoring import restore_published, restore_store
from ui.saving.save_and_open import keep_mine, open_day, start_with_fleet, take_theirs
from ui.saving.standing_day import standing_day_label, start_standing_day
from ui.shared.navigation import go_to
from ui.shared.new_orders import UPLOAD_WANTED
from ui.shared.text import plain
from ui.shared.workspace import Workspace


def show_notices(workspace: Workspace) -> None:
    mark = bookmark_of(workspace)
    save_anyway = partial(note, day=None, wanted=True)
    # One container, there even when empty, so that a notice coming or going does not rebuild the page below it.
    with st.container(key="day-notices"):
        if mark.damage:
            _damaged(workspace)
        elif mark.trouble:
            _not_saved(workspace)
        elif mark.clashed_with and mark.entry:
            _clash(workspace, mark.entry, mark.clashed_with)
        elif mark.deleted:
            with _notice("missing", "**This day was deleted in another tab.** Any change here saves it again."):
                _action("Save it again", workspace, save_anyway)
        elif mark.newer:
            words = f"**This day was changed in another tab** {mark.when(mark.newer.saved_at)}. This is the older one."
            with _notice("behind", words):
                _way_out("Load the latest", workspace, partial(open_day, day_id=mark.newer.id))
                _action("Keep this one too", workspace, save_anyway)
        elif mark.entry and is_old(workspace):
            _old(workspace, mark.entry)
        if published_is_damaged(DayStore()):
            _published_damaged(workspace)
        elif not (mark.damage or mark.trouble) and (cause := backup_trouble(DayStore())):
            with _notice("backup", f"**No backup could be made.** {plain(cause)}"):
                st.button("Try the backup again", on_click=retry_backup, args=(DayStore(),))
        if mark.notice:
            with _notice("told", plain(mark.notice)):
                _action("Dismiss", workspace, partial(note, notice=""))


def last_day_button(workspace: Workspace) -> None:
    """For a browser that has no day yet. None is opened unasked: on a shared server it may be a colleague's."""
    mark = bookmark_of(workspace)
    if mark.entry or mark.wanted:
        return
    try:
        entries = DayStore().entries()
    except StoreError:  # the page says so already
        return
    if entries and st.button("Open the last saved day", help=plain(entries[0].name), width="stretch"):
        leave(workspace, partial(open_day, day_id=entries[0].id, wanted=False))


def attempt(workspace: Workspace, action: Action) -> None:
    """As a button's callback. A refusal becomes a notice."""
    try:
        note(workspace, notice="")
        action(workspace)
    except InputError as error:
        note(workspace, notice=str(error))


def _old(workspace: Workspace, entry: Entry) -> None:
    when = bookmark_of(workspace).when(entry.saved_at)
    words = f"This is **{plain(entry.name)}**, last changed {when}. It is over, so an upload starts a new day."
    with _notice("old", words):
        if standing := standing_day_label(workspace):
            _way_out(standing, workspace, start_standing_day, _to_the_orders)
        if not _on_the_orders_page() and st.button("Upload new orders"):
            st.session_state[UPLOAD_WANTED] = True
            go_to("orders")
        _way_out("New day, same fleet", workspace, partial(start_with_fleet, old=workspace.work), _to_the_orders)
        _action("Go on with this day", workspace, choose)


def _on_the_orders_page() -> bool:
    return bool(st.session_state.get("page", "orders") == "orders")


def _to_the_orders(_: Workspace) -> None:
    if not _on_the_orders_page():
        go_to("orders")


def _damaged(workspace: Workspace) -> None:
    mark, backups = bookmark_of(workspace), backups_of(DayStore().path)
    offer = (
        f"Restoring brings back the backup made {mark.when(backups[0].made_at)}, and newer work that can still be read."
        if backups
        else "There is no backup. Restoring keeps all that can still be read."
    )
    words = f"**Nothing can be saved until the saved days are restored.** {plain(mark.damage)} {offer}"
    with _notice("unsaved", f"{words} The work on screen stays."):
        st.button("Restore", type="primary", on_click=attempt, args=(workspace, restore_store))
        if mark.trouble:
            download_open_day(workspace, "Download the day", "rescue-day")


def _published_damaged(workspace: Workspace) -> None:
    words = (
        f"**The published days must be restored.** {plain(backup_trouble(DayStore()))} "
        "You can still plan and save. Taps that cannot be stored wait on the phones."
    )
    with _notice("backup", words):
        _action("Restore the published days", workspace, restore_published)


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
        _way_out("Keep only the other", workspace, take_theirs)


def _action(label: str, workspace: Workspace, action: Action) -> None:
    st.button(label, on_click=attempt, args=(workspace, action))


def _way_out(label: str, workspace: Workspace, action: Action, then: Action | None = None) -> None:
    if st.button(label):
        leave(workspace, action, then)


@contextmanager
def _notice(kind: str, words: str) -> Iterator[None]:
    with st.container(key=f"day-notice-{kind}", horizontal=True, vertical_alignment="center"):
        st.markdown(words, width="stretch")
        yield
