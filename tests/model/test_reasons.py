from dataclasses import replace

import pytest

from solver.dispatch import lock_route
from solver.model import RushHour, reasons, unserved
from tests.days import problem_of, van
from tests.dispatch.plans import (
    OBSTACLES,
    plan_of,
    plan_with_gaps,
    served_alone,
    sound_schedules,
    street,
    tried_in_full,
)

COLD, LIFT = frozenset({"cold"}), frozenset({"lift"})
ALONE = "No vehicle can serve it, even with no other order. "


def reason_for_e(problem, **routes):
    return {entry.order: entry.reason for entry in plan_of(problem, **routes).unserved}["e"]


@pytest.mark.parametrize(
    ("order", "reason"),
    [
        ({"demand": 40}, "Its load of 40 is more than the largest vehicle carries (35). Split the order, or use a"),
        ({"demand": 50}, "Its load of 50 is more than the largest vehicle carries (35). Use a larger vehicle."),
        (
            {"demand": 20, "skills": COLD},
            "Its load of 20 is more than the largest vehicle that may serve it carries (10).",
        ),
        ({"volume": 9}, "Its volume of 9 is more than the largest vehicle carries (8)."),
        ({"demand": 20, "volume": 6}, "No vehicle carries its load of 20 and its volume of 6 together."),
        ({"skills": frozenset({"crane", "cold"})}, "No vehicle has the skill crane."),
        ({"skills": COLD | LIFT}, "No single vehicle has the skills cold and lift together."),
        ({"skills": COLD, "vehicle": "blue"}, ALONE + "On blue, the nearest miss, order e needs cold"),
        ({"vehicle": "green"}, ALONE + "On blue, the nearest miss, order e is pinned to vehicle green. Clear the pin."),
        ({"window_end": 500, "max_late_min": 10}, ALONE + "On red, the nearest miss, order e is 30 min late"),
        ({"window_start": 700}, ALONE + "On blue, the nearest miss, it ends at 12:30, after its shift ends at 12:00."),
    ],
)
def test_an_order_that_no_plan_could_serve_names_its_obstacle(order, reason):
    red = van("red", skills=COLD, volume_capacity=8, shift_start=480, shift_end=600)
    blue = van("blue", capacity=35, skills=LIFT, volume_capacity=5, shift_start=540, shift_end=720)
    assert reason_for_e(street(red, blue, e=order)).startswith(reason)


def test_no_vehicles():
    assert reason_for_e(problem_of(street().day.orders, [])) == "There are no vehicles."


def test_a_full_fleet_says_by_how_much_it_is_short():
    problem = street(van("red", capacity=4.5), van("blue", capacity=4), a={"priority": 1}, z={"demand": 99})
    assert reason_for_e(problem, red="ab", blue="cd") == (
        "No vehicle has room left for its load of 2 (at most 0.5 is free). The fleet is short by 1.5 in load."
        " Allow vehicle red another trip, raise its priority, or add a vehicle."
    )


def test_room_on_a_vehicle_without_the_skill_does_not_count():
    problem = street(van("red", capacity=8, skills=COLD), van("blue"), e={"skills": COLD})
    assert reason_for_e(problem, red="abcd").startswith("No vehicle that may serve it has room left for its load of 2")


def test_a_lack_of_time_names_the_nearest_miss():
    problem = street(van("red", shift_end=110), a={"service_min": 15})
    assert reason_for_e(problem, red="abcd") == (
        "No vehicle with room left can add it to its route. On red, the nearest miss, it ends at 01:55, after its shift"
        " ends at 01:50. Lengthen that shift, or add a vehicle."
    )


def test_a_lock_that_keeps_an_order_out_is_named():
    problem = street(van("red"))
    locked = replace(problem, locks=(lock_route(plan_of(problem, red="abcd"), "red"),))
    assert "Unlock vehicle red" in reason_for_e(locked, red="abcd")
    assert reason_for_e(problem, red="abcd").startswith("It fits on vehicle red")


