"""Backups, damage and getting the days back."""

import os
import random
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from solver.store import health
from solver.store.backups import MOST_DAILY, backups_of
from solver.store.database import DayStore
from solver.store.errors import Damaged, StoreError
from solver.store.recovery import restore
from solver.store.stored_form import reopened, stored
from solver.store.upkeep import back_up, tend
from tests.files.busy_day import busy_work
from tests.store import damage
from tests.store.disks import full_disk

FORMAT_2 = Path(__file__).parents[1] / "fixtures" / "saved-days" / "format-2"


def noted(notes):
    work = busy_work()
    return stored(replace(work, tables=work.tables.with_cells("orders", {(0, "notes"): notes})))


def contents(store):
    return {entry.name: store.read(entry.id)[1] for entry in store.entries()}


def backup_bytes(store):
    return {backup.path.name: backup.path.read_bytes() for backup in backups_of(store.path)}


@pytest.fixture
def yesterday(store, clock):
    """Two days that were saved yesterday, and this morning's backup."""
    store.add("Monday", noted("first"))
    tend(store)
    clock.on(minutes=5)
    store.add("Tuesday", noted("second"))
    clock.on(days=1)
    tend(store)
    clock.on(minutes=1)
    return contents(store)


@pytest.mark.parametrize("spoil", damage.EVERY_KIND)
def test_damage_is_noticed_and_yesterday_comes_back(store, clock, yesterday, spoil):
    backups = backup_bytes(store)
    spoil(store.path)
    wreck = store.path.read_bytes() if store.path.exists() else None
    clock.on(days=1)
    for attempt in (store.check, lambda: store.add("Wednesday", noted("")), lambda: tend(store)):
        with pytest.raises(Damaged, match=r"days\.sqlite3 is damaged"):
            attempt()
    assert backup_bytes(store) == backups

    outcome = restore(store)
    assert contents(store) == yesterday
    assert (outcome.partly_rescued, outcome.set_back, outcome.lost) == ([], [], [])
    assert (outcome.set_aside and outcome.set_aside.read_bytes()) == wreck
    assert restore(store) is None  # as when a second tab presses the button
    store.add("Wednesday", noted(""))
    assert not list(store.path.parent.rglob(".draft*"))


def test_damage_that_leaves_the_files_time_alone_never_reaches_a_backup(store, yesterday):
    backups, before = backup_bytes(store), store.path.stat()
    damage.word_changed(store.path)
    os.utime(store.path, ns=(before.st_atime_ns, before.st_mtime_ns))
    with pytest.raises(Damaged, match="is not as it was saved"):
        back_up(store)
    assert backup_bytes(store) == backups
    with pytest.raises(Damaged):
        store.check()


def test_in_a_large_store_the_day_in_use_is_checked_at_once(store, yesterday, monkeypatch):
    monkeypatch.setattr(health, "QUICKLY_CHECKED_BYTES", 0)
    tuesday, monday = store.entries()
    damage.word_changed(store.path, b'"second"')
    store.check(monday.id)
    with pytest.raises(Damaged, match="Tuesday"):
        store.check(tuesday.id)


@pytest.mark.parametrize("spoil", [damage.first_page_overwritten, lambda path: damage.word_changed(path, b'"second"')])
def test_work_since_the_backup_is_rescued(store, yesterday, spoil):
    tuesday, monday = store.entries()
    store.save(monday.id, noted("changed today"), over=monday.version)
    store.rename(tuesday.id, "Renamed")
    store.delete(store.add("Mistake", noted("")).id)
    store.add("Wednesday", noted("third"))
    today = contents(store)
    spoil(store.path)
    assert restore(store).rescued == ["Monday", "Wednesday"]
    assert contents(store) == today
    assert [entry.name for entry in store.deleted()] == ["Mistake"]


def test_a_day_that_has_lost_its_front_keeps_the_rest(store):
    store.add("Monday", noted("first"))
    damage.word_changed(store.path, b'"elapsed_s"')
    outcome = restore(store)
    assert (outcome.backup, outcome.partly_rescued) == (None, ["Monday"])
    assert reopened(contents(store)["Monday"]).work == replace(noted("first").work, solved=None, chosen=0)


def test_a_day_whose_newer_tables_are_lost_is_named(store, yesterday):
    monday = store.entries()[1]
    store.save(monday.id, noted("today"), over=monday.version)
    store.add("Wednesday", noted("today"))
    damage.word_changed(store.path, b'"today"')
    outcome = restore(store)
    assert (outcome.set_back, outcome.lost, contents(store)) == (["Monday"], ["Wednesday"], yesterday)


