"""How long a tap takes to show on Today, in Chromium: `python -m benchmarks.today`. Needs the test requirements."""

import argparse
import json
import os
import random
import socket
import tempfile
import time
from contextlib import closing
from http.client import HTTPConnection
from statistics import median

import psutil
from playwright.sync_api import expect, sync_playwright

from benchmarks.report import print_table
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.inputs.tables import tables_of
from solver.model import Day, Order, Vehicle
from solver.planner import planning
from solver.planner.live.rehearsal import Rehearsal
from solver.server.running import server_state
from solver.store.published import PublishedStore
from solver.store.work import DayWork
from tests.browser.dashboard import Dashboard
from tests.browser.published import published_now
from tests.browser.server import OFFLINE, Server, installed_chromium

STOPS_A_VAN = 10
IDLE_S = 10


def planned(orders: int) -> DayWork:
    """A city 20 km across, with windows of three hours."""
    rng, book = random.Random(orders), []
    for number in range(1, orders + 1):
        place = (round(45.46 + rng.uniform(-0.09, 0.09), 5), round(9.19 + rng.uniform(-0.13, 0.13), 5))
        opens = rng.choice([480, 540, 600])
        book.append(Order(str(number), place, 1, 12, opens, opens + 180, name=f"Customer {number}"))
    fleet = [Vehicle(f"v{number}", STOPS_A_VAN, 25, 0.5, 0.5, 30, 420) for number in range(orders // STOPS_A_VAN)]
    day = Day(tuple(book), tuple(fleet), (45.46, 9.19), geographic=True)
    search = planning.Search(DayWork(tables_of(day), SearchSettings(seconds=3, objective="cost")))
    problem, _ = search.prepared()
    return planning.take_front(search.work, search, search.solved(problem, solve(problem, search.settings))).work


def measure(dashboard: Dashboard, server: Server, port: int, orders: int, taps: int) -> list[str]:
    """Made-up drivers have reported half the day. Each tap is timed from its sending until its row is on the page."""
    store, work = PublishedStore(), planned(orders)
    rehearsal = Rehearsal(work)
    rehearsal.advance((rehearsal.ends_min - rehearsal.begins_min) / 2)
    day = published_now(work, rehearsal.live.now_min, server.data_folder)
    store.add_records(day.id, rehearsal.live.records)
    dashboard.open(f"today?day={day.id}").map("today-map")
    expect(dashboard.text("Preparing the engine")).to_have_count(0)
    while not server_state(store).listening:
        dashboard.page.wait_for_timeout(100)
    tokens = {link.subject: link.token for link in store.links(day.id) if link.kind == "vehicle"}
    schedules = rehearsal.live.plan.schedules
    ahead = [(each.vehicle.id, stop.order.id) for each in schedules for stop in each.deliveries[-1:] if stop.order]
    waits = []
    for number, (vehicle, order) in enumerate(ahead[:taps]):
        dashboard.page.wait_for_timeout(random.Random(number).uniform(0, 1000))
        now = day.clock.moment_at(day.clock.minute_at(began := time.time())).isoformat()
        tap = {"id": f"timed-{number}", "event": "done", "order": order, "time": now, "note": f"timed {number}."}
        with closing(HTTPConnection("127.0.0.1", port)) as phone:
            phone.request("POST", f"/d/{tokens[vehicle]}/events", json.dumps(tap))
            assert phone.getresponse().status == 200
        shown = "note => document.querySelector('.reports').textContent.includes(note)"
        dashboard.page.wait_for_function(shown, arg=tap["note"])
        waits.append(time.time() - began)

    store.close(day.id, day.clock.minute_at(time.time()))  # so that no new minute and no search counts as idling
    expect(dashboard.text("This day is closed")).to_be_visible()
    dashboard.page.wait_for_timeout(5000)
    process = psutil.Process(server.process.pid)
    before = sum(process.cpu_times()[:2])
    dashboard.page.wait_for_timeout(IDLE_S * 1000)
    idle = (sum(process.cpu_times()[:2]) - before) / IDLE_S
    return [f"{orders:,}", f"{len(schedules)}", f"{median(waits):.1f} s", f"{max(waits):.1f} s", f"{idle:.1%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, nargs="+", default=[150, 1000])
    parser.add_argument("--taps", type=int, default=12)
    args = parser.parse_args()
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    settings = {"FLEETFRONT_DRIVER_PORT": str(port), "FLEETFRONT_TILES": "none"}
    with tempfile.TemporaryDirectory() as folder, Server(folder, **settings) as server, sync_playwright() as playwright:
        os.environ["FLEETFRONT_DATA_DIR"] = str(server.data_folder)
        expect.set_options(timeout=120_000)
        browser = playwright.chromium.launch(executable_path=installed_chromium(), args=OFFLINE)
        rows = []
        for orders in args.orders:
            with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
                rows.append(measure(Dashboard(context.new_page(), server.url), server, port, orders, args.taps))
    print_table(["Orders", "Vans", "Tap to page, median", "Slowest", "One core, with no news"], rows)


if __name__ == "__main__":
    main()
