"""What `POST …/events` keeps, and what it refuses."""

import datetime
import json
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from solver.dispatch import Position, move_order
from solver.model import EventKind
from solver.model.events import MAX_EVENTS
from solver.planner import editing
from solver.planner.live import taps, watching
from solver.planner.live.taps import Refused, take_tap
from solver.store.day_file import day_file, read_day_file
from solver.store.stored_form import stored
from tests.live.days import DATE, Office
from tests.server.serving import a_tap


def send(client, office, vehicle="red", **keys):
    return client.post(f"/d/{office.token(vehicle)}/events", a_tap(**keys))


def take(office, vehicle="red", **keys):
    return take_tap(office.store, office.store.day(office.id), vehicle, json.dumps(a_tap(**keys)).encode(), office.now)


def test_a_tap_counts_once_however_often_it_is_sent(client, office):
    with ThreadPoolExecutor(8) as senders:
        assert {answer.status for answer in senders.map(lambda _: send(client, office), range(16))} == {200}
    assert send(client, office, time="2020-01-01T00:00Z").json == {"id": "1", "version": 1}
    assert send(client, office, order="b").refusal == send(client, office, event="failed").refusal == (409, "id_reused")
    assert send(client, office, "blue", order="d").status == 200, "each vehicle has ids of its own"
    said = [(each.vehicle, each.kind, each.order, each.time_min) for each in office.store.records(office.id)]
    assert said == [("red", "done", "a", 552), ("blue", "done", "d", 552)]


def test_a_driver_reports_only_on_orders_that_the_route_has_had(client, office):
    for order in ("d", "unknown"):
        assert send(client, office, order=order).refusal == (403, "not_on_route")
    assert send(client, office, event="mistake", order="d").status == 403
    office.planner.do(editing.edit, "Moved", move_order, "c", "blue", Position(0, 0))
    office.publish()
    assert send(client, office, order="c", vehicle="red").status == 200
    (odd,) = watching.oddities(office.live, office.store.publications(office.id))
    assert odd.words == "red finished order c at 09:12, but that order had been moved to blue."


def test_every_kind_of_event_is_taken_and_only_for_the_links_own_vehicle(client, office):
    for kind in EventKind:
        tap = a_tap(id=kind.value, event=kind.value) | {"vehicle": "blue", "by_office": True}
        assert client.post(f"/d/{office.token('red')}/events", tap).status == 200
    records = office.store.records(office.id)
    assert [(each.kind, each.vehicle, each.by_office) for each in records] == [(k, "red", False) for k in EventKind]


@pytest.mark.parametrize(
    ("time", "minute"),
    [
        ("2031-05-12T07:12:30.000Z", 552.5),
        ("2031-05-11T22:12:00-09:00", 552),
        ("2031-05-12 09:12", 552),
        ("2031-05-12t07:12:00z", 552),
        ("2031-05-12T00:00:00+02:00", 0),
    ],
)
def test_a_time_is_put_on_the_days_clock(office, time, minute):
    assert take(office, time=time).time_min == minute


def test_on_the_day_when_clocks_change_a_time_is_that_on_the_wall():
    office = Office(date=datetime.date(2031, 3, 30))
    assert take(office, time="2031-03-30T07:12:00Z").time_min == 552


def test_the_first_taps_offset_settles_a_blank_zone():
    office = Office(zone="")
    with pytest.raises(Refused):
        take(office, time="2031-05-01T09:12:00-07:00")
    assert take(office, id="0", time="2031-05-12T09:00:00").time_min == 540
    assert take(office, time="2031-05-12T09:12:00+05:45").time_min == 552
    office.publish()
    assert take(office, id="2", time="2031-05-12T04:15:00Z").time_min == 600
    assert office.store.day(office.id).clock == (DATE, "+05:45")


@pytest.mark.parametrize("time", ["1970-01-01T00:03:00+01:00", "0001-01-01T00:00+23:00", "9999-12-31T23:59-23:00"])
def test_a_phone_with_a_wrong_date_is_heard_only_during_the_day(client, office, time):
    assert send(client, office, time=time).refusal == (422, "not_its_day")
    office.it_is("10:30")
    kept = take(office, time=time, note="At the back door")
    assert kept.time_min == 630
    assert kept.note.startswith(f"At the back door (The phone's clock said {time[:10]} {time[11:16]}.")


