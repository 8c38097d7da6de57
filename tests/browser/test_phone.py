"""The driver's page and the customer's, on a small phone. Most run as on an office's Wi-Fi: with no HTTPS."""

import time

import msgspec
import pytest

from solver.exports import Handout
from solver.model import Event
from solver.planner.catching_up import catch_up
from solver.planner.live.driver_view import driver_route
from solver.server.pages.files import files
from tests.browser.contrast import contrast_faults
from tests.dispatch.plans import random_plan
from tests.live.town import MARKUP, ORDERS, TownOffice, town
from tests.planner.days import report
from tests.server.serving import wait_until

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

from tests.browser.phone import link, new_phone, stored_ids  # noqa: E402


def test_a_route_with_two_trips_from_loading_to_its_end(site, phone):
    office = TownOffice()
    phone.open(link(site, office))
    assert not phone.page.evaluate("isSecureContext")
    phone.press("goods")
    assert phone.lists() == {"load": ["c", "b", "a", "d"]}
    phone.go_to("stop")
    phone.report("left")

    for text in ("Corner Bakery", "Back door, ring twice", "08:00–10:00", "4136"):
        expect(phone.card).to_contain_text(text)
    expect(phone.button("call")).to_have_attribute("href", "tel:+4235550102,4")
    for action in ("navigate", "call", "arrived", "failed", "done"):
        box = phone.button(action).bounding_box()
        assert box["y"] > 400 and box["height"] >= 48 and box["width"] >= 48
    phone.settle()
    assert contrast_faults(phone.page) == []
    assert phone.page.evaluate("getComputedStyle(document.documentElement).overscrollBehaviorY") == "none"

    phone.report("arrived")
    phone.settle()
    phone.button("done").dblclick(delay=60)
    phone.expect_stop("b")
    expect(phone.page.locator("body.holding")).to_have_count(0)  # the pause ends by itself
    phone.fail("c", "Closed", note="Until two")
    phone.done()
    phone.go_to("goods")
    assert phone.lists() == {"aboard": ["c", "b"], "load": ["d"]}

    phone.pick("c")
    expect(phone.card).to_contain_text(MARKUP)
    assert phone.screen.evaluate("main => main.scrollWidth") == 360
    phone.report("retry")
    phone.done()
    phone.report("back")
    phone.report("left")
    phone.done()
    phone.report("back")
    expect(phone.screen).to_contain_text("Done: 4. Failed: 0.")
    phone.expect_waiting(0)
    assert (
        ", ".join(office.said())
        == "left, arrived a, done a, failed c, done b, retry c, done c, back, left, done d, back"
    )
    assert office.store.records(office.id)[3].note == "Closed: Until two"


def test_a_driver_is_warned_of_goods_that_were_not_collected_and_french_tabs_fit(site, chromium):
    office = TownOffice(town("abc", orders=ORDERS | {"a": {"demand": 0}, "c": {"collect_at": "a"}}))
    office.tap("08:00 red failed a")
    with new_phone(chromium, locale="fr-FR") as phone:
        phone.open(link(site, office)).pick("c")
        expect(phone.card).to_contain_text("pas été enlevée")
        assert phone.button("tab goods").bounding_box()["height"] < 56
        office.tap("08:01 red done a")
        phone.wake()
        expect(phone.card).not_to_contain_text("pas été enlevée")


def test_records_can_be_taken_back_whoever_made_them(site, phone):
    office = TownOffice()
    report(office.planner, "08:00 red done a")
    office.follow()
    office.tap("08:00 blue done c")
    phone.open(link(site, office))
    assert phone.states() == {"a": "done", "b": "open", "c": "needless", "d": "open"}
    phone.done()
    phone.expect_waiting(0)
    phone.press("undo")
    phone.expect_stop("b")
    phone.take_back("a")
    phone.expect_waiting(0)
    assert office.said() == ["done a", "done b", "mistake", "mistake"]
    assert phone.reload().states() == {"a": "open", "b": "open", "c": "needless", "d": "open"}
    assert not {"a", "b"} & {o for o, (_, stop) in office.live.problem.visited.items() if stop.is_over}


