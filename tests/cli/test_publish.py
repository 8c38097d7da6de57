"""`publish` and `report`, as a script uses them through a day."""

import csv
import io
import json
from itertools import permutations
from pathlib import Path

import pytest

from solver.cli import main
from solver.inputs.tables import parse_clock
from solver.model import EventKind
from solver.planner import late_changes
from solver.planner.live.following import follow, has_draft, live_for
from solver.store.database import DayStore
from solver.store.published import PublishedStore, Record
from solver.store.stored_form import reopened, stored

DAY = ["orders.csv", "--vehicles", "vans.csv", "--depot", "0,0"]
DATE = ["--date", "2031-05-12"]
ORDERS = "id,x,y,demand,service_min,phone\n" + "".join(
    f"{name},{10 * number},0,2,10,+41 44 668 18 0{number}\n" for number, name in enumerate("abcd", start=1)
)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text(ORDERS)
    Path("vans.csv").write_text("id,capacity,speed_kmh,cost_per_km,shift_start\nred,9,60,1,08:00\nblue,9,60,1,08:00\n")
    write_plan(red="ab", blue="cd")


@pytest.fixture
def run(capsys):
    """Gives the exit status, the printed rows and standard error."""

    def command(*words):
        status = main(words)
        out, err = capsys.readouterr()
        return status, list(csv.DictReader(io.StringIO(out))), err

    return command


@pytest.fixture
def publish(run):
    return lambda *flags, plans="plans.json": run("publish", plans, *DAY, *DATE, *flags)


def write_plan(more=None, **routes):
    listed = [{"vehicle": vehicle, "trips": [list(orders)]} for vehicle, orders in routes.items()]
    document = {"format": 1, "time_measure": "duration", "plans": [{"routes": listed, "unserved": []}]}
    Path("plans.json").write_text(json.dumps(document | (more or {})))


def tap(words, **more):
    store = PublishedStore()
    clock, vehicle, kind, *order = words.split()
    store.add_records(store.days()[0].id, [Record(words, vehicle, EventKind(kind), parse_clock(clock), *order, **more)])


def log():
    store = PublishedStore()
    return [(record.kind, record.order, record.by_office) for record in store.records(store.days()[0].id)]


def saved_work(entry=None):
    return reopened(DayStore().read((entry or PublishedStore().days()[0]).id)[1]).work


def column(rows, name):
    return {row["id"]: row[name] for row in rows}


def test_it_prints_the_links_alone_and_the_dashboard_opens_the_day_with_nothing_left_to_publish(publish):
    write_plan({"rush_hours": [{"from_min": 480, "to_min": 540, "factor": 2}]}, red="ab", blue="cd")
    status, rows, err = publish("--driver-url", "https://vans.example.com/x/", "--time-zone", "-05:00")
    assert [(row["kind"], row["id"]) for row in rows] == [("vehicle", "red"), ("vehicle", "blue")] + [
        ("order", name) for name in "abcd"
    ]
    link, day = PublishedStore().link(rows[0]["link"].removeprefix("https://vans.example.com/x/d/"))
    assert (status, link.subject, day.clock.zone, day.name) == (0, "red", "-05:00", "Deliveries Mon 12 May 2031")
    assert "not on a phone" not in err and "no dates" not in err
    work = saved_work()
    live = live_for(PublishedStore(), day.id, work)
    assert [rush.factor for rush in work.problem.day.rush_hours] == [2]
    assert not work.changes and not has_draft(follow(work, live).work, live)


def test_a_plan_that_knows_nothing_of_the_taps_keeps_them_the_links_and_the_zone(publish, run):
    _, first, _ = publish("--time-zone", "Asia/Tokyo")
    tap("08:25 red done a")
    write_plan(red="b", blue="acd")
    status, again, err = publish()
    assert (status, again, len(DayStore().entries())) == (0, first, 1)
    assert "version 2, in the time zone Asia/Tokyo" in err and "not published" not in err
    rows = run("report", *DATE)[1]
    assert [(r["id"], r["vehicle"], r["departure"]) for r in rows if r["status"] == "done"] == [("a", "red", "08:25")]
    assert log() == [("done", "a", False)]


