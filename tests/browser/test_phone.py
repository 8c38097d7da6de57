"""The driver's page and the customer's, on a small phone. Most run as on an office's Wi-Fi: with no HTTPS."""

import time

import msgspec
import pytest
from PIL import Image

from solver.exports import Handout
from solver.model import Event
from solver.planner.catching_up import catch_up
from solver.planner.live.driver_view import driver_route
from solver.server.pages.files import files
from tests.browser.contrast import contrast_faults
from tests.dispatch.plans import random_plan
from tests.live.town import MARKUP, ORDERS, TownOffice, town
from tests.planner.days import report
from tests.server.serving import served, wait_until

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

from tests.browser.phone import Phone, new_phone, photo, under_plain_name  # noqa: E402


@pytest.fixture
def site():
    with served() as client:
        yield under_plain_name(client.url)


@pytest.fixture
def phone(chromium):
    with new_phone(chromium) as phone:
        yield phone


def link(site, office, vehicle="red"):
    return f"{site}/d/{office.token(vehicle)}"


def proofs_of(office):
    orders = {record.id: record.order for record in office.store.records(office.id)}
    return {(orders[proof.record], proof.kind): proof for proof in office.store.proofs(office.id)}


class Stranger:
    """Gives its `answer` in the server's place. What a page sends while it is being reloaded can slip past."""

    def __init__(self, phone):
        self.answer, self.only_taps, self.taps = None, False, 0
        phone.page.route("**/d/*/*", self._take)

    def _take(self, route):
        is_tap = route.request.method == "POST"
        self.taps += is_tap
        if self.answer and (is_tap or not self.only_taps):
            route.fulfill(**self.answer)
        else:
            route.fallback()


def stored_ids(phone):
    return [entry["id"] for entry in stored_entries(phone)]


def stored_entries(phone):
    return phone.page.evaluate(
        """() => new Promise(resolve => indexedDB.open("fleetfront").onsuccess = ({ target }) =>
            target.result.transaction("entries").objectStore("entries").getAll().onsuccess = (found) =>
                resolve(found.target.result))"""
    )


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


def test_taps_and_proofs_wait_through_a_reload_in_two_tabs_with_a_wrong_clock(phone):
    office = TownOffice(proofs=("photo", "signature", "name"), proof_needed=True)
    phone.page.context.add_init_script("{ const real = Date.now; Date.now = () => real() - 3 * 3600e3; }")
    with served() as client:
        phone.open(link(client.url, office)).wait_for_service_worker()
    phone.press("skip")
    phone.press("done")
    phone.press("confirm")
    expect(phone.sheet).to_contain_text("needs a proof")
    phone.give(photo={"name": "x.jpg", "mimeType": "image/jpeg", "buffer": b"no picture"})
    expect(phone.sheet).to_contain_text("cannot be read")
    phone.give(signature=True, name="Zoë")
    before = time.time()
    phone.report("confirm")
    phone.reload().expect_waiting(3)
    other = phone.another_tab()
    other.fail(photo=photo(3200, 2400))
    phone.expect_stop("c")
    phone.expect_waiting(5)
    after = time.time()

    with served(port=client.port):
        phone.wake()
        other.wake()
        phone.expect_waiting(0)
    assert office.said() == ["done a", "failed b"]
    for record in office.store.records(office.id):
        assert before - 5 < office.clock.moment_at(record.time_min).timestamp() < after + 5
    proofs = proofs_of(office)
    assert proofs.keys() == {("a", "signature"), ("a", "name"), ("b", "photo")} and proofs["a", "name"].text == "Zoë"
    with Image.open(proofs["b", "photo"].path) as picture, Image.open(proofs["a", "signature"].path) as signature:
        assert picture.size == (1600, 1200) and signature.convert("L").getextrema()[0] < 100


FAILS_TO_REGISTER = """const register = ServiceWorkerContainer.prototype.register
ServiceWorkerContainer.prototype.register = function (script) {
    return window.mayRegister ? register.call(this, script) : Promise.reject(new TypeError("No signal"))
}"""


def test_a_service_worker_that_fails_to_register_is_tried_again_and_one_that_is_there_counts(phone):
    office = TownOffice()
    phone.page.add_init_script(FAILS_TO_REGISTER)
    with served() as client:
        phone.open(link(client.url, office))
        phone.page.evaluate("window.mayRegister = true")
        phone.wake()
        wait_until(lambda: phone.page.evaluate("navigator.serviceWorker.getRegistration().then(Boolean)"))
        phone.wait_for_service_worker()
    expect(phone.reload().status).to_have_text("No connection")
    expect(phone.page.locator("[data-notice='no reload']")).to_have_count(0)


