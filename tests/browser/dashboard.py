"""What a dispatcher does with the dashboard, for tests. Every step waits on a condition."""

from pathlib import Path
from typing import Any, Self

from playwright.sync_api import Frame, Locator, Page, expect

# Streamlit marks the app while a script runs, and every element that the run has not yet redrawn.
SETTLED = """() => document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning'
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')"""
_CHART_POINT = """(chart, [trace, index]) => {
    const line = chart._fullData.find(each => each.name === trace)
    const xaxis = chart._fullLayout.xaxis, yaxis = chart._fullLayout[`yaxis${line.yaxis.slice(1)}`]
    const box = chart.getBoundingClientRect()
    return [box.x + xaxis._offset + xaxis.d2p(line.x.at(index)), box.y + yaxis._offset + yaxis.d2p(line.y.at(index))]
}"""


class Dashboard:
    compile_ms = 240_000

    def __init__(self, page: Page, url: str) -> None:
        self.page, self.url = page, url

    def open(self, path: str = "") -> Self:
        self.page.goto(f"{self.url}/{path}")
        expect(self.page.get_by_role("heading", level=1)).to_be_visible()
        return self.settle()

    def settle(self) -> Self:
        """Wait until the page is drawn, and fail if it raised."""
        self.page.wait_for_function(SETTLED)
        assert not self.page.get_by_test_id("stException").all_inner_texts()
        return self

    def go(self, title: str) -> Self:
        """Follow the sidebar's link with this title."""
        self.page.get_by_test_id("stSidebarNavLink").filter(has_text=title).click()
        expect(self.page).to_have_title(f"{title} · Fleetfront")
        return self.settle()

    def button(self, label: str) -> Locator:
        """The visible button that holds this text, whatever its icon."""
        text = self.page.get_by_text(label, exact=True)
        return self.page.locator("button:visible").filter(has=text)

    def press(self, label: str) -> None:
        self.button(label).click()

    def choose_from(self, menu: str, item: str) -> None:
        self.press(menu)
        self.page.get_by_role("menuitem", name=item).click()

    def text(self, words: Any) -> Locator:
        return self.page.get_by_text(words).filter(visible=True).first

    def keyed(self, key: str) -> Locator:
        """The element or container that was given this `key`."""
        return self.page.locator(f".st-key-{key}")

    def open_tab(self, name: str) -> Self:
        tab = self.page.get_by_role("tab", name=name)
        tab.click()
        expect(self.page.get_by_role("tabpanel", name=name).get_by_test_id("stMarkdown").first).to_be_visible()
        return self.settle()

    def download(self, label: str, path: Path) -> Path:
        """Save one of the chosen plan's exports."""
        self.press("Sheets and downloads")
        with self.page.expect_download() as download:
            self.press(label)
        download.value.save_as(path)
        self.close_dialog()
        return path

    def load_sample(self, title: str = "The article's case") -> Self:
        self.go("Orders and fleet").choose_from("New day", title)
        expect(self.keyed("heading")).to_contain_text(title)
        return self.settle()

    def upload(self, path: Path, table: str = "orders") -> Self:
        """Upload a file that raises no question, and accept it."""
        self.keyed(f"open-upload-{table}").get_by_role("button").click()
        self.page.locator("input[type=file]").set_input_files(path)
        self.keyed("upload-accept").get_by_role("button").click()
        expect(self.page.get_by_role("dialog")).to_have_count(0)
        return self.settle()

    def cell(self, table: str, row: int, column: int) -> Locator:
        """A cell in view, as the editor tells it to screen readers."""
        return self.keyed(table).locator("tbody tr").nth(row).locator("td").nth(column)

    def open_cell(self, table: str, row: int, column: int) -> Locator:
        """A cell's text field, in the editor in the container with the key `table`. Rows and columns count from 0."""
        canvas = self.keyed(table).locator("canvas").first
        canvas.scroll_into_view_if_needed()
        box = canvas.bounding_box()
        assert box
        self.page.mouse.click(box["x"] + 60, box["y"] + 50)
        expect(canvas.locator("[aria-selected=true]")).to_have_count(1)
        for key in ["Control+Home", *["ArrowDown"] * row, *["ArrowRight"] * column]:
            self.page.keyboard.press(key, delay=30)
        self.page.keyboard.press("Enter")
        return self.page.locator(".gdg-input")

    def edit_cell(self, table: str, row: int, column: int, text: str) -> Self:
        self.open_cell(table, row, column).fill(text)
        self.page.keyboard.press("Enter")
        expect(self.page.locator(".gdg-input")).to_have_count(0)
        return self.settle()

    def add_order(self, place: tuple[float, float], order: str, load: float = 0) -> Self:
        """From the Adjust page's late changes, on a planar day."""
        self.press("Add an order")
        for column, value in {"id": order, "demand": load, "x": place[0], "y": place[1]}.items():
            self.keyed(f"late-{column}").locator("input").fill(str(value))
        self.page.keyboard.press("Enter")
        self.settle().press("Add the order")
        expect(self.page.get_by_role("dialog")).to_have_count(0)
        expect(self.keyed("stale")).to_contain_text(order)
        return self.settle()

    def start_search(self, seconds: float = 1) -> None:
        self.go("Solve")
        budget = self.page.get_by_label("Seconds to search", exact=True)
        budget.fill(str(seconds))
        budget.press("Enter")
        self.settle().keyed("start-search").get_by_role("button").click()

    def solve(self, seconds: float = 1) -> Self:
        """Search, and end on the page with the plans."""
        self.start_search(seconds)
        return self.wait_for_plans()

    def wait_for_plans(self) -> Self:
        # The first search of an install waits for the compiler.
        expect(self.page).to_have_title("Choose a plan · Fleetfront", timeout=self.compile_ms)
        expect(self.keyed("totals")).to_be_visible()
        return self.settle()

    def publish(self) -> dict[str, str]:
        """Publish a day for the first time. Gives the drivers' links that are in view, by vehicle."""
        self.press("Publish")
        return self._links_in_dialog()

    def publish_draft(self) -> Self:
        """For a draft that sends out no other vehicle, so that no dialog opens."""
        self.press("Publish")
        expect(self.button("Drop the draft")).to_have_count(0)
        return self.settle()

    def drivers_links(self) -> dict[str, str]:
        self.press("Drivers' links")
        return self._links_in_dialog()

    def _links_in_dialog(self) -> dict[str, str]:
        dialog = self.page.get_by_role("dialog")
        fields, vehicles = dialog.get_by_label("Link", exact=True), dialog.locator(".link-card b")
        expect(vehicles.first).to_be_visible()
        self.settle()
        expect(fields).to_have_count(vehicles.count())
        for field in fields.all():
            expect(field).not_to_have_value("")
        links = dict(zip(vehicles.all_inner_texts(), [field.input_value() for field in fields.all()], strict=True))
        self.close_dialog()
        return links

    def close_dialog(self) -> Self:
        self.page.get_by_role("dialog").get_by_label("Close", exact=True).click()
        expect(self.page.get_by_role("dialog")).to_have_count(0)
        return self.settle()

    def reports(self) -> Locator:
        """The rows under Latest reports on Today, the newest first."""
        return self.keyed("today-reports").get_by_role("listitem")

    def take_proposal(self) -> Self:
        """Wait on Today until a re-plan is proposed. If it sends out another vehicle, the links open."""
        self.press("Take and publish")
        expect(self.keyed("today-proposal")).to_have_count(0)
        return self.settle()

    def close_day(self) -> Self:
        """From Today. The dialog with the report stays open."""
        self.press("Close the day")
        self.press("Close it now")
        expect(self.text("The day is closed.")).to_be_visible()
        return self.settle()

    def click_point(self, index: int, chart: str = "front", trace: str = "Plans") -> None:
        """Click a point of a Plotly chart with the mouse."""
        plot = self.keyed(chart).locator(".js-plotly-plot")
        plot.scroll_into_view_if_needed()
        expect(plot.locator(".point").first).to_be_attached()
        x, y = plot.evaluate(_CHART_POINT, [trace, index])
        self.page.mouse.move(x + 1, y + 1)
        self.page.mouse.move(x, y)
        expect(plot.locator(".hovertext")).to_be_visible()
        self.page.mouse.click(x, y)

    def find(self, words: str) -> Locator:
        """Type into the box that finds an order. Gives the orders that it lists."""
        self.page.get_by_role("combobox", name="Find an order").fill(words)
        return self.keyed("order-finder").get_by_role("option")

    def map(self, key: str = "plan-map") -> Frame:
        """The frame that holds a map, once it is drawn."""
        frame = self.keyed(key).locator("iframe").element_handle().content_frame()
        assert frame
        frame.wait_for_function("() => window.dayMap?.shown")
        return frame

    def drawn_routes(self, key: str = "plan-map") -> dict[str, list]:
        """Each vehicle's lines, as Leaflet holds them."""
        return self.map(key).evaluate("() => dayMap.drawnRoutes()")

    def click_order(self, order: str, key: str = "plan-map") -> Frame:
        """Click an order's stop on a map with the mouse."""
        frame = self.map(key)
        self.keyed(key).scroll_into_view_if_needed()
        x, y = frame.evaluate("order => dayMap.pixelOf(order)", order)
        frame.locator(".leaflet-container").click(position={"x": x, "y": y})
        return frame
