from playwright.sync_api import expect

from solver.model import Order, Route, price_plan
from tests.browser.editor import Editor
from tests.browser.works import work_of
from tests.days import problem_of, van

VANS, STOPS = 40, 50


def large_work():
    """2,000 orders on 40 routes, of which the timeline shows eight at a time, and two orders on none."""
    named = {1903: {"name": "Café Müller", "address": "Große Straße 7, Łódź"}, 3: {"name": "Shop 12"}}
    orders = [Order(str(n), (n % STOPS + 1, n // STOPS), 0.1, 5, **named.get(n, {})) for n in range(VANS * STOPS)]
    routes = [Route(f"v{n}", (tuple(order.id for order in orders[n * STOPS :][:STOPS]),)) for n in range(VANS)]
    orders += [Order("P", (5, 60), 99, name="Piano"), Order("far", (90, 90), 1, skip_cost=2, address="Hill farm")]
    problem = problem_of(orders, [van(route.vehicle) for route in routes])
    return work_of(problem, price_plan(problem, routes))


def show_only(dashboard, vehicle):
    dashboard.keyed("vehicle-filter").get_by_role("combobox").click()
    dashboard.page.get_by_role("option", name=vehicle, exact=True).click()
    dashboard.page.keyboard.press("Escape")


def test_any_order_of_a_large_day_is_found_and_shown(open_work):
    dashboard = open_work(large_work())
    page, frame, timeline = dashboard.page, dashboard.map(), dashboard.keyed("timeline")
    label = frame.locator(".leaflet-tooltip.found")

    def shows(*words):
        for each in words:
            expect(label).to_contain_text(each)
        expect(label).to_be_in_viewport(ratio=0.95)
        dashboard.settle()

    for typed in ("1903", "#1903", "CAFE muller", "grosse strasse", "lodz café"):
        expect(dashboard.find(typed)).to_have_text(["Order 1903 · Café MüllerGroße Straße 7, Łódź"])
    expect(timeline.locator("[data-order='1903']")).to_have_count(0)
    page.keyboard.press("Enter")
    shows("Café Müller", "Stop 4 of vehicle v38")
    expect(timeline.locator(".found")).to_have_attribute("data-order", "1903")

    expect(dashboard.find("nobody")).to_have_count(0)
    expect(dashboard.keyed("order-finder")).to_contain_text("No order has this id, name or address.")
    dashboard.find("piano").click()
    shows("Order P", "Not served")
    expect(timeline).to_contain_text("Order P · Piano is on no route")
    dashboard.find("hill").click()
    shows("Order far", "Not served")

    # Neither the filter nor another tab hides it, and an exact id comes before all that merely hold it.
    show_only(dashboard, "v1")
    frame.wait_for_function("Object.keys(dayMap.drawnRoutes()).length === 1")
    dashboard.settle().page.get_by_role("tab", name="Vehicles", exact=True).click()
    expect(timeline).to_be_hidden()
    expect(dashboard.settle().find("12").first).to_have_text("Order 12")
    page.keyboard.press("Enter")
    shows("Stop 13 of vehicle v0")
    expect(timeline.locator(".found")).to_have_attribute("data-order", "12")
    assert set(dashboard.drawn_routes()) == {"v0", "v1"}

    page.get_by_role("button", name="Clear the search").click()
    expect(label).to_have_count(0)
    expect(timeline.locator("[data-vehicle]")).to_have_count(1)


def test_adjust_shows_a_found_order_that_the_filter_hid(open_work):
    dashboard = open_work(large_work(), "adjust")
    editor = Editor(dashboard)
    show_only(dashboard, "v1")
    expect(editor.block("3")).to_have_count(0)
    dashboard.settle().page.get_by_role("combobox", name="Order to move").fill("Café")
    dashboard.page.get_by_role("option", name="Café Müller").click()
    expect(editor.block("1903")).to_contain_class("chosen")
