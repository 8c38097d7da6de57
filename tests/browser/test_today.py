"""Today takes in taps by itself, and leaves the dispatcher's work alone."""

import re

from playwright.sync_api import expect

from solver.model import EventKind
from solver.store.published import PublishedStore, Record
from tests.browser.contrast import contrast_faults
from tests.browser.published import published_now
from tests.browser.works import article_work

NOW_MIN = 600


def test_a_tap_shows_and_disturbs_nothing(new_browser, server):
    work, store = article_work(), PublishedStore(server.data_folder)
    day, route = published_now(work, NOW_MIN, server.data_folder), work.plan.routes[0]
    dashboard = new_browser(f"today?day={day.id}")
    page, frame, orders = dashboard.page, dashboard.map("today-map"), iter(route.orders)

    def tap(kind, note):
        store.add_records(day.id, [Record(note, route.vehicle, kind, NOW_MIN, next(orders), note)])
        expect(page.locator(".reports li").first).to_contain_text(note)
        dashboard.settle()

    zoom = frame.evaluate("() => dayMap.map.setZoom(dayMap.map.getZoom() + 2, {animate: false}).getZoom()")
    attention = dashboard.keyed("today-attention")
    attention.evaluate("list => list.scrollTop = 30")
    dashboard.find("1")
    tap(EventKind.FAILED, "<i>shut</i>")
    frame.wait_for_function("dayMap.shown > 1")
    assert frame.evaluate("dayMap.map.getZoom()") == zoom
    assert attention.evaluate("list => list.scrollTop") > 0
    finder = page.get_by_role("combobox", name="Find an order")
    expect(finder).to_be_focused()
    expect(finder).to_have_value("1")
    assert contrast_faults(page) == []

    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    dashboard.press("Drivers' links")
    page.get_by_role("button", name="Copy").first.click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    link = store.links(day.id)[0]
    assert page.evaluate("() => navigator.clipboard.readText()").endswith(f"/d/{link.token}")
    assert page.get_by_label("Link", exact=True).first.bounding_box()["width"] > 100
    dashboard.button("Withdraw").first.click()
    store.note_seen(link.token, day.version)
    expect(dashboard.text("Has this plan")).to_be_visible()
    tap(EventKind.DONE, "handed over")
    dashboard.press("Withdraw it, and make a new link")
    expect(page.get_by_label("Link", exact=True).first).not_to_have_value(re.compile(link.token))
    assert store.link(link.token) is None
