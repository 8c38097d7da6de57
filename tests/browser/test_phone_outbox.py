"""A phone keeps its taps and proofs until the server has them, whatever becomes of its signal, link or storage."""

import time

import pytest
from PIL import Image

from tests.live.town import TownOffice
from tests.server.serving import served, wait_until

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

from tests.browser.phone import Phone, link, photo, stored_entries, stored_ids, under_plain_name  # noqa: E402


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