@pytest.mark.parametrize("start", ["plans.json", "live.json"])
def test_a_script_replans_from_the_taps_and_none_counts_twice(publish, run, start):
    publish()
    for words in ("08:00:30 red left", "08:12:30.2 red arrived a", "08:25:11 red done a", "08:30 red done b"):
        tap(words)
    tap("08:31 red mistake b", corrects="08:30 red done b")
    before = log()
    run("report", *DATE, "--events", "events.csv", "--plans", "live.json")
    with Path("events.csv").open("a") as events:
        events.write("08:35,blue,failed,c,Told by phone\n")
    assert run("solve", *DAY, "--start-from", start, "--events", "events.csv", "--fit", "--out", "new.json")[0] == 0
    tap("08:50 red done b")
    for _ in range(2):
        assert publish(plans="new.json")[0] == 0
        assert log() == [*before, ("done", "b", False), ("failed", "c", True)]
    assert column(run("report", *DATE)[1], "status") == {"a": "done", "b": "done", "c": "failed", "d": "on time"}
    assert len(DayStore().entries()) == 1


def test_a_plans_file_does_not_bring_back_a_tap_that_was_taken_back_and_can_take_one_back(publish, run):
    publish()
    tap("08:25 red done a")
    tap("08:45 blue done c")
    run("report", *DATE, "--events", "events.csv")
    with Path("events.csv").open("a") as events:
        events.write("08:50,blue,mistake,c,\n")
    run("solve", *DAY, "--start-from", "plans.json", "--events", "events.csv", "--fit", "--out", "new.json")
    tap("08:51 red mistake a", corrects="08:25 red done a")
    publish(plans="new.json")
    publish(plans="new.json")
    assert set(column(run("report", *DATE)[1], "outcome").values()) == {"not reported"}
    assert len(log()) == 4


def test_a_dispatchers_unpublished_work_is_kept_in_a_copy(publish):
    publish()
    (entry,) = DayStore().entries()
    draft = late_changes.cancel_orders(saved_work(), ["d"]).work
    DayStore().save(entry.id, stored(draft), over=entry.version)
    err = publish()[2]
    (copy,) = (each for each in DayStore().entries() if each.id != entry.id)
    assert f"kept in the day “{copy.name}”" in err
    assert (saved_work(copy).tables, saved_work().tables.order_table.ids()) == (draft.tables, list("abcd"))


def test_two_days_of_one_date_are_told_apart_by_name(publish, run):
    north, south = (publish("--name", name)[1] for name in ("North", "South"))
    assert north != south and publish("--name", "north")[1] == north
    for status, rows, err in (publish(), run("report", *DATE)):
        assert (status, rows) == (2, []) and '"North · Mon 12 May 2031"' in err and "--name" in err
    assert run("report", *DATE, "--name", "South")[0] == 0
    assert 'no published day "East"' in run("report", *DATE, "--name", "East")[2]


@pytest.mark.parametrize("order", ["z", "a"])
def test_another_days_orders_do_not_replace_a_day_that_is_being_driven(publish, order):
    publish()
    tap("08:25 red done a")
    Path("orders.csv").write_text(f"id,x,y\n{order},1,1\n")
    write_plan(red=order)
    status, _, err = publish()
    assert (status, PublishedStore().days()[0].version) == (2, 1) and "--name" in err


def test_a_day_that_other_orders_replace_before_it_begins_is_kept_in_a_copy(publish):
    publish()
    Path("orders.csv").write_text("id,x,y\na,1,1\n")
    write_plan(red="a")
    status, _, err = publish()
    (copy,) = (each for each in DayStore().entries() if each.name.startswith("Replaced"))
    assert status == 0 and f"kept in the day “{copy.name}”" in err
    assert (saved_work(copy).tables.order_table.ids(), saved_work().tables.order_table.ids()) == (list("abcd"), ["a"])


