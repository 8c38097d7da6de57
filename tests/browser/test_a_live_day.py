"""A dispatcher and two phones run a day, on the real dashboard and the drivers' server that it starts."""

import csv
import datetime
import os
from dataclasses import replace
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from solver.store.database import DayStore
from solver.store.published import PublishedStore
from solver.store.stored_form import stored
from tests.browser.server import Server
from tests.live.town import MARKUP, ORDERS, town
from tests.server.serving import free_port

expect = pytest.importorskip("playwright.sync_api").expect

from tests.browser.phone import Phone, new_phone, photo, under_plain_name  # noqa: E402


@pytest.fixture(scope="module")
def office(chromium, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("office"), FLEETFRONT_DRIVER_PORT=str(free_port())) as running:
        yield running


def early_morning():
    """A time zone in which it is now between seven and eight, before the town's vans are to leave."""
    ahead = (7 - datetime.datetime.now(datetime.UTC).hour + 12) % 24 - 12
    return f"Etc/GMT{-ahead:+d}"


def picture(page, name):
    if folder := os.environ.get("FLEETFRONT_TEST_PICTURES"):
        page.screenshot(path=Path(folder) / f"{name}.png")


@pytest.mark.parametrize("address", [str, under_plain_name], ids=["loopback", "plain-http"])
def test_publish_tap_lose_the_signal_fail_a_stop_plan_again_and_close(chromium, new_browser, office, address, tmp_path):
    zone, store = early_morning(), PublishedStore(office.data_folder)
    orders = {name: ORDERS[name] for name in "abcdfg"}
    work = replace(town("abcd", "fg", orders).work, date=datetime.datetime.now(ZoneInfo(zone)).date())
    day = DayStore(office.data_folder).add("Monday", stored(work)).id
    dashboard = new_browser(f"plan?day={day}", on=office, timezone_id=zone)
    links = dashboard.publish()
    dashboard.go("Today")

    with new_phone(chromium, timezone_id=zone) as red, new_phone(chromium, timezone_id=zone, locale="de") as blue:
        for phone, vehicle in ((red, "red"), (blue, "blue")):
            phone.open(address(links[vehicle])).report("left")
        is_secure = red.page.evaluate("isSecureContext")
        assert is_secure == (address is str)
        red.report("arrived")
        picture(red.page, "at-a-stop")
        red.done()
        expect(dashboard.reports().first).to_contain_text("Corner Bakery")

        if is_secure:
            red.wait_for_service_worker()
        red.lose_signal()
        red.done("c", note=MARKUP)
        red.expect_waiting(2)
        if is_secure:
            red.reload()
        else:  # a browser shows its own error for a reload, and opens the link from its cache
            red = Phone(red.page.context.new_page()).open(red.page.url)
        red.expect_waiting(2)
        assert red.states() == {"a": "done", "b": "open", "c": "done", "d": "open"}
        picture(red.page, "no-signal")
        assert not any(record.order == "c" for record in store.records(day))
        red.find_signal()
        red.wake()
        red.expect_waiting(0)
        red.reload()

        blue.fail("f", photo=photo())
        blue.expect_waiting(0)
        expect(dashboard.keyed("today-attention")).to_contain_text("Nobody there")

        red.go_to("more")
        red.press("stopped")
        red.report("confirm")
        expect(dashboard.keyed("today-proposal")).to_contain_text("saves about 2 stops")
        picture(dashboard.page, "proposal")
        assert store.day(day).version == 1 and blue.states() == {"f": "failed", "g": "open"}
        dashboard.take_proposal()
        blue.wake()
        blue.button("confirm-changes").wait_for()
        picture(blue.page, "what-changed")
        assert sorted(blue.confirm_changes()["added"]) == ["b", "d"]
        assert dashboard.drivers_links() == links

        token = next(link.token for link in store.links(day) if link.subject == "d")
        customer = red.page.context.new_page()
        customer.goto(address(links["red"]).rpartition("/d/")[0] + f"/c/{token}")
        expect(customer.locator("main")).to_contain_text(":")
        picture(customer, "customer")
        assert not any(name in customer.content() for name in ("Corner Bakery", "Old Mill", "Driver One"))

        blue.done("g")
        blue.done("d")
        blue.expect_waiting(0)
        dashboard.close_day()
        picture(dashboard.page, "closed")
        with dashboard.page.expect_download() as download:
            dashboard.press("Report as CSV")
        blue.expect_phase("closed")

    download.value.save_as(tmp_path / "report.csv")
    rows = csv.DictReader((tmp_path / "report.csv").read_text(encoding="utf-8-sig").splitlines())
    assert {row["id"]: f"{row['vehicle']} {row['status']}" for row in rows} == {
        "a": "red done",
        "b": "blue not reported",
        "c": "red done",
        "d": "blue done",
        "f": "blue failed",
        "g": "blue done",
    }
    said = [f"{record.kind} {record.order}".strip() for record in store.records(day, "red")]
    assert said == ["left", "arrived a", "done a", "done c", "stopped"]
    proofs = {proof.kind: proof for proof in store.proofs(day)}
    assert proofs["note"].text == MARKUP and proofs["photo"].path.read_bytes().startswith(b"\xff\xd8")
    assert not any("version" in entry.name for entry in DayStore(office.data_folder).entries())
    assert not any(link.token in office.log.read_text() for link in store.links(day))
