import re
from dataclasses import replace

from solver.analysis.risk import StopRisk
from solver.model import Event, EventKind, Route, RushHour, schedule_route
from solver.planner.catching_up import catch_up
from tests.days import van
from tests.dispatch.plans import plan_of, street
from ui.shared.timeline import timeline_html
from ui.shared.timeline_spans import spans_of

RED = van("red", max_trips=2, reload_min=5, break_min=15, break_from=25, break_until=25)
PROBLEM = street(RED, a={"ready_at": 5, "setup_min": 3, "service_min": 2}, b={"ready_at": 70}, c=None, d=None, e=None)
STREET = street()
TOLD = plan_of(STREET, red="abc", blue="de")


def test_breaks_set_up_and_waits_for_goods_are_spans_of_their_own():
    schedule = schedule_route(PROBLEM, Route("red", (("a",), ("b",)), left_at_min=5))
    assert [span[:3] for span in spans_of(PROBLEM, schedule)][:9] == [
        ("Waiting for goods", 0, 5),
        ("Driving", 5, 15),
        ("Set-up", 15, 18),
        ("Service", 18, 20),
        ("Driving", 20, 25),
        ("Break", 25, 40),
        ("Driving", 40, 45),
        ("Reload", 45, 50),
        ("Waiting for goods", 50, 70),
    ]


def test_the_key_names_rush_hours_the_present_time_and_fragile_stops_only_where_there_are_any():
    signs = ("Rush hour", "Now 01:20", "Fragile: may be late")
    plan = plan_of(PROBLEM, red="ab")
    assert not any(sign in timeline_html(PROBLEM, plan, plan.schedules) for sign in signs)
    busy = replace(PROBLEM, day=replace(PROBLEM.day, rush_hours=(RushHour(60, 90, 2),)), now_min=80)
    html = timeline_html(busy, plan, plan.schedules, {"b": StopRisk(0.5, 90, 99, fragile=True)})
    assert all(sign in html for sign in signs)
    assert "Likely arrival 01:30–01:39" in html


def _rows(caught, told):
    html = timeline_html(caught.problem, caught.plan, caught.plan.schedules, told=told)
    return dict(re.findall(r'<div data-vehicle="(\w+)"(.*?)</div>', html, re.DOTALL))


def test_done_failed_and_a_breakdown_each_have_a_sign_and_the_told_plan_lies_below():
    events = [
        Event(12, "red", EventKind.DONE, "a"),
        Event(25, "red", EventKind.FAILED, "b", "<b>Nobody</b> there"),
        Event(27, "red", EventKind.STOPPED),
    ]
    rows = _rows(catch_up(STREET, TOLD, 45, events), TOLD)
    assert re.search(r'class="service over done fixed[^>]*data-order="a"', rows["red"])
    assert re.search(r'class="service over failed fixed[^>]*data-order="b"', rows["red"])
    assert "Failed 00:25: &lt;b&gt;Nobody" in rows["red"]
    assert "Broken down, 18 min · 00:27 to 00:45" in rows["red"]
    assert rows["red"].count('class="told stop') == 3 and 'data-order="c"' not in rows["red"]
    assert "Assumed done" in rows["blue"] and "Under way" in rows["blue"]


def test_a_drive_to_a_cancelled_order_is_in_vain_and_no_place_to_drop_a_stop():
    fewer = replace(STREET.day, orders=STREET.day.orders[1:])
    row = _rows(catch_up(STREET, TOLD, 5, day=fewer), TOLD)["red"]
    assert re.search(r'class="in-vain"[^>]*Order a was cancelled', row)
    assert re.findall(r'data-order="(\w)"', row) == ["b", "c"]


def test_a_day_that_has_not_begun_shows_no_told_plan():
    assert timeline_html(STREET, TOLD, TOLD.schedules, told=TOLD) == timeline_html(STREET, TOLD, TOLD.schedules)
