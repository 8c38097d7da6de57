"""A day with the fleet rules, as format 2 stores it. The files and these figures stay as they are."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from solver.inputs.tables import build_day
from solver.model import RushHour
from solver.store.database import DayStore
from solver.store.day_file import read_day_file
from solver.store.migrations import FORMAT
from solver.store.stored_form import reopened, stored
from tests.files.regional_day import one_way_matrix, regional_work

FIXTURE = Path(__file__).parents[1] / "fixtures" / "saved-days" / "format-2"


def from_the_store(folder):
    store = DayStore(shutil.copytree(FIXTURE, folder / "store"))
    return reopened(store.read(store.entries()[0].id)[1])


def from_a_day_file(_):
    _, day, currency = read_day_file((FIXTURE / "fleet-rules.fleetfront").read_bytes())
    assert currency == "€"
    return day


def saved_today(_):
    return reopened(stored(regional_work()).parts)


@pytest.mark.parametrize("opened", [from_the_store, from_a_day_file, saved_today])
def test_the_day_opens_whole(tmp_path, opened):
    day = opened(tmp_path)
    work, built = day.work, build_day(day.work.tables)
    assert (day.losses, work.terms.time_measure, work.spread) == ((), "longest", "bad")
    assert [depot.name for depot in built.depots] == ["Main yard", "North <b>store", "Driver's home"]
    assert built.rush_hours == (RushHour(420, 540, 1.5),)
    assert (work.travel.source, work.travel.matrix.km[0, 1], work.travel.matrix.minutes[1, 0]) == ("matrix", 5.25, 14.5)

    sources = work.terms, work.solved.problem, work.edited.problem
    assert [(each.margin_min, each.now_min) for each in sources] == [(10, 740), (10, 0), (10, 740)]
    # Today the second van would wait for the end of the rush. A stored plan keeps its own departure.
    second_leaves = 540 if opened is saved_today else 420
    for plan in (work.front[0], work.plan):
        assert (plan.cost, plan.time_h) == pytest.approx((196.1667, 3.8333), abs=1e-4)
        assert [schedule.depart_min for schedule in plan.schedules] == [541, second_leaves]
    assert bool(work.terms.locks) == (opened is not saved_today)  # format 2 held the past in locks
    for route in (*(lock.route for lock in work.terms.locks[:1]), work.plan.routes[0]):
        assert (route.left_at_min, route.fixed_stops, route.fixed_breaks_min) == (541, 4, (735,))


def test_a_matrix_is_stored_once_and_for_as_long_as_a_plan_needs_it():
    def matrices(work):
        return [part for part in stored(work).parts if part.startswith("matrix-")]

    work = regional_work()
    changed = replace(work, travel=replace(work.travel, matrix=one_way_matrix("newer.csv")))
    assert [len(matrices(each)) for each in (work, changed, replace(changed, solved=None, edited=None))] == [1, 2, 1]
    opened = reopened(stored(changed).parts).work
    assert (opened.travel.matrix.name, opened.solved.travel.matrix.name) == ("newer.csv", "own.csv")


def test_a_store_of_format_1_is_marked_only_by_a_save_and_its_days_stay_as_they_are(tmp_path):
    def its_format():
        with closing(sqlite3.connect(store.path)) as db:
            return db.execute("PRAGMA user_version").fetchone()[0]

    store = DayStore(shutil.copytree(FIXTURE.with_name("format-1"), tmp_path / "store"))
    older = [store.read(entry.id) for entry in store.entries()]
    assert its_format() == 1
    store.add("New", stored(regional_work()))
    assert its_format() == FORMAT
    assert [store.read(entry.id) for entry, _ in older] == older
