import re

from playwright.sync_api import expect

from tests.browser.works import article_work


def test_a_plan_is_made_safer_in_the_background_and_undone(open_work):
    dashboard = open_work(article_work())  # its searches count generations, so a busy computer finds the same
    row = dashboard.keyed("risk")
    expect(row).to_contain_text("With delays, expect")

    dashboard.press("Make it safer")
    expect(row).to_contain_text("Made safer")
    after, before = map(float, re.search(r"([\d.]+) late stops a day, down from ([\d.]*\d)", row.inner_text()).groups())
    assert after < before

    dashboard.settle().press("Undo")
    expect(row).to_contain_text(f"With delays, expect {before:g}")
