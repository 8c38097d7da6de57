"""The regional sample, from its search to a driver's sheet, and the what-if questions on the way."""

import re

from playwright.sync_api import expect

from solver.algorithms.settings import SearchSettings
from solver.store.work import DayWork
from ui.shared.samples import sample_tables

ORDER = "60"  # out of town, where its mark on the map stands apart


def test_a_break_outlasts_a_move_and_reaches_the_timeline_and_the_sheet(open_work, tmp_path):
    # Its searches count generations, so a busy computer finds the same plans.
    dashboard = open_work(DayWork(sample_tables("regional"), SearchSettings(iterations=2, threads=1)), "solve")
    page = dashboard.page
    dashboard.press("Solve this day")
    dashboard.wait_for_plans()
    exported = dashboard.download("CSV", tmp_path / "routes.csv")

    dashboard.open_tab("What if: my own routes").page.locator("input[type=file]").set_input_files(exported)
    expect(dashboard.keyed("own-saving")).to_have_text("The chosen plan costs the same as your routes.")
    dashboard.open_tab("What if: fewer vehicles").press("Try fewer vehicles")
    expect(dashboard.keyed("fleet-answer")).to_contain_text("can serve the day")
    dashboard.settle().click_point(0, "fleet-chart", "Cost")
    fewest = dashboard.keyed("fleet-size").locator("button").first.inner_text()
    expect(dashboard.keyed("totals")).to_contain_text(re.compile(rf"{fewest} vehicles?"))
    dashboard.open_tab("Cost and time").press("Cheapest")
    expect(dashboard.keyed("trade")).to_contain_text(re.compile("The cheapest of|One plan"))
    expect(dashboard.keyed("totals")).to_contain_text(re.compile(r"wages.*\d+ breaks?"))

    dashboard.go("Adjust")
    before = dashboard.keyed("totals").inner_text()
    dashboard.click_order(ORDER, "adjust-map")
    dashboard.keyed("offer-0").get_by_role("button").click()
    expect(dashboard.keyed("heading")).to_contain_text(f"Moved order {ORDER}")
    assert dashboard.settle().keyed("totals").inner_text() != before

    dashboard.go("Choose a plan")
    expect(dashboard.keyed("trade")).to_contain_text("Your edited plan")
    expect(page.get_by_test_id("stAlert")).to_have_count(0)
    tips = dashboard.keyed("timeline").locator("i.break[data-tip]")
    tips.first.hover()
    on_timeline = [
        re.search(r"(\d\d:\d\d)\D+(\d\d:\d\d)", tip.get_attribute("data-tip")).groups() for tip in tips.all()
    ]

    page.goto(dashboard.download("Driver sheets", tmp_path / "sheets.html").as_uri())
    on_sheets = [
        re.search(r"(\S+)\s+Break until (\d\d:\d\d)", row).groups()
        for row in page.locator("tr.break").all_inner_texts()
    ]
    assert on_sheets == on_timeline
