"""Restoring a damaged store from the page, and saying what came of it."""

from solver.model.wording import some_of
from solver.store.database import DayStore
from solver.store.published import PublishedStore, upkeep
from solver.store.recovery import Restored, restore
from ui.saving.bookmark import Bookmark, bookmark_of, note
from ui.saving.housekeeping import retry_backup
from ui.saving.save_and_open import save_if_changed
from ui.shared.text import counted
from ui.shared.workspace import Workspace


def restore_store(workspace: Workspace) -> None:
    """The work on screen stays, and goes into the restored store."""
    outcome = restore(DayStore())
    save_if_changed(workspace)
    if outcome:
        note(workspace, notice=_report(outcome, bookmark_of(workspace)))


def restore_published(workspace: Workspace) -> None:
    outcome = upkeep.restore(PublishedStore())
    retry_backup(DayStore())
    if outcome is None:
        return
    start = "There was no sound backup of the published days, so a new store was begun."
    if outcome.backup:
        when = bookmark_of(workspace).when(outcome.backup.made_at)
        start = f"The published days are restored from the backup made {when}."
    sentences = [
        start,
        f"Rescued from the damaged file: {counted(outcome.records, 'newer tap')}. Others may be lost.",
        "Check the Today page. You may have to publish again, and to withdraw a link again.",
        f"The damaged file is kept as {outcome.set_aside.name} in the data folder." if outcome.set_aside else "",
    ]
    note(workspace, notice=" ".join(filter(None, sentences)))


def _report(outcome: Restored, mark: Bookmark) -> str:
    backup = outcome.backup
    sentences = [
        f"The saved days are restored from the backup made {mark.when(backup.made_at)}."
        if backup
        else "There was no sound backup, so a new store was begun."
    ]
    on_screen = mark.entry.name if mark.entry and not mark.trouble else None
    if on_screen:
        sentences.append("The day on screen is saved as you see it.")
    for words, names in (
        ("Rescued whole from the damaged file", outcome.rescued),
        ("Rescued in part, so check them", outcome.partly_rescued),
        ("Back as they were in the backup", outcome.set_back),
        ("Could not be rescued", outcome.lost),
    ):
        if others := [f"“{name}”" for name in names if name != on_screen]:
            sentences.append(f"{words}: {some_of(others)}.")
    if outcome.customers or outcome.customers_rescued:
        rescued = counted(outcome.customers_rescued, "change")
        sentences.append(
            f"The list has {counted(outcome.customers, 'customer')}, with {rescued} from the damaged file."
        )
    sentences.append("Any other change since then is lost, unless a tab still has it open." if backup else "")
    if outcome.set_aside:
        sentences.append(f"The damaged file is kept as {outcome.set_aside.name} in the data folder.")
    return " ".join(filter(None, sentences))
