import json
import os
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.files.atomic import check_writable
from solver.files.plans_file import read_plans, write_plans
from solver.model import TIME_MEASURES, InputError, Lock, Order, Route, price_plan, schedule_route
from tests import check_plans
from tests.days import article_problem, exact_front, exact_front_file, problem_of, van
from tests.rule_days import as_checker_reads, random_routes, ruled_problem


def test_the_file_states_the_front_as_the_reference_does(tmp_path):
    problem = article_problem()
    write_plans(tmp_path / "plans.json", problem, exact_front(problem), {"settings": {"seed": 3}})
    written = json.loads((tmp_path / "plans.json").read_text(encoding="utf-8"))

    assert (written["format"], written["time_measure"], written["settings"]) == (1, "duration", {"seed": 3})
    for plan, reference in zip(written["plans"], exact_front_file()["plans"], strict=True):
        assert (plan["cost"], plan["time_h"]) == pytest.approx((reference["cost"], reference["time_h"]), abs=1e-4)
        trips = [{route["vehicle"]: route["trips"] for route in each["routes"]} for each in (plan, reference)]
        assert trips[0] == trips[1]


def test_departures_locks_reasons_and_any_text_come_back(tmp_path):
    route = Route("货车", (("007",), ('é"\n',)), left_at_min=481.5)
    orders = [Order("007", (3, 4)), Order('é"\n', (6, 8)), Order("off", (1, 1))]
    problem = problem_of(orders, [van("货车", max_trips=2)], "finish", locks=[Lock(route, 1)])
    plan = price_plan(problem, [route], {"off": "Taken off by hand."})
    write_plans(tmp_path / "plans.json", problem, [plan])

    read = read_plans(tmp_path / "plans.json")
    assert (read.terms.time_measure, read.terms.locks, read.travel) == ("finish", problem.locks, "Straight lines")
    assert read.record(1).priced(problem) == plan
    assert read.record(1).departures == {"货车": 481.5}


@pytest.mark.parametrize("measure", TIME_MEASURES)
def test_the_checker_accepts_a_file_under_every_rule(tmp_path, measure):
    with_breaks = 0
    for seed in range(12):
        problem = replace(ruled_problem(seed, time_measure=measure), margin_min=10.0 * (seed % 2))
        routes = (schedule_route(problem, route) for route in random_routes(problem, seed, 60, longest=4))
        sound = max((each for each in routes if not each.violations), key=lambda each: len(each.breaks))
        plan = price_plan(problem, [sound.route])
        write_plans(tmp_path / "plans.json", problem, [plan])
        written = json.loads((tmp_path / "plans.json").read_bytes())

        assert check_plans.check(as_checker_reads(problem.day), written) == []
        assert ("rush_hours" in written) == bool(problem.day.rush_hours)
        assert ("breaks_min" in written["plans"][0]["routes"][0]) == bool(sound.breaks)
        read = read_plans(tmp_path / "plans.json")
        assert (read.rush_hours, read.terms.margin_min) == (problem.day.rush_hours, problem.margin_min)
        assert read.record(1).priced(problem).schedules == plan.schedules
        with_breaks += bool(sound.breaks)
    assert with_breaks >= 6


def test_the_fixed_breaks_of_a_vehicle_on_the_road_come_back(tmp_path):
    problem = problem_of([Order("a", (90, 0)), Order("b", (99, 0))], [van(break_min=20, break_after_h=1)])
    route = schedule_route(problem, Route("van", (("a", "b"),))).with_fixed_times(1)
    problem = replace(problem, locks=(Lock(route, 1),), now_min=100.0)
    write_plans(tmp_path / "plans.json", problem, [price_plan(problem, [route])])

    read = read_plans(tmp_path / "plans.json")
    assert (read.record(1).routes, read.terms.locks, read.terms.now_min) == ((route,), problem.locks, 100)
    assert (route.fixed_stops, route.fixed_breaks_min) == (1, (60,))


def test_a_plan_for_other_tables_names_what_is_missing(tmp_path):
    problem = article_problem()
    write_plans(tmp_path / "plans.json", problem, exact_front(problem)[:1])
    fewer = replace(problem, day=replace(problem.day, orders=problem.day.orders[:-1]))
    with pytest.raises(InputError, match=r"orders table lacks: 20\."):
        read_plans(tmp_path / "plans.json").record(1).priced(fewer)
    with pytest.raises(InputError, match="no plan 2"):
        read_plans(tmp_path / "plans.json").record(2)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"format": 1, "plans": [', "not JSON"),
        ('{"format": 2, "plans": 7}', "newer Fleetfront"),
        ('{"format": 1, "plans": []}', "no plan"),
        (
            '{"format": 1, "rush_hours": [{"from_min": 9, "to_min": 5, "factor": 2}], "plans": [{"routes": []}]}',
            "rush hours are faulty",
        ),
        ('{"format": 1, "margin_min": -1, "plans": [{"routes": []}]}', "margin_min"),
        (
            '{"format": 1, "plans": [{"routes": [{"vehicle": "a", "trips": [[1]]}]}]}',
            r"at plans\[0\].*str",
        ),
        ('{"format": 1, "plans": [{"routes": [{"vehicle": "a", "trips": [["1"], ["1"]]}]}]}', "1 is listed twice"),
        ('{"format": 1, "plans": [{"routes": [{"vehicle": "a", "trips": [], "left_at_min": "8"}]}]}', "left_at_min"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(tmp_path, content, cause):
    (tmp_path / "plans.json").write_text(content)
    with pytest.raises(InputError, match=rf"plans\.json: .*{cause}"):
        read_plans(tmp_path / "plans.json")


KEYS = st.sampled_from(["routes", "vehicle", "trips", "unserved", "order", "cost", "stops"])
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=2),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner, max_size=3),
)


@given(plan=VALUES, locks=VALUES)
def test_any_json_gives_plans_or_a_clear_error(tmp_path, plan, locks):
    (tmp_path / "plans.json").write_text(json.dumps({"format": 1, "plans": [plan], "locks": locks}))
    try:
        assert len(read_plans(tmp_path / "plans.json").plans) == 1
    except InputError as error:
        assert "Cannot be read as a plans file" in str(error)


def test_checking_the_path_touches_nothing(tmp_path):
    (tmp_path / "old.json").write_text("old")
    check_writable(tmp_path / "old.json")
    check_writable(tmp_path / "new.json")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"old.json": "old"}
    with pytest.raises(InputError, match="its folder does not exist"):
        check_writable(tmp_path / "nowhere" / "plans.json")
    with pytest.raises(InputError, match="it is a folder"):
        check_writable(tmp_path)


def test_a_write_that_fails_leaves_the_old_file(tmp_path, monkeypatch):
    def no_space(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "plans.json").write_text("old")
    monkeypatch.setattr(os, "fsync", no_space)
    problem = article_problem()
    with pytest.raises(InputError, match="no space left"):
        write_plans(tmp_path / "plans.json", problem, exact_front(problem))
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"plans.json": "old"}
