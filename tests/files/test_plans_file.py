import json
import os
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.files.atomic import check_writable
from solver.files.plans_file import read_plans, write_plans
from solver.model import InputError, Lock, Order, Route, price_plan
from tests.days import article_problem, exact_front, exact_front_file, problem_of, van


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
    assert (read.time_measure, read.locks, read.travel) == ("finish", problem.locks, "Straight lines")
    assert read.record(1).priced(problem) == plan
    assert read.record(1).departures == {"货车": 481.5}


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
