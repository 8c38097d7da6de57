"""The Adjust page's map and timeline, worked with the mouse."""

from playwright.sync_api import Locator, expect

from tests.browser.dashboard import Dashboard

Pixel = tuple[float, float]
KEY = "adjust-map"
_ROUTES = """rows => rows.map(row =>
    [row.dataset.vehicle, [...row.querySelectorAll('[data-order]')].map(stop => stop.dataset.order)])"""


class Editor:
    def __init__(self, dashboard: Dashboard) -> None:
        self.dashboard, self.mouse, self.root = dashboard, dashboard.page.mouse, dashboard.keyed(KEY)
        self.card = self.root.locator(".card")
        dashboard.map(KEY)

    def routes(self) -> dict[str, list[str]]:
        """As the timeline has them."""
        return {
            vehicle: orders for vehicle, orders in self.root.locator("[data-vehicle]").evaluate_all(_ROUTES) if orders
        }

    def block(self, order: str) -> Locator:
        return self.root.locator(f'.rows [data-order="{order}"]')

    def name(self, vehicle: str) -> Locator:
        return self.root.locator(f'.rows b:has(+ [data-vehicle="{vehicle}"])')

    def on_timeline(self, order: str) -> Pixel:
        return self.middle(self.block(order))

    def on_map(self, order: str) -> Pixel:
        x, y = self.dashboard.map(KEY).evaluate("order => dayMap.pixelOf(order)", order)
        box = self.root.locator("iframe").bounding_box()
        assert box
        return box["x"] + x, box["y"] + y

    def middle(self, element: Locator) -> Pixel:
        box = element.bounding_box()
        assert box
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, start: Pixel, *path: Pixel) -> None:
        """The button stays down."""
        self.mouse.move(*start)
        self.mouse.down()
        for point in path:
            self.mouse.move(*point, steps=3)

    def price(self) -> str:
        return self.card.locator(".price").inner_text()

    def drop(self) -> None:
        self.mouse.up()
        expect(self.root.locator(".editor.waiting")).to_have_count(0)
        self.dashboard.settle()
