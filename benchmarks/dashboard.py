"""Times the dashboard in Chromium on generated days: `python -m benchmarks.dashboard`. Needs the test requirements."""

import argparse
import os
import random
import tempfile
import time
from collections.abc import Callable
from functools import partial
from statistics import median

from playwright.sync_api import expect, sync_playwright

from solver.algorithms.search.warmup import ensure_ready
from solver.algorithms.settings import SearchSettings
from solver.inputs.tables import tables_of
from solver.model import Day, Order, Vehicle
from solver.store.database import DayStore
from solver.store.stored_form import stored
from solver.store.work import DayWork
from tests.browser.dashboard import Dashboard
from tests.browser.editor import Editor, Pixel
from tests.browser.server import OFFLINE, Server, installed_chromium

PATIENCE_MS = 300_000
PICKS = 5
DRAGS = 7
HOVERS = 4  # in each drag
_PAINTED = "() => new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def generated_day(orders: int) -> Day:
    """A city 20 km across, with slow cheap vans and quick costly ones, about 22 stops to a van."""
    rng = random.Random(orders)
    book = []
    for number in range(1, orders + 1):
        place = (round(45.46 + rng.uniform(-0.09, 0.09), 5), round(9.19 + rng.uniform(-0.13, 0.13), 5))
        opens = rng.choice([480, 600, 720])
        book.append(Order(str(number), place, rng.randint(1, 9), 5, opens, opens + 180, name=f"Customer {number}"))
    kinds = [(18, 0.2), (32, 0.9)]
    fleet = [Vehicle(f"v{number}", 110, *kinds[number % 2], 0.5, 30, 420) for number in range(orders // 14)]
    return Day(tuple(book), tuple(fleet), (45.46, 9.19), geographic=True)


def seconds(step: Callable[[], object]) -> float:
    began = time.perf_counter()
    step()
    return time.perf_counter() - began


def measure(dashboard: Dashboard, orders: int, search_s: float) -> dict[str, float]:
    page = dashboard.page
    work = DayWork(tables_of(generated_day(orders)), SearchSettings(seconds=3600))
    dashboard.open(f"?day={DayStore().add(f'{orders} orders', stored(work, None)).id}")
    expect(dashboard.text("Preparing the engine")).to_have_count(0)
    dashboard.map("preview-map")
    load = dashboard.keyed("load").inner_text()
    dashboard.open_cell("orders-table", 0, 5).fill("10")

    def edit() -> None:
        page.keyboard.press("Enter")
        page.wait_for_function("old => document.querySelector('.st-key-load').innerText !== old", arg=load)
        dashboard.settle()

    def first_plan() -> None:
        dashboard.press("Solve this day")
        page.wait_for_function("() => document.querySelector('.st-key-live-front')?.innerText.includes('plan')")

    def stop() -> None:
        dashboard.press("Stop")
        page.wait_for_function("() => document.querySelector('.st-key-totals .figures')")

    def pick() -> float:
        """From the key press to the new totals, front, timeline and map, all painted."""
        drawn = dashboard.map().evaluate("() => dayMap.shown")
        slider = dashboard.keyed("plan-number").get_by_role("slider")
        slider.focus()
        key = "End" if dashboard.text("The cheapest of").count() else "Home"
        frame, began = dashboard.map(), time.perf_counter()
        page.keyboard.press(key)
        frame.wait_for_function("drawn => dayMap.shown > drawn", arg=drawn)
        dashboard.settle()
        page.wait_for_function("() => document.querySelector('.st-key-front .point')")
        page.evaluate(_PAINTED)
        return time.perf_counter() - began

    times = {"Edit a cell": seconds(edit), "Solve to first plan": seconds(first_plan)}
    page.wait_for_timeout(search_s * 1000)
    times["Stop to totals"] = seconds(stop)
    dashboard.wait_for_plans()
    several = dashboard.keyed("plan-number").count()
    return times | {"Pick another plan": median(pick() for _ in range(PICKS)) if several else float("nan")}


def measure_drags(dashboard: Dashboard, orders: int) -> dict[str, list[float]]:
    """Each drag takes a stop of the first route over several places on the second, and drops it on the last."""
    page = dashboard.page
    work = DayWork(tables_of(generated_day(orders)), SearchSettings(seconds=2))
    dashboard.open(f"?day={DayStore().add(f'{orders} orders to drag', stored(work, None)).id}")
    editor = Editor(dashboard.solve(2).go("Adjust"))
    card, frame = editor.card.element_handle(), dashboard.map("adjust-map")

    def hover(point: Pixel) -> None:
        page.mouse.move(*point)
        page.wait_for_function("card => card.querySelector('.price')", arg=card)
        page.evaluate(_PAINTED)

    def drop(drawn: int) -> None:
        page.mouse.up()
        frame.wait_for_function("drawn => dayMap.shown > drawn", arg=drawn)
        dashboard.settle()
        page.evaluate(_PAINTED)

    times: dict[str, list[float]] = {"Hover to price": [], "Drop to redrawn page": []}
    for _ in range(DRAGS):
        giver, taker = list(editor.routes().values())[:2]
        points = [editor.on_timeline(order) for order in taker[::4][:HOVERS]]
        editor.drag(editor.on_timeline(giver[0]), editor.middle(editor.root.locator(".tray")))
        editor.price()
        times["Hover to price"] += [seconds(partial(hover, point)) for point in points]
        times["Drop to redrawn page"].append(seconds(partial(drop, frame.evaluate("() => dayMap.shown"))))
        before = editor.routes()
        dashboard.press("Undo")
        expect(editor.root.locator("[data-vehicle]").first.locator("[data-order]")).to_have_count(len(giver))
        assert editor.routes() != before, "The drop moved nothing."
        dashboard.settle()
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, nargs="+", help="default: 100, 1,000 and 10,000; with --drag, 400")
    parser.add_argument("--drag", action="store_true", help="time dragging on the Adjust page instead")
    args = parser.parse_args()
    ensure_ready()
    expect.set_options(timeout=PATIENCE_MS)
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        os.environ["FLEETFRONT_DATA_DIR"] = str(server.data_folder)
        page = playwright.chromium.launch(executable_path=installed_chromium(), args=OFFLINE).new_page()
        page.set_viewport_size({"width": 1366, "height": 768})
        page.set_default_timeout(PATIENCE_MS)
        dashboard = Dashboard(page, server.url)
        for row, orders in enumerate(args.orders or ([400] if args.drag else [100, 1_000, 10_000])):
            if args.drag:
                drags = measure_drags(dashboard, orders)
                cells = {name: f"{median(each):.2f} s (worst {max(each):.2f})" for name, each in drags.items()}
            else:
                times = measure(dashboard, orders, search_s=4 + orders / 500)
                cells = {name: f"{taken:.2f} s" for name, taken in times.items()}
            if not row:
                print(f"| Orders | {' | '.join(cells)} |\n|{'---:|' * (len(cells) + 1)}")
            print(f"| {orders:,} | {' | '.join(cells.values())} |", flush=True)


if __name__ == "__main__":
    main()
