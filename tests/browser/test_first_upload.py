"""From the opening sample to drivers' sheets, with someone's own list and no table edited."""

from playwright.sync_api import expect

from tests.travel import town

LIST = """\
Beleg;Wer;Wohin;Zu heben
A-17;Baker;2 Mill Street, Testwil;12,5 kg
A-18;Florist;Einbahnstraße 7, Testwil;40 kg
A-19;Chemist;9 Right Bank, Testwil;7,25 kg
"""


def test_a_list_of_addresses_with_unknown_headers_becomes_drivers_sheets(dashboard, tmp_path):
    town.need_osrm()
    page, orders = dashboard.page, tmp_path / "list.csv"
    orders.write_text(LIST, encoding="utf-8")

    def step(title):
        expect(dashboard.keyed("first-steps")).to_contain_text(title)
        expect(dashboard.settle().page.get_by_test_id("stAlertContentError")).to_have_count(0)
        expect(dashboard.text("to fix")).to_have_count(0)

    dashboard.press("Upload orders")
    page.locator("input[type=file]").set_input_files(orders)
    expect(dashboard.keyed("upload-accept").get_by_role("button")).to_be_disabled()
    dashboard.settle().press("Yes to all")
    dashboard.press("Import 3 orders")

    step("Where do your vehicles start?")
    expect(dashboard.button("Solve this day")).to_be_disabled()
    dashboard.press("Next")
    step("Which vehicles do you have?")
    dashboard.press("Use these vehicles")
    step("How long does a stop take?")
    page.get_by_label("Minutes at a stop").fill("12")
    dashboard.press("Use this time")
    step("Find the addresses")
    dashboard.press("Find the places")

    dashboard.keyed("extract-first-0").locator("input[type=file]").set_input_files(
        town.write_town(tmp_path / "town.osm.pbf")
    )
    expect(dashboard.keyed("roads-summary")).to_contain_text("3 placed")
    expect(dashboard.keyed("roads-progress")).to_have_count(0)
    expect(dashboard.keyed("roads-chosen")).to_contain_text("Click the map to place it")
    dashboard.settle().click_order("0", "roads-map")  # on an order's pin, and yet it places the depot
    expect(dashboard.button("Solve this day")).to_be_enabled()
    expect(dashboard.keyed("roads-progress")).to_have_count(0)

    dashboard.settle().solve().press("Sheets and downloads")
    with page.expect_download() as download:
        dashboard.press("Driver sheets")
    sheets = download.value.path().read_text("utf-8")
    assert all(words in sheets for words in ("2 Mill Street", "Einbahnstraße 7", "9 Right Bank", "12.5"))
    assert "Electric" not in sheets  # a vehicle of the sample
