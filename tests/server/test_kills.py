"""The real server is killed again and again, while drivers tap and two tabs follow and save the day."""

import http.client
import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from threading import Event

from solver.dispatch import Position, move_order
from solver.planner import editing
from solver.planner.live import watching
from solver.store.database import DayStore
from solver.store.published import upkeep
from tests.server.serving import Client, a_tap, free_port, serve_command, wait_until
from ui.saving.bookmark import bookmark_of
from ui.saving.live import follow_the_day, publish_shown_plan
from ui.saving.save_and_open import open_day, save_if_changed
from ui.shared.workspace import Workspace

KILLS = 20


class Phone:
    """Sends one tap after the other, each until it is acknowledged."""

    def __init__(self, client, office, vehicle, orders):
        self.client, self.vehicle, self.orders = client, vehicle, orders
        self.path = f"/d/{office.token(vehicle)}/events"
        self.acknowledged = []
        self.cut_off = 0  # requests that the server may or may not have stored

    def run(self, over):
        for number in count():
            if over.is_set():
                return
            time_of_day = f"2031-05-12T07:{number // 60:02}:{number % 60:02}+02:00"
            order = self.orders[number % len(self.orders)]
            tap = a_tap(id=f"tap-{number}", event="done", order=order, time=time_of_day)
            while not self._is_acknowledged(tap):
                if over.wait(0.02):
                    return
            self.acknowledged.append((self.vehicle, tap["id"]))

    def _is_acknowledged(self, tap):
        try:
            answer = self.client.post(self.path, tap)
        except ConnectionRefusedError:
            return False
        except (OSError, http.client.HTTPException):
            self.cut_off += 1
            return False
        assert answer.status in (200, 429), answer.text
        return answer.status == 200


def draw(tab):
    """What the dashboard does around every page."""
    save_if_changed(tab)
    live = follow_the_day(tab)
    save_if_changed(tab)
    assert not bookmark_of(tab).trouble and not bookmark_of(tab).clashed_with
    return live


def test_every_acknowledged_tap_is_kept_once_and_the_day_never_forks(office):
    rng, client, over = random.Random(1), Client(free_port()), Event()
    red, blue = Phone(client, office, "red", "cab"), Phone(client, office, "blue", "de")
    tabs = [Workspace(), Workspace()]
    for tab in tabs:
        open_day(tab, office.id)
    versions = set()

    def dispatcher_works(round_):
        """In one tab, while the other only follows the taps."""
        working, watching_tab = rng.sample(tabs, 2)
        draw(watching_tab)
        if bookmark_of(working).newer:
            open_day(working, office.id)
        draw(working)
        working.prefer(usual_service=str(round_))
        if round_ == 3:  # red has no signal yet, and so does not hear of it
            working.do(editing.edit, "Moved", move_order, "c", "spare", Position(0, 0, new_trip=True))
            publish_shown_plan(working)
        draw(working)
        draw(watching_tab)
        versions.add(DayStore().entry(office.id).version)

    with ThreadPoolExecutor(3) as threads:
        try:
            sending = [threads.submit(blue.run, over)]
            for round_ in range(KILLS):
                if round_ == 4:
                    sending.append(threads.submit(red.run, over))
                wanted = len(blue.acknowledged) + rng.randrange(1, 4)
                with serve_command(client.port):
                    work = threads.submit(dispatcher_works, round_)
                    wait_until(lambda wanted=wanted: len(blue.acknowledged) >= wanted or sending[0].done())
                    time.sleep(rng.uniform(0, 0.01))
                work.result()
        finally:
            over.set()
        for phone in sending:
            phone.result()

    upkeep.check(office.store)
    kept = Counter((record.vehicle, record.id) for record in office.store.records(office.id))
    assert red.acknowledged and len(blue.acknowledged) >= KILLS and red.cut_off + blue.cut_off
    assert {kept[tap] for tap in red.acknowledged + blue.acknowledged} == {1} == set(kept.values())
    assert [entry.name for entry in DayStore().entries() + DayStore().deleted()] == ["Monday"]
    assert len(versions) == KILLS, "the dashboard has saved in every round"
    for tab in tabs:
        live = draw(tab)
        assert Counter((event.vehicle, event.tap) for event in tab.work.terms.events) == kept
    shown = [each.words for each in watching.oddities(live, office.store.publications(office.id))]
    assert "red finished order c at 07:00, but that order had been moved to spare." in shown
