"""Reasons, remedies and broken rules are stored by their codes."""

import csv
import io
import json
import math
import random
import re
from dataclasses import fields, replace
from pathlib import Path
from typing import get_args, get_origin, get_type_hints

import pytest

from solver.exports import order_rows
from solver.exports.handout import Handout
from solver.files.json_values import compact_json, decode
from solver.files.plan_records import PlanRecord, plan_json
from solver.files.plans_file import read_plans, write_plans
from solver.files.reason_records import subclasses, unserved_json
from solver.model import Order, Route, Unserved, price_plan, schedule_route
from solver.model.delays import Delays
from solver.model.loads import LOAD_KINDS, Load, LoadKind
from solver.model.remedies import AddVehicle, EaseRules, Remedy
from solver.model.unserved import FitsOn, NoRoom, NotEvenAlone, Reason, Stated, TakenOff
from solver.model.violations import TooFar, Violation
from solver.store.units import Units
from tests.days import problem_of, van
from tests.rule_days import random_routes, ruled_problem

DOCS = Path(__file__).parents[2] / "docs"
TAKEN_OFF = "It was taken off by hand. Move it onto a vehicle, or search again."

# Each code with the fields that files hold. Lines and fields may be added; none may change.
CODES = {
    Reason: {
        "stated": "words",
        "taken_off": "",
        "no_vehicles": "",
        "skills_lacking": "skills only_apart",
        "too_large": "load largest whole_fleet pickup",
        "not_even_alone": "vehicle violations delays",
        "no_position": "vehicle violations delays",
        "only_in_company": "vehicle violations delays",
        "not_whole": "whole blocked",
        "no_open_vehicle": "",
        "no_room": "load most_free fleet_short_by whole_fleet some_locked pickup",
        "fits_on": "vehicle",
        "not_placed": "",
        "parted": "other vehicle",
        "stuck_aboard": "vehicle violations delays",
        "collection_failed": "source",
        "not_planned_yet": "",
        "cut_short": "",
        "out_of_reach": "",
    },
    Remedy: {
        "ease_rules": "vehicle violations",
        "give_skills": "vehicle",
        "allow_trip": "vehicle",
        "unlock": "vehicle",
        "make_room": "vehicle locked",
        "move_there": "vehicle",
        "search_again": "",
        "raise_priority": "",
        "add_vehicle": "depot unpin",
        "split_order": "",
        "try_again": "order",
    },
    Violation: {
        "too_many_trips": "value limit",
        "overloaded": "value limit kind trip",
        "too_late": "value limit order_id",
        "past_shift": "value limit",
        "too_far": "value limit",
        "too_many_hours": "value limit",
        "too_many_stops": "value limit",
        "too_long_without_break": "value limit",
        "not_ready": "value limit order_id",
        "missing_skills": "order_id skills",
        "wrong_vehicle": "order_id allowed",
        "unreachable": "order_id cause",
        "not_aboard": "order_id",
        "served_in_part": "order_id whole missing",
        "barred_vehicle": "order_id",
        "wrong_depot": "order_id depot",
        "not_collected": "order_id source",
        "not_delivered": "order_id receiver",
        "no_break_in_span": "from_min until_min",
    },
}
EXAMPLES = {
    str: "van é",
    float: 12.5,
    int: 2,
    bool: True,
    Load: (7.5, math.inf),
    LoadKind: LOAD_KINDS[1],
    Delays: Delays(now_min=600, breaks_min=30),
    Violation: TooFar(120.5, 100),
    Remedy: AddVehicle("north"),
}


def classes_of(base):
    """Those that can be used: a class that only lends its fields to others has no words, and needs no code."""
    worded = {"statement", "__str__", "words"}
    return [kind for kind in dict.fromkeys(subclasses(base)) if not kind.__subclasses__() or worded & set(vars(kind))]


CLASSES = [kind for base in CODES for kind in classes_of(base)]


def example(kind):
    if kind in EXAMPLES:
        return EXAMPLES[kind]
    if get_origin(kind) in (tuple, frozenset):
        return get_origin(kind)([example(get_args(kind)[0])])
    if get_args(kind):
        return example(get_args(kind)[0])
    return kind(**{field.name: example(get_type_hints(kind)[field.name]) for field in fields(kind)})


def written(*reasons):
    entries = [Unserved.of(str(number), reason) for number, reason in enumerate(reasons)]
    return json.loads(compact_json({"routes": [], **unserved_json(entries)}))


def read(plan):
    return list(decode(json.dumps(plan), PlanRecord).reasons.values())


def test_every_class_has_a_code_of_its_own():
    assert [kind.__name__ for kind in CLASSES if "code" not in vars(kind)] == []
    codes = [kind.code for kind in CLASSES]
    assert [code for code in codes if codes.count(code) > 1 or not re.fullmatch(r"[a-z]+(_[a-z]+)*", code)] == []


@pytest.mark.parametrize("base", CODES)
def test_codes_and_the_names_of_their_fields_stay(base):
    classes = {kind.code: kind for kind in classes_of(base)}
    assert set(classes) == set(CODES[base])
    for code, names in CODES[base].items():
        assert set(names.split()) <= {field.name for field in fields(classes[code])}, code
    assert {"remedies", "tied", "skip_cost"} <= {field.name for field in fields(Reason)}


def test_the_manual_lists_every_code():
    manual = (DOCS / "unserved.md").read_text(encoding="utf-8")
    assert [kind.code for kind in CLASSES if f"`{kind.code}`" not in manual] == []


