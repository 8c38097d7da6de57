"""The totals, the front and the map are in view together."""

import pytest
from playwright.sync_api import expect

from solver.model import Order, Route, price_plan
from solver.planner.recording import set_present_time
from tests.browser.works import article_work, troubled_work, work_of
from tests.days import problem_of, van
from ui.shared.samples import SAMPLE_DAYS

# What a browser's own bars leave of two usual laptop screens.
LAPTOPS = [{"width": 1366, "height": 650}, {"width": 1440, "height": 780}]
_FILLS = "chart => Math.abs(chart.querySelector('.main-svg')?.getBoundingClientRect().height - chart.offsetHeight) < 2"


def assert_in_view(dashboard, *keys):
    for size in LAPTOPS:
        dashboard.page.set_viewport_size(size)
        if "front" in keys:
            dashboard.page.wait_for_function(f"({_FILLS})(document.querySelector('.st-key-front'))")
        for key in ("totals", "plan-map", *keys):
            expect(dashboard.keyed(key)).to_be_in_viewport(ratio=0.99)
        assert dashboard.keyed("plan-map").locator("iframe").bounding_box()["height"] > 230
        assert dashboard.page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0


@pytest.mark.parametrize("sample", SAMPLE_DAYS)
def test_each_sample_fits_a_laptop(dashboard, sample):
    dashboard.load_sample(SAMPLE_DAYS[sample].title).solve(0.5)
    assert_in_view(dashboard, "front")


def test_warnings_leave_room_for_the_front_and_the_map(open_work):
    dashboard = open_work(troubled_work())
    for words in ("out of date", "breaks 1 rule", "2 orders not served"):
        expect(dashboard.keyed("plan-notices")).to_contain_text(words)
    assert_in_view(dashboard, "front", "stale")


def test_a_day_that_has_begun_fits_a_laptop(open_work):
    orders = [Order(str(n), (n, 40), 1, 5, 0, 60) for n in range(12)]
    problem = problem_of(orders, [van(order.id) for order in orders])
    work = work_of(problem, price_plan(problem, [Route(order.id, ((order.id,),)) for order in orders]))
    dashboard = open_work(set_present_time(work, 30).work)
    expect(dashboard.keyed("choice-card")).to_contain_text("The plan as it stands")
    assert_in_view(dashboard, "choice-card")


def test_a_phone_has_the_map_below_the_front(open_work):
    dashboard = open_work(article_work())
    dashboard.page.set_viewport_size({"width": 400, "height": 750})
    dashboard.page.reload()
    dashboard.map()
    expect(dashboard.settle().keyed("front").locator(".point").first).to_be_attached()
    front, drawing = (dashboard.keyed(key).bounding_box() for key in ("front", "plan-map"))
    assert drawing["y"] > front["y"] + front["height"]
    assert min(front["height"], drawing["height"]) > 200
    assert dashboard.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
