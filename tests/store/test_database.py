import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from solver.model import InputError
from solver.store.database import DayStore
from solver.store.errors import ChangedElsewhere, Gone, StoreError
from solver.store.stored_form import StoredDay, reopened, stored
from tests.files.busy_day import busy_work
from tests.store.disks import full_disk, read_only_disk

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def day():
    return stored(busy_work())


def test_a_day_comes_back_equal_in_every_field(store, day):
    entry, parts = store.read(store.add("Monday", day).id)
    assert reopened(parts).work == busy_work()
    assert (entry.name, entry.orders, entry.routes, entry.cost) == ("Monday", 6, 2, day.work.edited.plan.cost)


def test_a_day_with_faulty_cells_is_kept_as_it_is(store, day):
    tables = day.work.tables.with_orders(day.work.tables.order_table.with_cells({(0, "demand"): "lots\0"}))
    work = replace(day.work, tables=tables.with_depot(None))
    assert reopened(store.read(store.add("Monday", stored(work, day)).id)[1]).work == work


def test_looking_creates_nothing(store):
    assert store.entries() == []
    with pytest.raises(Gone):
        store.read("0123")
    assert not store.path.parent.exists()


def test_days_can_be_named_copied_and_deleted(store, day):
    awkward = "'); DROP TABLE days; -- 周一"
    first, second = store.add("Monday", day), store.add("monday", day)
    assert second.name == "monday (2)"
    assert store.rename(first.id, f"  {awkward}\n").name == awkward
    with pytest.raises(InputError, match="needs a name"):
        store.rename(first.id, " ")
    twin = store.copy(first.id)
    store.delete(first.id)
    assert [entry.name for entry in store.entries()] == [f"{awkward} (copy)", "monday (2)"]
    assert store.read(twin.id)[1] == day.parts


def test_a_save_over_a_version_that_is_gone_is_refused(store, day):
    opened = store.add("Monday", day)
    theirs, mine = stored(replace(day.work, chosen=0)), stored(replace(day.work, edited=None))
    saved = store.save(opened.id, theirs, over=opened.version)
    with pytest.raises(ChangedElsewhere):
        store.save(opened.id, mine, over=opened.version)
    assert store.read(opened.id) == (saved, theirs.parts)
    assert store.save(opened.id, theirs, over=opened.version) == saved  # the same change twice is no clash
    store.save(opened.id, mine, over=saved.version)
    assert store.read(opened.id)[1] == mine.parts


def newer(path):
    with closing(sqlite3.connect(path)) as db:
        db.execute("PRAGMA user_version = 99")


def foreign(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as db:
        db.execute("CREATE TABLE recipes (name)")


def scribbled(path):
    path.write_bytes(b"not a database" * 100)


@pytest.mark.parametrize(("spoil", "cause"), [(newer, "newer"), (foreign, "another program"), (scribbled, "damaged")])
def test_a_store_that_is_not_ours_to_change_is_refused_untouched(store, day, spoil, cause):
    entry = store.add("Monday", day)
    spoil(store.path)
    before = store.path.read_bytes()
    for attempt in (store.entries, lambda: store.add("Tuesday", day), lambda: store.delete(entry.id)):
        with pytest.raises(StoreError, match=cause):
            attempt()
    assert [path.read_bytes() for path in store.path.parent.iterdir()] == [before]


@pytest.mark.parametrize(("disk", "cause"), [(full_disk, "is full"), (read_only_disk, "is read-only")])
def test_a_disk_that_takes_nothing_keeps_the_last_save_readable(store, day, disk, cause):
    entry = store.add("Monday", day)
    larger = StoredDay(day.work, {**day.parts, "day": "{}", "front": f'"{"x" * 100_000}"'})
    with disk():
        with pytest.raises(StoreError, match=cause):
            store.save(entry.id, larger, over=entry.version)
        assert store.read(entry.id) == (entry, day.parts)


def test_a_data_folder_that_cannot_be_made_is_named(tmp_path, day):
    (tmp_path / "file").touch()
    with pytest.raises(StoreError, match=r"data folder .*file.* cannot be written to"):
        DayStore(tmp_path / "file" / "data").add("Monday", day)


# Saves a day too large for SQLite's cache, so that the file itself is written to, and dies at the nth statement.
KILLED_SAVE = """
import os, signal, sqlite3, sys
from solver.store.database import DayStore
from solver.store.stored_form import StoredDay
from solver.store.work import DayWork

store = DayStore()
entry, parts = store.read(sys.argv[1])
connect, writes = sqlite3.connect, []

def watch(statement):
    writes.extend(word for word in ("INSERT", "UPDATE", "COMMIT") if statement.startswith(word))
    if len(writes) == int(sys.argv[2]):
        os.kill(os.getpid(), signal.SIGKILL)

def doomed(*args, **kwargs):
    db = connect(*args, **kwargs)
    db.set_trace_callback(watch)
    return db

sqlite3.connect = doomed
store.save(entry.id, StoredDay(DayWork(), {name: "0" * 1_500_000 for name in parts}), over=entry.version)
"""


@pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGKILL.")
@pytest.mark.parametrize("statement", [4, 7])  # among the five parts, and just before the commit
def test_a_kill_in_the_middle_of_a_save_leaves_the_last_save_whole(store, day, statement):
    entry = store.add("Monday", day)
    before = store.path.read_bytes()
    killed = subprocess.run([sys.executable, "-c", KILLED_SAVE, entry.id, str(statement)], cwd=ROOT, check=False)
    assert killed.returncode == -signal.SIGKILL
    assert store.path.read_bytes() != before  # it was half written

    assert store.read(entry.id) == (entry, day.parts)
    assert store.save(entry.id, stored(replace(day.work, chosen=0)), over=entry.version).version != entry.version


@pytest.mark.parametrize("network", [False, True])
def test_any_folder_can_hold_the_store(tmp_path, day, network):
    folder = tmp_path / "Application Support" / "j.osman" / "Jörg 王 #1 100%20"
    if network and os.name != "nt":
        folder = Path(f"/{folder}")  # like \\server\share, it would be a host's name in a file: address
    entry = DayStore(folder).add("Monday", day)
    assert DayStore(folder).read(entry.id) == (entry, day.parts)
    assert (folder / "days.sqlite3").is_file()
