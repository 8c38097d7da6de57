"""A day with events, as format 3 stores it. See the fixtures' README."""

import datetime
import json
import shutil

import pytest

from solver.files.plans_file import read_plans
from solver.planner.from_a_file import plan_as_given
from solver.planner.updating import keep_up
from solver.store.database import DayStore
from solver.store.day_file import read_day_file
from solver.store.stored_form import reopened
from solver.travel.straight import StraightLines
from tests.files.released_days import SAVED_DAYS, facts_of

FOLDER = SAVED_DAYS / "format-3"
EXPECTED = json.loads((FOLDER / "expected.json").read_bytes())


def from_the_store(tmp_path):
    store = DayStore(shutil.copytree(FOLDER, tmp_path / "store"))
    (entry,) = store.entries()
    return reopened(store.read(entry.id)[1])


def from_its_day_file(_):
    return read_day_file((FOLDER / "bad-morning.fleetfront").read_bytes()).day


@pytest.mark.parametrize("opened", [from_the_store, from_its_day_file])
def test_the_day_opens_whole(opened, tmp_path):
    day = opened(tmp_path)
    work = keep_up(day.work).work

    assert (day.losses, work.date, work.terms.now_min) == ((), datetime.date(2026, 12, 21), 9 * 60 + 20)
    assert (list(map(str, work.terms.events)), work.terms.collect_from) == (EXPECTED["events"], ("blue",))
    assert (facts_of(work.plan), facts_of(work.told_plan)) == (EXPECTED["plan"], EXPECTED["told"])


def test_its_plans_file_gives_the_same_plan():
    file = read_plans(FOLDER / "bad-morning.json")
    _, plan = plan_as_given(file, file.record(1), file.day, StraightLines)
    assert facts_of(plan) == EXPECTED["plan"]
