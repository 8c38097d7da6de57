"""How soon the real drivers' server answers taps, while a search runs on every core and phones and customers read.

python -m benchmarks.taps [--seconds 30] [--drivers 100] [--rate 50]
"""

import argparse
import asyncio
import datetime
import io
import json
import multiprocessing
import os
import random
import socket
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event
from typing import NamedTuple

import numpy as np
from PIL import Image

from benchmarks.generator import Recipe, generate
from benchmarks.report import argument_parser, print_table
from solver.algorithms.progress import Result
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.inputs.tables import tables_of
from solver.model import Plan, Problem, price_plan
from solver.planner import planning
from solver.planner.live.live_day import live_day
from solver.planner.live.publishing import publish
from solver.server.presence import running_servers
from solver.store.database import DayStore
from solver.store.published import PublishedDay, PublishedStore
from solver.store.stored_form import stored
from solver.store.work import DayWork

ORDERS_A_DRIVER = 10
POLL_EVERY_S = 15
CUSTOMERS_A_SECOND = 5
PHOTOS_A_SECOND = 1
DASHBOARD_EVERY_S = 2
TAP, ROUTE, CUSTOMER, PHOTO = "A tap", "A driver's route", "A customer's page", "A photo"


class Request(NamedTuple):
    due_s: float
    kind: str
    path: str
    body: bytes = b""


class Answer(NamedTuple):
    kind: str
    status: int
    ms: float


def published_day(store: PublishedStore, drivers: int, seed: int) -> tuple[PublishedDay, Problem, Plan]:
    """Its time zone is chosen so that the first drivers are leaving just now."""
    orders = drivers * ORDERS_A_DRIVER
    made = generate(Recipe(orders=orders, seed=seed, rules=("windows",), stops_a_route=ORDERS_A_DRIVER))
    search = planning.Search(DayWork(tables_of(made.day)))
    problem, _ = search.prepared()
    plan = price_plan(problem, made.routes)
    now = datetime.datetime.now(datetime.UTC)
    ahead_min = round(min(each.depart_min for each in plan.schedules)) - (now.hour * 60 + now.minute)
    zone = f"{'-' if ahead_min < 0 else '+'}{abs(ahead_min) // 60:02}:{abs(ahead_min) % 60:02}"
    search = planning.Search(DayWork(search.work.tables, date=now.date()))
    work = planning.take_front(search.work, search, search.solved(problem, Result((plan,)))).work
    entry = DayStore().add("Benchmark", stored(work))
    publish(work, store, entry.id, entry.name, zone)
    day = store.day(entry.id)
    assert day
    return day, problem, plan