@pytest.mark.parametrize("is_published", [False, True])
def test_yesterdays_plans_file_does_not_pass_its_taps_off_as_todays(publish, run, is_published):
    publish()
    tap("08:25:11.3 red done a")
    run("report", *DATE, "--plans", "live.json")
    if is_published:
        publish("--date", "2031-05-13")
    status, _, err = publish("--date", "2031-05-13", plans="live.json")
    assert status == 2 and "reported on Mon 12 May 2031" in err
    assert [bool(day.last_record) for day in PublishedStore().days()] == [False] * is_published + [True]
    assert publish("--name", "Second", plans="live.json")[0] == 0


def test_the_date_chooses_among_a_files_days_but_a_file_of_one_day_may_have_any(publish):
    header, *rows = ORDERS.splitlines()
    for dates, name in ((["2031-05-12"] * 4 + ["2031-05-13"], "several"), (["2031-05-01"] * 4, "one")):
        lines = (f"{row},{date}" for row, date in zip([*rows, "z,1,1,1,1,"], dates, strict=False))
        Path("orders.csv").write_text("\n".join([f"{header},date", *lines]))
        status, links, _ = publish("--name", name)
        assert (status, len(links)) == (0, 6)


def test_it_warns_of_links_that_no_phone_opens_and_unserved_orders_give_status_3(publish, run):
    write_plan(red="abc")
    status, rows, err = publish()
    assert (status, len(rows)) == (3, 5) and "not on a phone" in err
    assert "have expired" in publish("--date", "2021-05-12")[2]
    status, rows, _ = run("report", "--date", "2021-05-12")
    assert (status, list(column(rows, "status").values())) == (3, ["not reported"] * 3 + ["unserved"])


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--date", "12/05/2031"], "--date takes YYYY-MM-DD"),
        (["--time-zone", "Mars"], '--time-zone: "Mars" is no time zone'),
        (["--driver-url", "vans.example.com"], "--driver-url:"),
        (["--plan", "2"], "There is no plan 2"),
    ],
)
def test_bad_input_stores_nothing(publish, flags, cause):
    status, rows, err = publish(*flags)
    assert (status, rows, DayStore().entries(), PublishedStore().days()) == (2, [], [], []) and cause in err


def test_report_writes_all_its_files_or_none_and_the_carried_orders_read_back(publish, run):
    assert "None is published" in run("report", *DATE)[2]
    publish()
    tap("08:25 red failed a", note="Closed until 09:00")
    files = {"--out": "r.csv", "--workbook": "r.xlsx", "--proofs": "p.zip", "--links": "l.csv", "--carry-over": "c.csv"}
    flags = [word for pair in files.items() for word in pair]
    assert run("report", *DATE, *flags, "--events", "nowhere/e.csv")[0] == 2
    assert run("report", *DATE, *flags, "--events", "r.csv")[0] == 2
    assert not any(Path(name).exists() for name in files.values())
    assert run("report", *DATE, *flags)[:2] == (0, [])
    assert all(Path(name).exists() for name in files.values())
    status, (row,), err = run("read", "c.csv")
    assert (status, row["id"], row["phone"], row["carried_over"]) == (
        0,
        "a",
        "+41 44 668 18 01",
        "a of Mon 12 May 2031",
    )
    assert "Warning" not in err
    run("report", *DATE, "--carry-over", "c.csv", "--with-unreported")
    assert list(column(run("read", "c.csv")[1], "x")) == list("abcd")


def test_a_day_on_the_users_matrix_is_reported_on_it(publish, run):
    places = ["depot", *"abcd"]
    Path("matrix.csv").write_text(
        "from,to,km,minutes\n" + "".join(f"{a},{b},77,90\n" for a, b in permutations(places, 2))
    )
    assert publish("--matrix", "matrix.csv")[0] == 0
    tap("09:50 red done b")
    assert set(column(run("report", *DATE)[1], "leg_km").values()) == {"77"}
