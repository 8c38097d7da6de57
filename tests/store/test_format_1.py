"""Days as the first release stored them. The files and these figures stay as they are."""

import math
import shutil
from itertools import pairwise
from pathlib import Path

import pytest

from solver.exports import EXPORTS, Handout
from solver.exports.lines import NO_STREETS
from solver.inputs.tables import build_day, check_tables
from solver.model import Lock, Route
from solver.store.database import DayStore
from solver.store.day_file import read_day_file
from solver.store.stored_form import reopened, stored
from solver.travel.straight import great_circle_km

FIXTURE = Path(__file__).parents[1] / "fixtures" / "saved-days" / "format-1"


@pytest.fixture
def store(tmp_path):
    return DayStore(shutil.copytree(FIXTURE, tmp_path / "store"))


def parts_named(store, name):
    return store.read(next(entry.id for entry in store.entries() if entry.name == name))[1]


def figures(plan):
    return pytest.approx((plan.cost, plan.time_h), abs=1e-4)


def test_the_day_with_edits_and_locks_opens(store):
    day = reopened(parts_named(store, "Edits and locks 周一"))
    work = day.work
    assert day.losses == ()
    assert work.tables.order_table.column("id") == ["007", "b", "c", "d", "e", "f"]
    assert work.tables.order_table.column("Invoice")[3] == "00042"
    assert (work.tables.depot, len(work.solved.tables.order_table)) == ((47.14, 9.52), 5)
    assert (work.settings.algorithm, work.settings.mutation_rate, work.solved.settings.seed) == ("egnsga2", 0.25, 7)
    assert list(map(figures, work.front)) == [(32.7538, 1.3408), (35.4523, 1.0854)]
    assert (work.chosen, work.solved.result.stopped, len(work.solved.result.history)) == (1, True, 2)

    on_the_road = Route("Van", (("007", "b"), ("c",)), left_at_min=485.5)
    assert work.terms.locks == (Lock(on_the_road, 1), Lock(Route("=Bike/1", (("d", "e"),))))
    assert (figures(work.plan), work.plan.routes[0]) == ((41.4344, 1.1729), on_the_road)
    assert (len(work.plan.faults), work.plan.unserved[0].reason) == (1, "Taken off by hand.")


def from_the_store(store):
    return reopened(parts_named(store, "On roads"))


def from_a_day_file(_):
    return read_day_file((FIXTURE / "on-roads.fleetfront").read_bytes()).day


def saved_again(store):
    return reopened(store.read(store.add("Again", stored(from_the_store(store).work)).id)[1])


@pytest.mark.parametrize("opened", [from_the_store, from_a_day_file, saved_again])
def test_the_road_day_has_its_figures_and_streets_with_no_engine(store, opened):
    day = opened(store)
    work = day.work
    assert (day.losses, work.terms.time_measure, work.travel.source, len(work.front)) == ((), "driving", "extract", 7)
    assert list(map(figures, (work.front[0], work.plan))) == [(6.0513, 0.9512), (24.217, 0.7104)]
    assert (work.shows_front, figures(work.edited.plan)) == (True, (27.2944, 1.0227))
    assert "27.5 km from any road" in work.plan.unserved[0].reason

    for source, plans in ((work.solved, work.front), (work.edited, [work.edited.plan])):
        for schedule in (schedule for plan in plans for schedule in plan.schedules):
            line = source.problem.travel.shape(schedule.nodes)
            assert sum(great_circle_km(*leg) for leg in pairwise(line)) == pytest.approx(schedule.km, rel=0.01)

    handout = Handout(work.solved.problem, work.plan, travel=work.travel)
    for name in ("sheets", "csv", "json", "map", "geojson", "gpx"):
        content = EXPORTS[name].build(handout).decode()
        assert "made-up-town.osm.pbf" in content and "OpenStreetMap" in content and NO_STREETS not in content


EXTRA_COLUMNS = FIXTURE.with_name("format-1-extra-columns")


@pytest.mark.parametrize("way", ["store", "day file", "saved again"])
def test_extra_columns_that_have_since_become_rules_change_nothing(tmp_path, way):
    store = DayStore(shutil.copytree(EXTRA_COLUMNS, tmp_path / "store"))
    day = reopened(parts_named(store, "Extra columns"))
    if way == "day file":
        day = read_day_file((EXTRA_COLUMNS / "extra-columns.fleetfront").read_bytes()).day
    elif way == "saved again":
        day = reopened(store.read(store.add("Again", stored(day.work)).id)[1])

    work = day.work
    assert (day.losses, figures(work.front[0]), figures(work.plan)) == ((), (59.4094, 2.1568), (46.0, 1.7833))
    assert work.front[0].faults == work.plan.faults == ()
    order, van = build_day(work.tables).orders[0], build_day(work.tables).vehicles[0]
    assert (order.pickup, order.depot, order.setup_min, van.break_min, van.max_km) == (0, "", 0, 0, math.inf)
    assert order.extra == {"pickup (not used)": "9", "depot (not used)": "North", "setup_min (not used)": "10"}


def test_such_a_column_is_offered_its_new_meaning():
    tables = read_day_file((EXTRA_COLUMNS / "extra-columns.fleetfront").read_bytes()).day.work.tables
    (offer,) = (fix for each in check_tables(tables).warnings for fix in each.fixes if fix.label == "Use it as Set-up")
    assert [order.setup_min for order in build_day(offer.apply(tables)).orders] == [10, 15, 0, 20]