def requests_for(store: PublishedStore, day: PublishedDay, plan: Plan, args: argparse.Namespace) -> list[Request]:
    """The day's taps in their planned sequence. A phone reads its route after each, and on a timer."""
    rng = random.Random(args.seed)
    tokens = {(link.kind, link.subject): link.token for link in store.links(day.id)}
    links = {each.vehicle.id: f"/d/{tokens['vehicle', each.vehicle.id]}" for each in plan.schedules}
    events = sorted(
        (minute, schedule.vehicle.id, kind, stop.order.id)
        for schedule in plan.schedules
        for stop in schedule.deliveries
        for kind, minute in (("arrived", stop.arrive_min), ("done", stop.leave_min))
        if stop.order
    )[: args.seconds * args.rate]
    seconds, photo = len(events) // args.rate, a_photo(args.seed)
    requests = []
    for number, (minute, vehicle, kind, order) in enumerate(events):
        tap = {"id": f"tap-{number}", "event": kind, "order": order, "time": day.clock.moment_at(minute).isoformat()}
        due_s = number / args.rate
        requests.append(Request(due_s, TAP, f"{links[vehicle]}/events", json.dumps(tap).encode()))
        requests.append(Request(due_s + 0.1, ROUTE, f"{links[vehicle]}/route"))
        if number % (args.rate // PHOTOS_A_SECOND) == 0:
            requests.append(Request(due_s + 0.1, PHOTO, f"{links[vehicle]}/proofs/tap-{number}/photo", photo))
    for link in links.values():
        polls = np.arange(rng.uniform(0, POLL_EVERY_S), seconds, POLL_EVERY_S)
        requests += [Request(float(due_s), ROUTE, f"{link}/route") for due_s in polls]
    customers = [token for (kind, _), token in tokens.items() if kind == "order"]
    for _ in range(seconds * CUSTOMERS_A_SECOND):
        requests.append(Request(rng.uniform(0, seconds), CUSTOMER, f"/c/{rng.choice(customers)}"))
    return sorted(requests)


def a_photo(seed: int) -> bytes:
    grain = np.random.default_rng(seed).integers(0, 256, (150, 200, 3), np.uint8)
    file = io.BytesIO()
    Image.fromarray(grain).resize((1600, 1200)).save(file, "JPEG", quality=80)
    return file.getvalue()


def send_all(port: int, requests: list[Request]) -> list[Answer]:
    """Each on a new connection and at its own time, whatever has been answered. Its wait counts from that time."""

    async def send(request: Request, start: float) -> Answer:
        await asyncio.sleep(start + request.due_s - time.monotonic())
        head = f"{'POST' if request.body else 'GET'} {request.path} HTTP/1.1\r\nHost: phones\r\nConnection: close\r\n"
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        writer.write(f"{head}Accept-Encoding: gzip\r\nContent-Length: {len(request.body)}\r\n\r\n".encode())
        writer.write(request.body)
        try:
            status = int((await reader.readline()).split()[1])
            await reader.read()
        except (OSError, IndexError):
            status = 0
        writer.close()
        return Answer(request.kind, status, 1000 * (time.monotonic() - start - request.due_s))

    async def send_each() -> list[Answer]:
        start = time.monotonic() + 0.5
        return await asyncio.gather(*(send(request, start) for request in requests))

    return asyncio.run(send_each())


@contextmanager
def server_for(store: PublishedStore) -> Iterator[int]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "solver", "serve", f"--driver-port={port}", "--driver-host=127.0.0.1"]
    with subprocess.Popen(command) as server:
        try:
            while not running_servers(store.path.parent):
                if server.poll() is not None:
                    sys.exit("The server did not start.")
                time.sleep(0.1)
            yield port
        finally:
            server.kill()


def measure(args: argparse.Namespace) -> None:
    store, over = PublishedStore(), Event()
    day, problem, plan = published_day(store, args.drivers, args.seed)
    requests = requests_for(store, day, plan, args)
    solve(problem, SearchSettings(seconds=1))  # compiles
    with (
        server_for(store) as port,
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as phones,
        ThreadPoolExecutor(1) as background,
    ):
        phones.submit(send_all, port, []).result()
        search = background.submit(solve, problem, SearchSettings(seconds=10 * args.seconds), stop=over)
        sending = phones.submit(send_all, port, requests)
        try:
            while not sending.done():  # as the dashboard does, in the process that searches
                _ = live_day(store, day.id).forecasts
                time.sleep(DASHBOARD_EVERY_S)
        finally:
            over.set()
        assert search.result().stopped, "The search ended before the taps did."

    by_kind = defaultdict(list)
    for answer in sending.result():
        by_kind[answer.kind].append(answer)
    print(f"{len(plan.schedules)} drivers, {len(problem.day.orders):,} orders, {os.cpu_count()} cores.\n")
    print_table(
        ["Request", "Sent", "Refused", "Median ms", "95% within", "Slowest"],
        (row_of(kind, by_kind[kind]) for kind in (TAP, ROUTE, CUSTOMER, PHOTO)),
    )
    kept = Counter(record.id for record in store.records(day.id))
    print(f"{len(kept):,} taps are stored, {sum(count > 1 for count in kept.values())} of them twice.")


def row_of(kind: str, answers: list[Answer]) -> list[str]:
    waits = np.percentile([answer.ms for answer in answers], [50, 95, 100])
    refused = sum(answer.status != 200 for answer in answers)
    return [kind, f"{len(answers):,}", str(refused), *(f"{ms:,.0f}" for ms in waits)]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--seconds", type=int, default=30, help="or until every order is done")
    parser.add_argument("--drivers", type=int, default=100)
    parser.add_argument("--rate", type=int, default=50, help="taps a second, of all drivers together")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["FLEETFRONT_DATA_DIR"] = folder
        measure(args)


if __name__ == "__main__":
    main()