def test_on_plain_http_the_link_opens_with_no_signal_and_a_renewed_one_sends_what_waits(phone):
    office = TownOffice()
    with served() as client:
        site = under_plain_name(client.url)
        phone.open(old := link(site, office))
    phone.done("b")
    phone.wake()
    expect(phone.page.locator("[data-notice='no reload']")).to_be_visible()
    with pytest.raises(playwright.Error, match="ERR_CONNECTION_REFUSED"):
        phone.page.reload()
    phone = Phone(phone.page.context.new_page()).open(old)
    phone.expect_waiting(1)

    office.store.renew_links(office.id, [("vehicle", "red")])
    with served(port=client.port):
        phone.expect_phase("withdrawn")
        expect(phone.screen).to_contain_text("Done · Order b")
        wait_until(lambda: not any(name.startswith("view/") for name in stored_ids(phone)))
        phone.open(link(site, office)).expect_waiting(0)
    assert office.said() == ["done b"]


def test_a_form_that_is_open_when_its_link_is_withdrawn_is_not_lost(site, phone, monkeypatch):
    office = TownOffice()
    phone.open(link(site, office))

    def fail_while_it_is_withdrawn(order):
        phone.pick(order)
        phone.press("failed")
        phone.sheet.locator('[value="Closed"]').check()
        phone.give(photo=photo(80, 60))
        office.store.renew_links(office.id, [("vehicle", "red")])
        phone.expect_phase("withdrawn")
        phone.press("confirm")
        expect(phone.screen).to_contain_text(f"Photo · Order {order}")

    fail_while_it_is_withdrawn("a")
    phone.open(link(site, office)).expect_waiting(0)
    assert office.said() == ["failed a"] and ("a", "photo") in proofs_of(office)

    fail_while_it_is_withdrawn("b")  # this time no new link is opened
    later, real = TownOffice(days_ahead=2), time.time
    monkeypatch.setattr(time, "time", lambda: real() + 2 * 86400)
    phone.open(link(site, later))
    expect(phone.status).to_have_text("Not accepted")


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


def test_a_tap_is_kept_through_a_strangers_answer_a_refusal_and_a_restored_backup(site, phone):
    office = TownOffice()
    phone.open(link(site, office))
    stranger = Stranger(phone)
    stranger.answer = login_page = {"body": "<h1>Log in to this hotspot</h1>"}
    phone.done("a")
    for answer in (login_page, {"json": {"id": 7}}, {"status": 401, "json": {"error": "Unauthorized"}}):
        stranger.answer, stranger.taps = answer, 0
        wait_until(lambda: phone.wake() or stranger.taps >= 2)
    phone.expect_waiting(1)
    stranger.answer, stranger.only_taps = {"status": 403, "json": {"error": "not_on_route"}}, True
    wait_until(lambda: phone.wake() or "refused" in [entry.get("state") for entry in stored_entries(phone)])
    stranger.answer = None
    assert office.said() == []
    assert phone.reload().states()["a"] == "open"
    phone.page.locator("[data-notice=refused]").click()
    expect(phone.screen).to_contain_text("That order is not on your route.")
    phone.press("send-again")
    expect(phone.status).to_have_text("All sent")
    assert office.said() == ["done a"]

    with office.store.transaction(writing=True) as db:  # as in a backup from before the tap
        db.execute("DELETE FROM records")
    assert wait_until(lambda: phone.wake() or office.said()) == ["done a"]


@pytest.mark.parametrize(
    "fault",
    [
        "indexedDB.open = () => { throw new DOMException('', 'SecurityError') }",
        "IDBObjectStore.prototype.put = function () { this.transaction.abort() }",
        """Object.defineProperty(IDBTransaction.prototype, "oncomplete", { set() {} });
        { const real = setTimeout; setTimeout = (then, ms) => real(then, ms === 4000 ? 40 : ms); }""",
    ],
    ids=["blocked", "full", "hanging"],
)
def test_storage_that_fails_is_said_and_taps_still_go(site, phone, fault):
    office = TownOffice()
    phone.page.add_init_script(fault)
    phone.open(link(site, office))
    expect(phone.page.locator("[data-notice=storage]")).to_be_visible()
    phone.done("a", note="By the door")
    phone.expect_waiting(0)
    assert proofs_of(office)["a", "note"].text == "By the door"


# The first write with a tap is the page's last, as when the system ends it.
ENDS_AFTER_A_TAP = """const put = IDBObjectStore.prototype.put
let last
IDBObjectStore.prototype.put = function (value, key) {
    if (last && last !== this.transaction) return this.transaction.abort()
    if (value.type === "tap") last = this.transaction
    return put.call(this, value, key)
}"""
NO_ROOM_FOR_PICTURES = """const put = IDBObjectStore.prototype.put
IDBObjectStore.prototype.put = function (value, key) {
    return value instanceof ArrayBuffer ? this.transaction.abort() : put.call(this, value, key)
}"""


@pytest.mark.parametrize(
    ("fault", "kept"),
    [(ENDS_AFTER_A_TAP, {"tap", "note", "photo"}), (NO_ROOM_FOR_PICTURES, {"tap", "note"})],
    ids=["ended", "nearly full"],
)
def test_a_tap_is_stored_with_all_its_proofs_that_fit(site, phone, fault, kept):
    phone.page.add_init_script(fault)
    phone.open(link(site, TownOffice())).lose_signal()
    phone.done("a", photo=photo(), note="By the door")
    phone.expect_waiting(3)
    wait_until(lambda: {each.get("kind", each["type"]) for each in stored_entries(phone) if "type" in each} == kept)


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
