import csv
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.contrast import contrast_faults


def test_one_click_compares_the_opening_sample_and_it_can_be_read_every_way(new_browser):
    dashboard = new_browser("compare")
    page = dashboard.page
    dashboard.press("Compare on the open day")
    expect(dashboard.keyed("compare-status")).to_contain_text("of 25 runs done")
    page.reload()
    expect(dashboard.keyed("verdict")).to_contain_text("best median hypervolume", timeout=dashboard.compile_ms)
    expect(dashboard.keyed("verdict")).to_contain_text("City day (generated)")

    fronts = dashboard.settle().keyed("fronts")
    expect(fronts.locator(".legendtext")).to_have_text(["EGNSGA-II", "NSGA-II", "NSGA-III", "MOPSO", "Hybrid"])
    fronts.hover()
    assert contrast_faults(dashboard.settle().page) == []
    with page.expect_download() as picture:
        fronts.get_by_label("Download plot as a PNG").click()
    assert picture.value.suggested_filename == "fronts.png"
    last = fronts.locator(".scatterlayer .trace").first.inner_html()
    page.get_by_role("slider").press("Home")
    page.wait_for_function("old => document.querySelector('.scatterlayer .trace')?.innerHTML !== old", arg=last)

    dashboard.press("Download CSV")
    with page.expect_download() as download:
        dashboard.text("Summary: quartiles").click()
    summary = list(csv.DictReader(Path(download.value.path()).read_text(encoding="utf-8-sig").splitlines()))
    assert [(row["runs"], float(row["unserved_median"])) for row in summary] == [("5", 0)] * 5
    page.keyboard.press("Escape")

    dashboard.press("Table")
    expect(dashboard.keyed("scores").locator("tbody tr").first).to_contain_text(
        f"{float(summary[0]['cost_median']):,.0f}"
    )
    expect(page.locator(".notifier-note")).to_have_count(0)  # Plotly's word about the picture, which fades out
    assert contrast_faults(dashboard.settle().page) == []
    dashboard.press("Plans")
    expect(page.get_by_role("combobox", name="Algorithm").last).to_have_value("EGNSGA-II")
    expect(dashboard.keyed("totals")).to_contain_text("150 orders served")
    assert len(dashboard.drawn_routes("compare-map")) > 1
    dashboard.settle()