def test_past_the_allowance_of_work_reasons_are_general(monkeypatch):
    monkeypatch.setattr(reasons, "_STOPS_A_PLAN", 1)
    problem = street(van("red", shift_end=110), a={"service_min": 40})
    causes = [type(entry.cause) for entry in plan_of(problem, red="abc").unserved]
    assert causes == [unserved.NoPosition, unserved.NotPlaced]


@pytest.mark.parametrize(
    ("order", "vehicle", "words"),
    [
        ({"pickup": 11}, {}, "Its pickup of 11 is more than the largest vehicle carries (10)."),
        ({"pickup": 9}, {}, "No vehicle has room left for its pickup of 9 (at most 8 is free)."),
        ({"not_vehicle": "red"}, {}, "order e may not be served by this vehicle. Allow that vehicle."),
        ({"ready_at": 600}, {"shift_end": 650}, "That counts goods that are ready at 10:00. Lengthen that shift."),
        ({"setup_min": 30}, {"max_hours": 2}, "over its limit of 2 h. That counts 30 min of set-up. Raise that limit."),
        ({"demand": 2}, {"shift_end": 110, "break_min": 20, "break_until": 60}, "That counts 20 min of breaks."),
        (
            {"demand": 2},
            {"max_stops": 4, "max_km": 101},
            "it makes 5 stops, but may make 4. Raise that limit, or add a vehicle.",
        ),
        ({"demand": 2}, {"max_hours": 1.5, "max_km": 90}, "Raise those limits."),
    ],
)
def test_a_fleet_rule_that_keeps_an_order_out_is_named(order, vehicle, words):
    assert words in reason_for_e(street(van("red", **vehicle), a={"pickup": 2}, e=order), red="abcd")


def test_rush_hours_and_the_present_time_are_named():
    problem = street(van("red", shift_end=200))
    problem = replace(problem, day=replace(problem.day, rush_hours=(RushHour(60, 120, 2),)))
    assert reason_for_e(problem).startswith("It fits")
    assert "the present time of 01:30 and 15 min lost in rush hours" in reason_for_e(replace(problem, now_min=90))


def test_tied_orders_share_their_reason():
    plan = plan_of(street(d={"skills": COLD}, e={"collect_at": "d"}), red="abc")
    assert [entry.reason.split(". ")[:2] for entry in plan.unserved] == [
        [f"It goes together with order {other}", "No vehicle has the skill cold"] for other in "ed"
    ]
    assert "Order d is on vehicle red without it." in reason_for_e(street(e={"collect_at": "d"}), red="abcd")


def test_an_order_left_out_at_its_price_says_so():
    problem = street(e={"skip_cost": 7.5})
    plan = plan_of(problem, red="abcd")
    (entry,) = plan.unserved
    assert entry.reason == "It is left out at its price of 7.5. To have it served, clear that price. Then search again."
    assert tried_in_full(problem, plan)["e"].text.startswith("It is left out at its price of 7.5. It fits on vehicle")


def test_a_stored_sentence_still_says_that_an_order_was_taken_off_by_hand():
    released = "It was taken off by hand. Move it onto a vehicle, or search again."
    assert unserved.stored_reason(released) == unserved.TakenOff()
    assert unserved.stored_reason(unserved.TakenOff().text) == unserved.TakenOff()
    assert unserved.stored_reason("Its load is too much.").text == "Its load is too much."


@pytest.mark.parametrize("fleet_rules", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_every_reason_is_true(seed, fleet_rules):
    problem, plan = plan_with_gaps(seed, fleet_rules)
    fleet = problem.day.vehicle_by_id
    for order, reason in tried_in_full(problem, plan).items():
        fits_on = [vehicle for vehicle in fleet if sound_schedules(problem, plan, order, vehicle)]
        if isinstance(reason, unserved.FitsOn):
            assert reason.vehicle in fits_on
        else:
            assert not fits_on, reason
            assert served_alone(problem, order) != isinstance(reason, OBSTACLES), reason
