"""A driver's page on a small phone. It finds buttons by their actions, so it works in any language."""

import io
from contextlib import contextmanager

from PIL import Image
from playwright.sync_api import expect

from tests.browser.server import PLAIN_NAME

SCREEN = {"width": 360, "height": 640}
# Under a service worker, what a page sends around a reload can slip past playwright's offline mode and its routes.
_FETCH_NEEDS_A_SIGNAL = """{
    const real = fetch
    fetch = (...given) => (localStorage.noSignal ? Promise.reject(new TypeError("No signal")) : real(...given))
}"""


def under_plain_name(url):
    """Browsers trust loopback as they trust HTTPS. Under this name they do not."""
    return url.replace("127.0.0.1", PLAIN_NAME)


def link(site, office, vehicle="red"):
    return f"{site}/d/{office.token(vehicle)}"


def stored_ids(phone):
    return [entry["id"] for entry in stored_entries(phone)]


def stored_entries(phone):
    return phone.page.evaluate(
        """() => new Promise(resolve => indexedDB.open("fleetfront").onsuccess = ({ target }) =>
            target.result.transaction("entries").objectStore("entries").getAll().onsuccess = (found) =>
                resolve(found.target.result))"""
    )


def photo(width=800, height=600):
    content = io.BytesIO()
    Image.radial_gradient("L").resize((width, height)).convert("RGB").save(content, "JPEG")
    return {"name": "photo.jpg", "mimeType": "image/jpeg", "buffer": content.getvalue()}


@contextmanager
def new_phone(chromium, **options):
    """With storage of its own. Its pages must raise no error. `options` are those of a playwright context."""
    options = {"viewport": SCREEN, "is_mobile": True, "has_touch": True, "locale": "en-GB"} | options
    context, errors = chromium.new_context(**options), []
    context.set_default_timeout(60_000)
    context.add_init_script(_FETCH_NEEDS_A_SIGNAL)
    context.on("weberror", lambda error: errors.append(error.error))
    try:
        yield Phone(context.new_page())
    finally:
        context.close()
    assert not errors


class Phone:
    def __init__(self, page):
        self.page = page
        self.screen = page.locator("main")
        self.card = page.locator("article.card")
        self.status = page.locator("[data-action=status]")
        self.sheet = page.locator("dialog")

    def open(self, url):
        self.page.goto(url)
        return self._loaded()

    def reload(self):
        self.page.reload()
        return self._loaded()

    def _loaded(self):
        self.page.locator("body[data-phase]:not([data-phase=unknown])").wait_for()
        return self

    def another_tab(self):
        return Phone(self.page.context.new_page()).open(self.page.url)

    def wait_for_service_worker(self):
        """From then on, the page reloads with no signal. Not under the plain name."""
        self.page.evaluate("navigator.serviceWorker.ready.then(() => {})")

    def lose_signal(self):
        self.page.context.set_offline(True)
        self.page.evaluate("localStorage.noSignal = true")

    def find_signal(self):
        self.page.evaluate("delete localStorage.noSignal")
        self.page.context.set_offline(False)

    def wake(self):
        """As when it is unlocked: it asks for news at once."""
        self.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")

    def button(self, action):
        return self.page.locator(f'[data-action="{action}"]')

    def press(self, action):
        self.settle()
        self.button(action).click()

    def settle(self):
        """Cuts short the pause that guards against a double tap."""
        self.page.evaluate("import(new URL('dom.js', document.scripts[0].src)).then((dom) => dom.releaseTaps())")

    def report(self, action):
        """Presses a button that makes a tap, such as `left`, `arrived`, `back` or `retry`, and waits until it shows."""
        before = self.page.evaluate("document.querySelector('[data-tap]')?.dataset.tap ?? ''")
        self.press(action)
        self.page.locator(f'[data-tap]:not([data-tap="{before}"])').wait_for()

    def go_to(self, tab):
        """`stop`, `route`, `goods` or `more`."""
        self.press(f"tab {tab}")

    def pick(self, order):
        self.go_to("route")
        self.press(f"order {order}")
        self.expect_stop(order)

    def done(self, order=None, **proofs):
        """At the stop that is shown, or at this one. Proofs: `photo=photo()`, `signature=True`, `name=`, `note=`."""
        if order:
            self.pick(order)
        if not proofs:
            return self.report("done")
        self.press("proof" if self.button("proof").count() else "done")
        self.give(**proofs)
        return self.report("confirm")

    def fail(self, order=None, reason="Nobody there", **proofs):
        if order:
            self.pick(order)
        self.press("failed")
        self.sheet.locator(f'[value="{reason}"]').check()
        self.give(**proofs)
        self.report("confirm")

    def give(self, photo=None, signature=False, **texts):
        if photo:
            self.sheet.locator("[name=photo]").set_input_files(photo)
        if signature:
            pad = self.sheet.locator(".pad")
            pad.drag_to(pad, source_position={"x": 30, "y": 30}, target_position={"x": 250, "y": 100})
        for kind, text in texts.items():
            self.sheet.locator(f"[name={kind}]").fill(text)

    def take_back(self, order):
        self.pick(order)
        self.press("take-back")
        self.press("confirm")
        expect(self.button("done")).to_be_visible()

    def confirm_changes(self):
        """Waits for them, and gives the orders in each of `gone`, `added`, `details`, `sequence` and `times`."""
        self.wake()
        self.go_to("stop")
        self.button("confirm-changes").wait_for()
        changes = self.lists()
        self.press("confirm-changes")
        expect(self.button("confirm-changes")).to_have_count(0)
        return changes

    def lists(self):
        """The orders in each list on the screen, by its name. Lists of one name run on."""
        found = {}
        for section in self.screen.locator("[data-list]").all():
            orders = section.locator("[data-order]").evaluate_all("rows => rows.map(row => row.dataset.order)")
            found.setdefault(section.get_attribute("data-list"), []).extend(orders)
        return found

    def states(self):
        """By order, in the route's sequence: `open`, `arrived`, `done`, `failed` or `needless`."""
        self.go_to("route")
        rows = self.screen.locator("[data-order]")
        states = dict(rows.evaluate_all("rows => rows.map(row => [row.dataset.order, row.dataset.state])"))
        self.go_to("stop")
        return states

    def expect_stop(self, order):
        expect(self.card).to_have_attribute("data-order", order)

    def expect_waiting(self, count):
        """Taps and proofs."""
        expect(self.status).to_have_attribute("data-waiting", str(count))

    def expect_version(self, version):
        self.wake()
        expect(self.page.locator("body")).to_have_attribute("data-version", str(version))

    def expect_phase(self, phase):
        """`running`, `to come`, `closed`, `expired` or `withdrawn`."""
        self.wake()
        expect(self.page.locator("body")).to_have_attribute("data-phase", phase)
