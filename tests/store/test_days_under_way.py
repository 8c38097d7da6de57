"""Days that earlier releases saved with locks and a present time open as those releases showed them."""

import shutil

import pytest

from solver.model.unserved import TakenOff
from solver.planner.updating import keep_up
from solver.store.database import DayStore
from solver.store.day_file import day_file, read_day_file
from solver.store.stored_form import reopened, stored
from tests.files.released_days import each_released_day, facts_of


def contents(day):
    """The front, the edited plan, the plan shown, the present time and the locks. Only this looks into the work."""
    work = day.work
    return work.front, work.edited.plan if work.edited else None, work.plan, work.terms.now_min, work.terms.locks


def from_the_store(released, folder):
    store = DayStore(shutil.copytree(released.folder, folder / "store"))
    (entry,) = (entry for entry in store.entries() if entry.name == released.name)
    return reopened(store.read(entry.id)[1])


def from_its_day_file(released, _):
    return read_day_file((released.folder / f"{released.name}.fleetfront").read_bytes()).day


def saved_again(released, folder):
    return read_day_file(day_file("Again", stored(from_the_store(released, folder).work).parts)).day


@each_released_day
@pytest.mark.parametrize("opened", [from_the_store, from_its_day_file, saved_again])
def test_the_day_opens_whole(released, opened, tmp_path):
    day = opened(released, tmp_path)
    front, edited, shown, now_min, locks = contents(day)

    assert (day.losses, now_min) == ((), released.now_min)
    assert [facts_of(plan) for plan in front] == [released.front]
    assert facts_of(shown) == released.plan
    assert (edited and facts_of(edited)) == released.edited
    fixed = {lock.route.vehicle: (list(sum(lock.fixed_trips, ())), lock.stops is None) for lock in locks}
    assert fixed == {vehicle: (lock["orders"], lock["whole"]) for vehicle, lock in released.locked.items()}
    if edited:
        by_hand = [entry.order for entry in edited.unserved if isinstance(entry.cause, TakenOff)]
        assert by_hand == [order for order, why in released.edited["unserved"].items() if "by hand" in why]


@each_released_day
def test_the_first_look_at_it_keeps_its_routes_departures_and_breaks(released, tmp_path):
    """Pages bring a day up to date before they show it. That turns the locks of its past into a past."""
    routes = facts_of(keep_up(from_the_store(released, tmp_path).work).work.plan)["routes"]
    assert routes == released.plan["routes"]
