"""The exported pages, opened from a file as a driver would."""

import math
import re

import pytest

from solver.exports import EXPORTS, Handout
from solver.model import Event, Order, Route, price_plan
from solver.planner.catching_up import catch_up
from tests.days import problem_of, van
from tests.exports.morning import NOBODY_HOME, morning
from tests.files.busy_day import AWKWARD, OVERLOAD, busy_handout
from tests.files.regional_day import regional_handout


@pytest.fixture
def opened(chromium, tmp_path):
    """Opens an export on a phone's screen. It must raise no error and ask the network for nothing."""
    context = chromium.new_context(viewport={"width": 360, "height": 740})
    page, trouble = context.new_page(), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("request", lambda request: request.url.startswith("file:") or trouble.append(request.url))

    def open_export(name, handout=None):
        path = tmp_path / EXPORTS[name].file_name
        path.write_bytes(EXPORTS[name].build(handout or busy_handout()))
        page.goto(path.as_uri())
        return page

    yield open_export
    context.close()
    assert not trouble


def pages_printed(page, paper):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper)))


def test_sheets_fit_a_phone_keep_their_ticks_and_print_a_vehicle_a_page(opened):
    page = opened("sheets")
    assert page.locator(".who b").all_inner_texts() == list(AWKWARD[:5])
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    link = page.locator(".stop").first.get_by_role("link", name="Google Maps")
    assert "destination=47.150000,9.510000" in link.get_attribute("href")
    assert link.bounding_box()["height"] >= 40

    page.get_by_label("Stop 3 is done").check()
    page.reload()
    assert [box.is_checked() for box in page.locator(".tick input").all()] == [False, False, True, False, False]

    assert pages_printed(page, "A4") == 2


def long_routes():
    routes = [Route(f"Van {size}", (tuple(f"{size}-{n}" for n in range(size)),)) for size in (12, 15, 18, 22, 26, 30)]
    orders = [
        Order(id, (n / 10, 1), 0.1, 5, 0, 600, name="Bakery", notes="Ring twice" * (n % 4 == 0), address="Quay 2")
        for route in routes
        for n, id in enumerate(route.orders)
    ]
    problem = problem_of(orders, [van(route.vehicle) for route in routes])
    return problem, price_plan(problem, routes)


@pytest.mark.parametrize("published", [False, True])
def test_routes_of_up_to_thirty_stops_take_one_page_each(opened, published):
    problem, plan = long_routes()
    link = f"https://office-computer.tail1a2b3c.example.net/d/{'w' * 32}"
    links = {route.vehicle: link for route in plan.routes if published}
    page = opened("sheets", Handout(problem, plan, links=links))
    assert page.get_by_role("link", name="Your route on your phone").count() == len(links)
    assert pages_printed(page, "Letter") == len(plan.routes)


def test_the_map_draws_with_no_network(opened):
    page = opened("map")
    drawn = page.evaluate("dayMap.drawnRoutes()")
    assert {vehicle: list(map(len, trips)) for vehicle, trips in drawn.items()} == {"Van": [4, 3], "=Bike/1": [3]}
    assert OVERLOAD in page.locator("header").inner_text()

    x, y = page.evaluate("dayMap.pixelOf('e')")
    page.locator("#map").click(position={"x": x, "y": y})
    assert AWKWARD[4] in page.locator(".leaflet-popup").inner_text()
    assert page.title() == "Monday <i> · Map"


def test_the_map_names_each_depot_and_tells_of_breaks_and_collections(opened):
    page = opened("map", regional_handout())
    assert page.locator(".depot-name").all_inner_texts() == ["Main yard", "North <b>store", "Driver's home"]
    page.locator(".break-mark").hover()
    assert "12:15–12:45, on the way back" in page.locator(".leaflet-tooltip").inner_text()

    x, y = page.evaluate("dayMap.pixelOf('mill')")
    page.locator("#map").click(position={"x": x, "y": y})
    assert "Collect 4 for order bakery" in page.locator(".leaflet-popup").inner_text()


def test_a_driver_jumps_to_the_next_stop_and_keeps_ticks_through_a_new_plan(opened):
    page = opened("sheets", morning(fitted=False).only(["Dan"]))
    page.get_by_label("Stop 2 is done").check()
    page = opened("sheets", morning().only(["Dan"]))
    assert [box.is_checked() for box in page.locator(".tick input").all()][:3] == [False, True, False]

    page = opened("sheets", morning().only(["Ben"]))
    assert page.locator(".failed .record").inner_text() == f"Failed 09:22: {NOBODY_HOME}"
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    card = page.locator(".stop", has_text="Brook Garage")
    assert card.bounding_box()["y"] > 740
    page.get_by_role("link", name="Next: Stop 4, Brook Garage").click()
    assert 0 <= card.bounding_box()["y"] < 370


@pytest.mark.parametrize("share_over", [0.15, 0.5, 1])
def test_such_routes_take_one_page_each_during_the_day_too(opened, share_over):
    problem, plan = long_routes()
    events = [
        Event(60 + 10 * n, route.vehicle, *(("failed", id, "Nobody home") if n % 7 == 1 else ("done", id)))
        for route in plan.routes
        for n, id in enumerate(route.orders[: math.ceil(share_over * len(route.orders))])
    ]
    page = opened("sheets", Handout(*catch_up(problem, plan, events=events)[:2]))
    assert pages_printed(page, "Letter") == len(plan.routes)


def test_the_map_of_a_begun_day_tells_what_happened(opened):
    page = opened("map", morning(collect=True))
    assert {"Done", "Failed", "Stopped vehicle", "Cleo (stopped)"} < set(
        page.locator(".map-key").inner_text().split("\n")
    )
    page.locator(".mishap-mark.stopped").hover()
    assert "Broke down near Corner Shop: Flat tyre" in page.locator(".leaflet-tooltip").inner_text()

    x, y = page.evaluate("dayMap.pixelOf('b3')")
    page.locator("#map").click(position={"x": x, "y": y})
    assert f"Failed 09:22: {NOBODY_HOME}" in page.locator(".leaflet-popup").inner_text()
