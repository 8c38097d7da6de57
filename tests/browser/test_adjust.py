from playwright.sync_api import expect

from tests.browser.works import article_work


def test_a_locked_route_outlasts_a_late_order_and_a_new_search(open_work):
    dashboard = open_work(article_work(), "adjust")
    totals, routes = dashboard.keyed("totals").inner_text(), dashboard.drawn_routes("adjust-map")

    def drawn(expected):
        # The map follows the page a moment later.
        same = "([routes, same]) => (JSON.stringify(dayMap.drawnRoutes()) === JSON.stringify(routes)) === same"
        dashboard.map("adjust-map").wait_for_function(same, arg=[routes, expected == "as before"])

    dashboard.click_order("8", "adjust-map")
    dashboard.keyed("offer-0").get_by_role("button").click()
    expect(dashboard.keyed("heading")).to_contain_text("Moved order 8")
    expect(dashboard.keyed("driver-changes")).to_be_visible()
    assert dashboard.settle().keyed("totals").inner_text() != totals
    drawn("changed")

    dashboard.press("Undo")
    expect(dashboard.keyed("driver-changes")).to_have_count(0)
    assert dashboard.settle().keyed("totals").inner_text() == totals
    drawn("as before")

    dashboard.press("Lock")
    dashboard.keyed("lock-route").get_by_role("button").click()
    locked = dashboard.keyed("locks").locator("strong").inner_text()

    # It weighs nothing and stands on the locked route, which would take it for free.
    dashboard.settle().press("Late changes")
    dashboard.add_order(routes[locked][0][1], "late-1")
    expect(dashboard.keyed("stale")).to_contain_text("1 order with no place: late-1")

    dashboard.settle().press("Search again")
    dashboard.wait_for_plans()
    expect(dashboard.keyed("totals")).to_contain_text("21 orders served")
    expect(dashboard.keyed("driver-changes")).to_contain_text("late-1")
    assert locked not in dashboard.keyed("driver-changes").locator("dt").all_inner_texts()
    assert dashboard.drawn_routes()[locked] == routes[locked]