def test_whichever_page_is_overwritten_yesterday_comes_back(store, yesterday, tmp_path):
    store.add("Wednesday", noted("third"))
    today, rng, rescued = contents(store), random.Random(1), 0
    pages = store.path.stat().st_size // damage.PAGE
    for page in range(pages):
        for kind, filling in enumerate((bytes(damage.PAGE), rng.randbytes(damage.PAGE))):
            twin = DayStore(shutil.copytree(store.path.parent, tmp_path / f"{page}-{kind}"))
            damage.overwritten(twin.path, page, filling)
            assert restore(twin)
            after = contents(twin)
            assert {name: after[name] for name in yesterday} == yesterday
            rescued += after == today
    assert rescued > pages  # more than half


def test_a_damaged_backup_gives_way_to_the_one_before(store, yesterday):
    latest, earlier = backups_of(store.path)
    damage.word_changed(latest.path, b'"second"')
    damage.emptied(store.path)
    outcome = restore(store)
    assert (outcome.backup, outcome.lost, contents(store)) == (earlier, ["Tuesday"], {"Monday": yesterday["Monday"]})


def test_an_emptied_store_with_no_backup_does_not_pass_for_a_new_one(store):
    store.add("Monday", noted(""))
    damage.emptied(store.path)
    with pytest.raises(Damaged, match="emptied"):
        store.entries()
    assert (restore(store).backup, store.entries()) == (None, [])


def test_a_restore_that_cannot_move_the_file_changes_nothing(store, yesterday, monkeypatch):
    damage.cut(store.path)
    before, rename = {path: path.read_bytes() for path in store.path.parent.glob("*.*")}, Path.rename

    def held_open(path, target):
        if path.name.startswith(".draft"):
            error = PermissionError(13, "Access is denied")
            error.winerror = 32
            raise error
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", held_open)
    with pytest.raises(StoreError, match="open in another program"):
        restore(store)
    assert {path: path.read_bytes() for path in store.path.parent.glob("*.*")} == before


def test_a_store_of_format_2_is_backed_up_as_it_is_and_restored(tmp_path):
    store = DayStore(shutil.copytree(FORMAT_2, tmp_path / "Jörg's data #1"))
    before, days = store.path.read_bytes(), contents(store)
    tend(store)
    assert store.path.read_bytes() == before
    damage.cut(store.path)
    restore(store)
    assert contents(store) == days


def test_backups_are_the_first_of_each_day_and_the_latest(store, clock):
    tend(store)
    assert not store.path.parent.exists()
    store.add("Monday", noted(""))
    mornings = []
    for _ in range(MOST_DAILY + 2):
        clock.on(days=1, minutes=-45)
        mornings.append(clock.now)
        for minutes in (20, 20, 5):
            tend(store)
            clock.on(minutes=minutes)
        tend(store)  # too soon
    expected = [mornings[-1] + 40 * 60, *reversed(mornings[-MOST_DAILY:])]
    assert [backup.made_at for backup in backups_of(store.path)] == expected


def test_a_full_disk_leaves_the_backups_as_they_are(store, clock, yesterday):
    backups = backup_bytes(store)
    clock.on(days=1)
    with full_disk(), pytest.raises(StoreError, match="is full"):
        tend(store)
    assert backup_bytes(store) == backups
    assert not list(store.path.parent.rglob(".draft*"))


def test_a_deleted_day_can_come_back_for_30_days_and_then_leaves_every_file(store, clock):
    def files_with_the_customer():
        return [path.name for path in store.path.parent.rglob("*.sqlite3") if b"Ring twice" in path.read_bytes()]

    monday = store.add("Monday", noted(""))
    tend(store)
    store.delete(monday.id)
    assert store.entries() == []
    other = store.add("Monday", noted(""))
    clock.on(days=29)
    tend(store)
    assert store.bring_back(monday.id).name == "Monday (2)"
    assert store.read(monday.id)[1] == noted("").parts

    store.delete(monday.id)
    store.delete(other.id)
    clock.on(days=31)
    assert store.deleted() == []
    tend(store)
    assert files_with_the_customer() == [backups_of(store.path)[0].path.name]
    clock.on(days=31)
    tend(store)
    assert files_with_the_customer() == []
