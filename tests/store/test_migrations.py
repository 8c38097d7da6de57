import datetime
import shutil
import sqlite3
from contextlib import closing, nullcontext
from pathlib import Path
from zipfile import ZipFile

import pytest

from solver.store import migrations, schema
from solver.store.database import DayStore
from solver.store.dates import dated_title, usual_date
from solver.store.day_file import read_day_file
from solver.store.errors import StoreError
from solver.store.stored_form import reopened, stored
from tests.files.busy_day import busy_work
from tests.store.disks import read_only_disk

FIXTURES = Path(__file__).parents[1] / "fixtures" / "saved-days"
OLDER = ["format-1", "format-1-extra-columns", "format-2"]


def test_each_format_has_its_step_in_both_lists():
    assert len(schema.MIGRATIONS) == migrations.FORMAT


@pytest.mark.parametrize("disk", [nullcontext, read_only_disk])
@pytest.mark.parametrize("fixture", OLDER)
def test_an_older_day_is_dated_by_its_last_save_and_reading_changes_nothing(tmp_path, fixture, disk):
    store = DayStore(shutil.copytree(FIXTURES / fixture, tmp_path / "store"))
    with disk():
        store.check()
        for entry in store.entries():
            day = reopened(store.read(entry.id)[1])
            assert (day.losses, day.work.date) == ((), entry.date)
            assert entry.date == datetime.date.fromtimestamp(entry.saved_at)
    assert store.path.read_bytes() == (FIXTURES / fixture / "days.sqlite3").read_bytes()


def test_an_older_days_copy_keeps_its_date(tmp_path, clock):
    store = DayStore(shutil.copytree(FIXTURES / "format-2", tmp_path / "store"))
    (entry,) = store.entries()
    assert reopened(store.read(store.copy(entry.id).id)[1]).work.date == entry.date


@pytest.mark.parametrize("fixture", OLDER)
def test_an_older_day_file_is_dated_by_when_it_was_written(fixture):
    (file,) = (FIXTURES / fixture).glob("*.fleetfront")
    with ZipFile(file) as archive:
        written = datetime.date(*archive.getinfo("day.json").date_time[:3])
    assert read_day_file(file.read_bytes()).day.work.date == written


def test_a_migration_that_fails_leaves_the_older_store_whole(tmp_path, monkeypatch):
    store = DayStore(shutil.copytree(FIXTURES / "format-2", tmp_path / "store"))
    store.check()
    monkeypatch.setattr(schema, "MIGRATIONS", (*schema.MIGRATIONS, ("INSERT INTO days (id) VALUES ('')",)))
    with pytest.raises(StoreError):
        store.add("New", stored(busy_work()))
    with closing(sqlite3.connect(store.path)) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (2,)


@pytest.mark.parametrize(("hour", "taken", "usual"), [(6, None, 3), (15, None, 4), (6, 3, 4), (6, 2, 3), (18, 3, 4)])
def test_a_new_day_is_for_today_until_the_afternoon(hour, taken, usual):
    now = datetime.datetime(2027, 5, 3, hour)
    assert usual_date(now, taken and datetime.date(2027, 5, taken)) == datetime.date(2027, 5, usual)


def test_the_sheets_heading_has_the_date_once():
    titles = [dated_title(name, datetime.date(2027, 5, 3)) for name in ("North", "Deliveries Mon 3 May 2027", "")]
    assert titles == ["North · Mon 3 May 2027", "Deliveries Mon 3 May 2027", "Mon 3 May 2027"]