@pytest.mark.parametrize("kind", [kind for kind in CLASSES if kind is not Stated])
def test_every_class_comes_back_as_it_was(kind):
    reason = coded = example(kind)
    if isinstance(coded, Violation):
        reason = NotEvenAlone("van", (coded,), remedies=(EaseRules("van", (coded,)),))
    elif isinstance(coded, Remedy):
        reason = FitsOn("van", remedies=(coded,))
    (back,) = read(written(reason))
    assert (back, back.text) == (reason, reason.text)


def test_the_reasons_of_days_with_every_rule_come_back(tmp_path):
    codes = set()
    for seed in range(8):
        problem = ruled_problem(seed)
        routes = (schedule_route(problem, route) for route in random_routes(problem, seed, 60, longest=4))
        plan = price_plan(problem, [next(each.route for each in routes if not each.violations)])
        write_plans(tmp_path / "plans.json", problem, [plan])
        assert read_plans(tmp_path / "plans.json").record(1).reasons == {e.order: e.cause for e in plan.unserved}
        codes |= {entry.cause.code for entry in plan.unserved}
    assert len(codes) >= 3


def test_orders_with_one_code_keep_their_own_details():
    priced = FitsOn("red", remedies=(AddVehicle(),), skip_cost=5.0)
    reasons = [FitsOn("blue"), Stated("Too far from a road."), replace(priced, tied=("a",)), priced, priced]
    assert read(written(*reasons)) == reasons


def test_the_code_counts_and_not_the_sentence():
    plan = written(TakenOff())
    plan["unserved"][0]["reason"] = "Von Hand entfernt."
    assert read(plan) == [TakenOff()]


@pytest.mark.parametrize(
    "damage",
    [
        {"code": "from_a_later_release"},
        {"code": None},
        {"code": ["no_room"]},
        {"code": "fits_on"},
        {"details": 7},
        {"details": None},
        {"details": {"load": "much"}},
        {"details": {"load": [1.0]}},
        {"details": {"from_a_later_release": 1}},
        {"details": {"code": "no_room"}},
        {"details": {"remedies": [{"code": "from_a_later_release"}]}},
        {"details": {"remedies": [{"code": "unlock"}]}},
        {"details": {"remedies": [{"code": "ease_rules", "vehicle": "van", "violations": []}]}},
        {"details": {"remedies": [3]}},
    ],
)
def test_an_unknown_code_or_damaged_details_leave_the_sentence(damage):
    reason = replace(example(NoRoom), skip_cost=None)
    plan = written(reason, reason)
    plan["unserved"][0] |= damage
    assert read(plan) == [Stated(reason.text), reason]


@pytest.mark.parametrize("shared", [None, [], {}, {"fits_on": 1}, {"fits_on": {"vehicle": []}}])
def test_damage_to_the_shared_details_leaves_the_sentences(shared):
    plan = written(FitsOn("van"), TakenOff()) | {"reason_details": shared}
    assert read(plan) == [Stated(FitsOn("van").text), TakenOff()]


def test_taken_off_by_hand_is_known_without_a_code():
    assert read({"routes": [], "unserved": [{"order": "a", "reason": TAKEN_OFF}]}) == [TakenOff()]
    plan = price_plan(problem_of([Order("a", (1, 1))], [van()]), [], {"a": TAKEN_OFF})
    assert plan_json(plan)["unserved"] == [{"order": "a", "reason": TAKEN_OFF, "code": "taken_off"}]


def test_codes_add_little_to_a_plan_that_leaves_out_thousands():
    rng = random.Random(0)
    orders = [Order(str(number), (1, 1), demand=round(rng.uniform(1, 9), 3)) for number in range(10_000)]
    problem = problem_of([Order("full", (1, 1), demand=10), *orders], [van(capacity=10)])
    plan = price_plan(problem, [Route("van", (("full",),))])
    text = compact_json(plan_json(plan))
    sentences = compact_json([{"order": entry.order, "reason": entry.reason} for entry in plan.unserved])
    assert len(text) < 1.4 * len(sentences)
    assert list(decode(text, PlanRecord).reasons.values()) == [entry.cause for entry in plan.unserved]


@pytest.fixture
def faulty():
    """An overloaded route with an order that it may not take, and an order that is too large."""
    orders = [
        Order("a", (1, 1), demand=8, extra={"unserved_code": "mine"}),
        Order("b", (2, 1), demand=8, skills=frozenset({"cold"})),
        Order("c", (3, 1), demand=99),
    ]
    problem = problem_of(orders, [van(capacity=10)])
    return problem, price_plan(problem, [Route("van", (("a", "b"),))])


def test_each_broken_rule_has_its_code_beside_its_sentence(faulty):
    plan = plan_json(faulty[1])
    assert dict(zip(plan["broken_rules"], plan["violations"], strict=True)) == {
        "Vehicle van: It carries 16, over the capacity of 10.": {"code": "overloaded", "vehicle": "van", "order": None},
        "Vehicle van: Order b needs cold, which this vehicle lacks.": {
            "code": "missing_skills",
            "vehicle": "van",
            "order": "b",
        },
    }


def test_the_csv_has_the_codes_after_all_other_columns(faulty):
    header, *rows = csv.reader(io.StringIO(order_rows.build(Handout(*faulty)).decode("utf-8-sig")))
    assert header[-4:] == ["travel", "unserved_code", "unserved_code (2)", "broken_rule_codes"]
    assert rows[0][-3:] == ["mine", "", "overloaded|missing_skills"]
    assert rows[2][-3:] == ["", "too_large", ""]


def test_a_stored_reason_is_shown_in_the_users_units():
    (reason,) = read(written(NotEvenAlone("van", (TooFar(161, 100),), skip_cost=14.0)))
    shown = Units("£", miles=True).retold(reason.text)
    assert "£14.00." in shown and "100.0 mi (161 km)" in shown
