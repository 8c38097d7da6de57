import re

from solver.dispatch import fit_changes
from solver.dispatch.changes import driver_changes, reassignments
from solver.dispatch.insights import cheapest_on_time, least_late, spread_of_hours
from solver.exports.figures import compare_figures
from solver.exports.outcomes import waiting_orders
from solver.model import Event, EventKind
from solver.planner.catching_up import catch_up
from tests.days import van
from tests.dispatch.plans import plan_of, street


def news(before, after):
    return {change.vehicle: list(change.news) for change in driver_changes(before, after)}


def test_two_plans_differ_by_part_and_by_assignment():
    problem = street(van("red", fixed_cost=7), van("blue", fixed_cost=7), a={"window_end": 10})
    one, other = plan_of(problem, red="edcba"), plan_of(problem, red="ab", blue="cd")
    changes = {figure.name: figure.change for figure in compare_figures(problem.day, one, other)}
    assert [changes[f"{part} cost"] for part in ("Total", "Fixed", "Distance", "Lateness")] == [-53, 7, 20, -80]
    assert (changes["Late stops"], changes["Unserved orders"], changes["Last finish"]) == (-1, 1, -20)
    assert sorted(reassignments(problem.day, one, other)) == [
        ("c", "red", "blue"),
        ("d", "red", "blue"),
        ("e", "red", None),
    ]


def test_each_driver_hears_what_changed_and_nobody_else_does():
    fleet = van("red"), van("blue"), van("green")
    before = plan_of(street(*fleet, d={"window_end": 42}), red="ab", blue="cd", green="e")
    late = {"place": (35.0, 0.0), "service_min": 5}
    after = plan_of(street(*fleet, d={"window_end": 42}, b=None, f=late), red="a", blue="cfd", green="e")
    assert news(before, after) == {
        "red": ["Loses order b (cancelled).", "Ends at 00:20 instead of 00:40."],
        "blue": [
            "Gains order f (new) as stop 2, at 00:35.",
            "1 stop comes 5 min later.",
            "Now late at order d.",
            "Ends at 01:25 instead of 01:20.",
        ],
    }


def test_drivers_hear_of_handovers_sequences_and_trips():
    problem = street(van("red", max_trips=2), van("blue"), van("green"), e=None)
    told = news(plan_of(problem, red="abc", blue="d"), plan_of(problem, red="ba|c", green="d"))
    assert told["red"][:3] == ["New sequence: b, a, c.", "Makes 2 trips instead of 1.", "Loads order c on trip 2."]
    assert told["blue"] == ["Loses order d (to green).", "No longer goes out."]
    assert told["green"] == ["Gains order d (from blue) as stop 1, at 00:40.", "Now goes out, from 00:00 to 01:20."]


def test_the_spread_of_hours_counts_the_drivers_who_go_out():
    problem = street(van("red"), van("blue"), van("idle"))
    spread = spread_of_hours(plan_of(problem, red="abde", blue="c"))
    assert (spread.shortest.vehicle.id, spread.longest.vehicle.id) == ("blue", "red")
    assert (round(spread.gap_h * 60), round(spread.mean_h * 60)) == (40, 80)
    assert spread_of_hours(plan_of(problem)) is None


def test_the_cheapest_plan_with_nobody_late_is_found_if_there_is_one():
    problem = street(a={"window_end": 10}, b={"window_end": 20}, c=None, d=None, e=None)
    front = [plan_of(problem, red="ba"), plan_of(problem, red="a", blue="b"), plan_of(problem, red="ab")]
    assert cheapest_on_time(front) == least_late(front) == 2
    assert cheapest_on_time(front[:1]) is None


def after_a_breakdown():
    """Red has stopped with b and c aboard, which are to be collected from it."""
    problem = street(van("red"), van("blue"), van("spare"))
    before = plan_of(problem, red="abc", blue="de")
    events = [Event(12, "red", EventKind.DONE, "a"), Event(15, "red", EventKind.STOPPED)]
    problem, waiting, _ = catch_up(problem, before, 20, events, collect_from=["red"])
    return problem, before, waiting, fit_changes(problem, waiting)


def test_a_stop_to_collect_a_broken_vans_goods_is_counted_as_no_order():
    problem, _, waiting, fitted = after_a_breakdown()
    assert len(waiting.unserved) == 4 and waiting_orders(problem.day, waiting) == ["b", "c"]
    figures = {figure.name: figure for figure in compare_figures(problem.day, waiting, fitted)}
    assert figures["Unserved orders"][2:] == (2, 0)
    assert [moved.order for moved in reassignments(problem.day, waiting, fitted)] == ["b", "c"]


def test_a_driver_hears_whose_goods_to_collect_and_when_that_is_off():
    _, before, waiting, fitted = after_a_breakdown()
    (helper,) = (route.vehicle for route in fitted.routes if "b" in route.orders)
    gains, collects = news(before, fitted)[helper][:2]
    assert re.fullmatch(r"Gains orders [bc], [bc] \(from red\)\.", gains)
    assert re.fullmatch(r"Collects the goods of orders [bc], [bc] from red at \d\d:\d\d\.", collects)
    told = " ".join(news(fitted, waiting)[helper])
    assert "No longer collects the goods of orders" in told and "cancelled" not in told


def test_a_new_sequence_has_only_the_stops_that_are_ahead():
    problem = street(van("red"))
    before = plan_of(problem, red="abcde")
    problem, behind, _ = catch_up(problem, before, 25, [Event(22, "red", EventKind.DONE, "b")])
    assert not any("sequence" in sentence for sentence in news(before, behind)["red"])
    assert "New sequence: a, c, e, d." in news(before, plan_of(problem, red="baced"))["red"]