def test_what_is_no_tap_is_refused_and_leaves_nothing(client, office):
    whole = json.dumps(a_tap())
    bodies = [b"", b"[]", b"null", b"\xff\xfe\xfd", whole[:-5], "[" * 16_000, whole.replace('"1"', "9" * 5000)]
    wrong = {
        "id": ["", None, "x" * 101, "a\0", "\ud800", "office-1", 1.5, float("nan"), True],
        "event": ["", "DROP TABLE", 3, ["done"]],
        "order": ["", None, {}, float("inf")],
        "time": ["", "09:12", "2031-05-12", "2031-05-12+02:00", "2031-13-12T09:12", "2031-05-12T09\ud800", 552],
        "note": [7, {"a": 1}],
    }
    bodies += [a_tap(**{key: value}) for key, values in wrong.items() for value in values]
    for body in bodies:
        assert client.post(f"/d/{office.token('red')}/events", body).refusal == (400, "bad_request"), body
    assert send(client, office, order="a\ud800").status == 403
    assert send(client, office, note="x" * 1001).refusal == (413, "too_large")
    assert not office.store.records(office.id)


def test_a_note_stays_text_and_loses_only_what_no_file_can_hold(office):
    note = "<b>=1+1 {{7*7}}'; --\n门 👍"
    assert take(office, note=f"{note}\0\x1b\u202e\ud83d").note == f"{note}\ufffd"


@pytest.mark.parametrize("seed", range(6))
def test_no_taps_break_the_live_day_or_the_saved_one(office, seed):
    rng = random.Random(seed)
    office.it_is("10:00")
    for number in range(60):
        vehicle, orders = rng.choice([("red", "abc"), ("blue", "de")])
        clock = rng.choice(["00:00:00", "23:59:59.999999", "09:00", f"{rng.randrange(24):02}:{rng.randrange(60):02}"])
        said = {"event": rng.choice([*EventKind, "mistake"]), "order": rng.choice(orders), "time": f"{DATE}T{clock}"}
        corrects = rng.choice([None, number, number - 1, number - 2, number + 1])
        take(office, vehicle, id=number, note='\0"\ud800', corrects=corrects, **said)
        if number % 4 == 3:
            live = office.follow()
            assert len(live.records) == number + 1 and all(0 <= each.on_time <= 1 for each in live.forecasts.values())
            list(watching.oddities(live, office.store.publications(office.id)))
            _, again, _ = read_day_file(day_file("Monday", stored(office.work).parts, ""), "file")
            assert not again.losses and again.work.terms.events == live.problem.events


def test_a_route_and_a_day_take_only_so_many_taps(office, monkeypatch):
    monkeypatch.setattr(taps, "TAPS_A_DRIVER", 0)
    monkeypatch.setattr(taps, "TAPS_A_DAY", 17)
    take(office, id="long", note="门" * 400)  # counts as 13, of red's 15
    take(office, id="1")
    take(office, id="2")
    with pytest.raises(Refused, match="route is at its limit of 15 taps"):
        take(office, id="3")
    assert take(office, id="2"), "a repeat is still acknowledged"
    take(office, "blue", id="1", order="d")
    take(office, "blue", id="2", order="d")
    with pytest.raises(Refused, match="day is at its limit of 17 taps"):
        take(office, "blue", id="3", order="d")


def test_a_day_at_its_limit_of_taps_still_fits_a_day_file(office):
    take(office, id='"' * 95, time="2031-05-12T09:12:01.234567")  # the longest as JSON that counts once
    office.follow()
    (event,) = office.work.terms.events
    work = replace(office.work, terms=replace(office.work.terms, events=(event,) * taps.TAPS_A_DAY), edited=None)
    _, again, _ = read_day_file(day_file("Monday", stored(work).parts, ""), "file")
    assert len(again.work.terms.events) == taps.TAPS_A_DAY < MAX_EVENTS
