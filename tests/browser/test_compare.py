import csv
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.contrast import contrast_faults


def test_the_quick_demo_runs_and_can_be_read_every_way(new_browser):
    dashboard = new_browser("compare")
    page = dashboard.page
    dashboard.press("Run the quick demo")
    expect(dashboard.keyed("compare-status")).to_contain_text("of 40 runs done")
    page.reload()
    expect(dashboard.keyed("verdict")).to_contain_text("best median hypervolume", timeout=180_000)

    fronts = dashboard.settle().keyed("fronts")
    expect(fronts.locator(".legendtext")).to_have_text(["EGNSGA-II", "NSGA-II", "NSGA-III", "MOPSO", "True front"])
    points = fronts.locator(".js-plotly-plot").evaluate("chart => chart.data.map(each => [each.name, each.x.length])")
    assert dict(points)["True front"] == 10 and sum("table 3" in name for name, _ in points) == 4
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
    assert [row["runs"] for row in summary] == ["5"] * 8
    page.keyboard.press("Escape")

    dashboard.press("Table")
    expect(dashboard.keyed("scores").locator("tbody tr").first).to_contain_text(
        f"{float(summary[0]['cost_median']):,.0f}"
    )
    assert contrast_faults(dashboard.settle().page) == []
    dashboard.press("Ablation")
    expect(dashboard.keyed("ablation-egnsga2")).to_contain_text("Without cyclic elimination")
    dashboard.press("Plans")
    assert len(dashboard.drawn_routes("compare-map")) == 4
    dashboard.settle()
