"""A published day, as format 1 of `published.sqlite3` stores it. See the fixtures' README."""

import datetime
import shutil

import pytest
from PIL import Image

from solver.planner.live.following import live_for
from solver.store.database import DayStore
from solver.store.published import PublishedStore, upkeep
from solver.store.stored_form import reopened
from tests.files.released_days import SAVED_DAYS

REDS_TOKEN = "k7h67pcxe3ximj77ymfsvmm7fbgmk5gr"


@pytest.fixture
def store(tmp_path):
    return PublishedStore(shutil.copytree(SAVED_DAYS / "published-format-1", tmp_path / "store"))


def test_its_links_publications_proofs_and_settings_open_whole(store):
    upkeep.check(store)
    link, day = store.link(REDS_TOKEN)
    assert (link.kind, link.subject, len(store.links(day.id))) == ("vehicle", "red", 7)
    assert (day.name, day.version, day.clock) == ("Monday", 2, (datetime.date(2031, 5, 12), "Europe/Zurich"))
    assert [each.routes["red"].orders for each in store.publications(day.id)] == [("a", "b", "c"), ("a", "b")]
    name, photo = store.proofs(day.id)
    assert (name.record, name.text, photo.record) == ("t1", "Müller", "t4")
    with Image.open(photo.path) as picture:
        assert picture.size == (40, 30)
    settings = store.settings()
    assert (settings.driver_url, settings.firm, settings.country) == ("https://vans.example", "Street Deliveries", "CH")


def test_its_saved_day_and_its_log_agree_on_what_happened(store):
    (day,) = store.days()
    work = reopened(DayStore(store.path.parent).read(day.id)[1]).work
    live = live_for(store, day.id, work, now=0.0)
    assert [(each.vehicle, each.kind, each.order, each.note, each.by_office) for each in live.records] == [
        ("red", "done", "a", "", False),
        ("red", "done", "b", "", False),
        ("red", "mistake", "", "", False),
        ("red", "failed", "b", "Nobody home", False),
        ("blue", "left", "", "As planned; not reported", True),
        ("blue", "done", "c", "", True),
    ]
    stops = {stop.order.id: stop for schedule in live.plan.schedules for stop in schedule.deliveries}
    over = {order: (stop.state, stop.leave_min) for order, stop in stops.items() if stop.is_over}
    assert over == {"a": ("done", 501), "b": ("failed", 522), "c": ("done", 525)}
