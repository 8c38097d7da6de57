"""The main job, as a dispatcher does it, with no internet."""

import re
from pathlib import Path

from playwright.sync_api import expect

from solver.files.folders import SAMPLES
from tests.browser.contrast import contrast_faults

ORDER_FILES = Path(__file__).parents[1] / "fixtures" / "order-files"
LOAD = 5  # the column's place in the orders table


def changed(dashboard, act):
    """The totals and the drawn routes once `act` has changed both."""
    totals, frame = dashboard.keyed("totals"), dashboard.map()
    figures, routes = totals.text_content(), dashboard.drawn_routes()
    act()
    expect(totals).not_to_have_text(figures)
    frame.wait_for_function("old => JSON.stringify(dayMap.drawnRoutes()) !== JSON.stringify(old)", arg=routes)
    dashboard.settle()
    return totals.text_content(), dashboard.drawn_routes()


def test_upload_edit_solve_and_choose(dashboard, new_browser, tmp_path):
    page = dashboard.page
    orders = tmp_path / "orders.csv"
    orders.write_text("\n".join((SAMPLES / "article" / "orders.csv").read_text().splitlines()[:19]))
    dashboard.load_sample().upload(orders)
    expect(dashboard.keyed("load")).to_contain_text("Load 86.9 of 106")
    dashboard.edit_cell("orders-table", 0, LOAD, "4.5")
    expect(dashboard.keyed("load")).to_contain_text("Load 87.9 of 106")
    dashboard.edit_cell("orders-table", 1, LOAD, "2.7")
    expect(dashboard.keyed("load")).to_contain_text("Load 85.9 of 106")

    dashboard.go("Solve").text("More settings").click()
    page.get_by_label("Threads", exact=True).fill("1")
    page.keyboard.press("Enter")
    dashboard.settle().start_search(seconds=900)
    curve = dashboard.keyed("convergence").locator(".mark-line path").first
    curve.wait_for(state="attached", timeout=dashboard.compile_ms)
    expect(curve).not_to_have_attribute("d", curve.get_attribute("d"))
    expect(dashboard.keyed("live-front")).to_contain_text(re.compile(r"([5-9]|\d\d) plans"))
    assert sum(len(line) - 2 for lines in dashboard.drawn_routes("live-map").values() for line in lines) == 18
    assert contrast_faults(page) == []

    # The search outlives a reload and a page switch, and another browser sees nothing of it.
    page.reload()
    expect(dashboard.keyed("run-status")).to_contain_text("Searching")
    other = new_browser("solve")
    expect(other.text("150 orders and 11 vehicles")).to_be_visible()
    expect(other.keyed("run-status")).to_have_count(0)
    other.page.close()
    dashboard.go("Orders and fleet")
    expect(dashboard.cell("orders-table", 1, LOAD)).to_have_text("2.7")
    page.get_by_test_id("stSidebarNavLink").filter(has_text="Solve").click()
    dashboard.press("Stop")
    dashboard.wait_for_plans()

    expect(dashboard.keyed("totals")).to_contain_text("18 orders served")
    quickest = changed(dashboard, lambda: dashboard.click_point(-1))
    expect(dashboard.keyed("trade")).to_contain_text(re.compile("less for [0-9,.]+ more than the cheapest"))
    another = changed(dashboard, lambda: dashboard.click_point(-3))
    assert quickest[0] != another[0] and quickest[1] != another[1]
    assert sum(len(line) - 2 for lines in another[1].values() for line in lines) == 18


def test_users_text_stays_text_and_every_order_at_one_address_can_be_reached(dashboard, tmp_path):
    page = dashboard.page
    lines = (ORDER_FILES / "text-stays-text.csv").read_text().splitlines()
    names = [line.split(",")[1] for line in lines[1:]]
    odd = "<i>$x$</i> :smile: www.a.org a@b.org -> %{x} :material/home: _y_"
    one_address = [f"{order},,3,6,1" for order in "abc"]
    (tmp_path / "orders.csv").write_text("\n".join([*lines, *one_address, f"{odd},,6,3,99"]))
    (tmp_path / "vans.csv").write_text(f"id,capacity,speed_kmh,cost_per_km\n{odd},50,60,1")
    dashboard.load_sample().upload(tmp_path / "orders.csv").upload(tmp_path / "vans.csv", "vehicles")
    page.get_by_label("Depot (x, y in km)").fill("0, 0")
    page.keyboard.press("Enter")
    for row, name in enumerate(names):
        expect(dashboard.cell("orders-table", row, 2)).to_have_text(name)
    dashboard.solve(0.2)

    alert = page.get_by_test_id("stAlert")
    expect(alert).to_contain_text(f"Order {odd}: Its load of 99")
    expect(alert.locator("a")).to_have_count(0)
    expect(dashboard.keyed("timeline").locator("b")).to_have_text(odd)
    frame = dashboard.map()
    expect(frame.locator(".map-key button")).to_have_text(odd)
    for order, name in zip(["1", "2", "3", "4", "NA"], names, strict=True):
        expect(dashboard.click_order(order).locator(".leaflet-popup b")).to_have_text(f"Order {order} · {name}")
        frame.locator(".leaflet-popup-close-button").click()
        expect(frame.locator(".leaflet-popup")).to_have_count(0)
    listed = dashboard.click_order("b").locator(".leaflet-popup b")
    expect(listed).to_have_count(3)
    assert sorted(listed.all_inner_texts()) == ["Order a", "Order b", "Order c"]