def test_changes_of_several_publications_show_until_they_are_confirmed(site, chromium):
    office = TownOffice()

    def seen():
        return office.store.link(office.token("red"))[0].seen_version

    with new_phone(chromium, locale="de-CH", color_scheme="dark") as phone:
        phone.open(link(site, office))
        wait_until(lambda: seen() == 1)
        phone.lose_signal()
        office.move("c", "blue")
        office.move("f", "red", 2)
        office.publish()
        office.move("b", "red", 0)
        office.reword("d", notes="Side gate")
        office.publish()
        phone.find_signal()
        phone.expect_version(3)
        expect(phone.reload().screen).to_contain_text("Ihre Tour wurde geändert")
        expect(phone.screen).to_contain_text("Side gate")
        phone.settle()
        assert seen() == 1 and contrast_faults(phone.page) == []
        changes = phone.confirm_changes()
        assert "a" in changes.pop("times")
        assert changes == {"gone": ["c"], "added": ["f"], "details": ["d"], "sequence": ["b", "a", "f", "d"]}
        wait_until(lambda: seen() == 3)
        office.publish()
        wait_until(lambda: phone.wake() or seen() == 4)

        phone.fail("a")
        phone.expect_waiting(0)
        assert office.store.records(office.id)[0].note == "Nobody there"
        phone.go_to("more")
        expect(phone.screen).to_contain_text("Niemand da")
        phone.button("language").select_option("zh")
        expect(phone.screen).to_contain_text("AI 模型")
        expect(phone.reload().status).to_have_text("全部已发送")


def test_breaks_breakdowns_and_days_that_are_not_running(site, phone, monkeypatch):
    office = TownOffice(town(break_min=30, break_after_h=4))
    phone.open(link(site, office)).report("left")
    phone.go_to("more")
    expect(phone.button("office")).to_have_attribute("href", "tel:+41445550100")
    phone.report("break")
    expect(phone.screen).to_contain_text("Break until 08:3")
    phone.go_to("more")
    phone.press("stopped")
    phone.report("confirm")
    phone.report("resumed")
    phone.expect_waiting(0)
    assert office.said() == ["left", "break", "stopped", "resumed"]
    office.store.close(office.id, 490)
    phone.expect_phase("closed")
    expect(phone.button("done")).to_have_count(0)

    later = TownOffice(days_ahead=20)
    old = set(stored_ids(phone)) - {"clock"}
    phone.open(link(site, later)).expect_phase("to come")
    expect(phone.button("left")).to_have_count(0)
    real = time.time
    monkeypatch.setattr(time, "time", lambda: real() + 20 * 86400)
    phone.expect_phase("running")
    wait_until(lambda: not old & set(stored_ids(phone)))
    phone.open(link(site, office)).expect_phase("expired")


FOLLOW_THE_PAGE = """async ([folder, route]) => {
    const { Progress } = await import(`${folder}/progress.js`);
    const view = { route, reports: [], taken_back: [], served_by_others: [] };
    const aboard = [];
    for (let progress; (progress = new Progress(view, [])).next && view.reports.length < 100; ) {
        const { kind, order = "", leave, arrive, load } = progress.next;
        const event = kind === "order" ? "done" : ["unload", "return"].includes(kind) ? "back" : "left";
        if (load) aboard.push(progress.aboard.some((goods) => goods.order === order && !goods.why));
        view.reports.push({ id: view.reports.length, event, order, minute: event === "back" ? arrive : leave });
    }
    return [view.reports, aboard];
}"""


def test_a_driver_who_presses_each_main_button_drives_the_published_route(site, phone):
    phone.page.goto(f"{site}/c/none")
    kinds = set()
    for problem, plan in [random_plan(seed, fleet_rules=True) for seed in range(25)]:
        for schedule in plan.schedules:
            if schedule.faults:
                continue
            vehicle = schedule.vehicle.id
            route = msgspec.to_builtins(driver_route(Handout(problem, plan), vehicle))
            reports, aboard = phone.page.evaluate(FOLLOW_THE_PAGE, [files().folder, route])
            events = [Event(each["minute"], vehicle, each["event"], each["order"]) for each in reports]
            past = catch_up(problem, plan, events=events)[0].past_of[vehicle]
            assert [(stop.node, stop.order) for stop in past.stops] == [(s.node, s.order) for s in schedule.stops]
            assert all(stop.is_over for stop in past.stops)
            assert all(aboard)
            kinds |= {stop.kind for stop in schedule.stops}
    assert kinds == {"order", "load", "reload", "unload", "end"}


def test_the_customers_page_follows_the_day_by_itself(site, phone):
    office = TownOffice()
    page = phone.page
    page.clock.install()
    page.goto(f"{site}/c/{office.token('a')}")
    expect(phone.screen).to_contain_text("The chance of that is about")
    assert contrast_faults(page) == []
    phone.lose_signal()
    page.clock.fast_forward(31_000)
    expect(page.get_by_text("This may be out of date")).to_be_visible()
    with page.expect_response("**/c/*"):
        phone.find_signal()
    office.tap("08:00 red done a")
    page.clock.fast_forward(31_000)
    expect(phone.screen).to_contain_text("Delivered")
    page.get_by_role("link", name="Français").click()
    expect(phone.screen).to_contain_text("Livraison effectuée")
