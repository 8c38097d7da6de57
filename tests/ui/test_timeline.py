from dataclasses import replace

from solver.analysis.risk import StopRisk
from solver.model import Route, RushHour, schedule_route
from tests.days import van
from tests.dispatch.plans import plan_of, street
from ui.shared.timeline import timeline_html
from ui.shared.timeline_spans import spans_of

RED = van("red", max_trips=2, reload_min=5, break_min=15, break_from=25, break_until=25)
PROBLEM = street(RED, a={"ready_at": 5, "setup_min": 3, "service_min": 2}, b={"ready_at": 70}, c=None, d=None, e=None)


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
