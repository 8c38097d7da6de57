"""Days that have begun, through `solve --start-from` and `export`."""

import csv
import json
import shutil
import tomllib
from pathlib import Path

import pytest

from solver.cli import main
from solver.inputs.tables import parse_clock

FOLDER = Path(__file__).parents[1] / "fixtures" / "odd-days"
CASES = tomllib.loads((FOLDER / "cases.toml").read_text(encoding="utf-8"))
SEARCH = ["--iterations", "5", "--threads", "1"]
DAY = "orders.csv --vehicles vehicles.csv --depot 0,0"


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def solve(flags, day=DAY, start="first.json", out="plans.json"):
    starting = ["--start-from", start] if start else []
    return main(["solve", *day.split(), *SEARCH, *starting, *flags.split(), "--out", out])


def cheapest():
    return json.loads(Path("plans.json").read_bytes())["plans"][0]


def exported(day=DAY):
    """The CSV's rows by order. Every other format has to be written too."""
    assert main(["export", "plans.json", *day.split()]) in (0, 3)
    (table,) = Path("exports").glob("*.csv")
    return {row["id"]: row for row in csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines())}


def begin(case, **files):
    shutil.copytree(FOLDER / case, ".", dirs_exist_ok=True)
    write(**files)
    assert solve("", start=None, out="first.json") == 0


def write(**files):
    for name, text in files.items():
        head = "time,vehicle,event,order,note\n" if name == "events" else ""
        Path(f"{name}.csv").write_text(head + text.replace("; ", "\n"), encoding="utf-8")


def column(name, day=DAY):
    return {order: row[name] for order, row in exported(day).items()}


@pytest.mark.parametrize("how", ["", "--fit"])
@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "first" in case])
def test_the_case_gives_its_right_result(name, how, capsys):
    case = CASES[name]
    begin(name)
    status = solve(f"{case['solve']} {how}", case["day"])
    plan, rows = cheapest(), exported(case["day"])

    assert [entry["order"] for entry in plan["unserved"]] == case.get("unserved", [])
    assert (status, plan.get("broken_rules")) == (3 if case.get("unserved") else 0, None)
    assert "new figures" not in capsys.readouterr().err
    assert plan["cost"] == pytest.approx(case.get("cost", plan["cost"]))
    for key in ("status", "vehicle"):
        assert {order: rows[order][key] for order in case.get(key, {})} == case.get(key, {})
    if not how or name != "out-of-sequence":  # a fit keeps the sequence of what is left
        assert {order: rows[order]["arrival"] for order in case.get("arrive", {})} == case.get("arrive", {})
    for order, earliest in case.get("not_before", {}).items():
        assert parse_clock(rows[order]["arrival"]) >= parse_clock(earliest)


def test_a_later_run_needs_no_events_again_and_counts_those_given_again_once():
    begin("running-late")
    solve("--events events.csv --now 09:00")
    for flags in ("--now 09:05", "--now 09:05 --events events.csv"):
        assert solve(flags, start="plans.json") == 0
        assert len(json.loads(Path("plans.json").read_bytes())["events"]) == 3
        assert column("arrival") == {"a": "08:50", "b": "09:10", "c": "09:30"}


def test_a_done_order_stays_as_recorded_when_its_row_changes_or_goes():
    begin("running-late")
    solve("--events events.csv --now 09:00")
    done = exported()["a"]
    for row in ("a,77,7,5,60,12:00; ", ""):
        write(orders=f"id,x,y,demand,service_min,window_end; {row}b,20,0,1,10,08:35; c,30,0,1,10,12:00")
        assert solve("--now 09:00", start="plans.json") == 0
        assert exported()["a"] == done


@pytest.mark.parametrize(
    ("events", "status", "arrival"),
    [
        ("08:20,van,done,a; 08:21,van,mistake,a", "late", "08:30"),
        ("08:20,van,done,a; 08:25,van,done,a", "done", "08:15"),
        ("08:20,van,done,a; 08:20,van,failed,a", "failed", "08:10"),
        ("08:12,van,failed,a; 08:30,van,done,a", "done", "08:20"),
    ],
)
def test_a_later_event_puts_a_mistake_right(events, status, arrival):
    begin("running-late", events=f"08:00,van,left,; {events}")
    assert solve("--events events.csv --now 08:30") == 0
    assert (column("status")["a"], column("arrival")["a"]) == (status, arrival)


def test_another_van_can_collect_the_goods_where_the_broken_one_stands():
    begin("breakdown")
    assert solve("--events events.csv --now 08:22 --collect-from van") == 0
    (_, spare) = cheapest()["routes"]
    assert [sorted(spare["trips"][0][:2]), spare["trips"][0][2:]] == [["b from van", "c from van"], ["b", "c"]]
    assert (exported()["b from van"]["x"], column("arrival")["b"]) == ("10.0", "08:46")

    write(events="08:22,spare,left,; 08:35,spare,done,b from van; 08:37,spare,done,c from van; 08:57,spare,done,b")
    assert solve("--events events.csv --now 08:57", start="plans.json") == 0
    assert column("status") == {"a": "done", "b from van": "done", "c from van": "done", "b": "done", "c": "on time"}


def test_goods_from_a_customer_are_always_collected_from_the_broken_van():
    orders = "id,x,y,demand,collect_at; shop,10,0,0,; house,30,0,4,shop"
    begin("breakdown", orders=orders, events="08:00,van,left,; 08:10,van,done,shop; 08:15,van,stopped,")
    assert solve("--events events.csv") == 0
    assert cheapest()["routes"][1]["trips"] == [["house from van", "house"]]


def test_a_van_that_goes_on_delivers_what_no_other_has_loaded():
    begin("breakdown")
    solve("--events events.csv --now 08:22")
    write(events="08:22,van,resumed,")
    assert solve("--events events.csv", start="plans.json", out="soon.json") == 0
    assert [route["vehicle"] for route in json.loads(Path("soon.json").read_bytes())["plans"][0]["routes"]] == ["van"]

    write(events="08:40,van,resumed,")
    assert solve("--events events.csv", start="plans.json") == 0
    assert column("vehicle") == {"a": "van", "b": "spare", "c": "spare"}


def test_a_late_van_leaves_out_what_it_may_no_longer_deliver_and_says_where_the_goods_are(capsys):
    begin("running-late", orders="id,x,y,demand,window_end,max_late_min; a,10,0,1,08:15,; b,20,0,1,08:35,0; c,30,0,1,,")
    assert solve("--events events.csv") == 3
    assert "Order b is unserved. Its goods are aboard vehicle van" in capsys.readouterr().err
    assert column("status") == {"a": "done", "c": "on time", "b": "unserved"}


def test_the_goods_of_a_failed_order_take_up_room():
    orders = "id,x,y,demand,pickup,window_end; a,10,0,6,,08:15; b,20,0,1,,"
    begin("nobody-home", orders=orders)
    for pickup, status in ((4, 0), (5, 3)):
        write(orders=f"{orders}; crates,15,0,0,{pickup},")
        assert solve("--events events.csv") == status


def test_an_order_whose_collection_failed_is_not_delivered(capsys):
    begin("nobody-home", orders="id,x,y,demand,collect_at; a,10,0,0,; b,20,0,1,a")
    assert solve("--events events.csv") == 3
    assert "not collected, as the stop at order a failed" in capsys.readouterr().err


def test_new_goods_need_a_call_at_the_depot_also_for_a_van_that_waits_at_home():
    day = "orders.csv --vehicles vehicles.csv --depots depots.csv"
    fleet = "id,capacity,speed_kmh,cost_per_km,shift_start,start_place; own,1,60,1,08:00,; spare,5,60,2,08:00,home"
    write(depots="id,x,y; yard,0,0; home,50,0", vehicles=fleet, orders="id,x,y,demand; a,-40,0,1")
    solve("", day, start=None, out="first.json")
    write(orders="id,x,y,demand; a,-40,0,1; new,45,0,1")
    assert solve("--now 08:30", day) == 0
    assert (column("vehicle", day)["new"], column("arrival", day)["new"]) == ("spare", "10:05")


def test_a_new_count_does_not_send_delivered_orders_out_again():
    begin("running-late")
    write(vehicles="id,count,capacity,speed_kmh,cost_per_km,shift_start; van,2,10,60,1,08:00")
    assert solve("--now 08:45") == 0
    assert column("arrival") == {"a": "08:10", "b": "08:30", "c": "08:50"}
    assert set(column("vehicle").values()) == {"van"}


def test_the_clock_can_go_back_and_leaves_nothing_behind():
    begin("running-late")
    solve("--now 19:00 --fit")
    assert solve("--now 07:00 --fit", start="plans.json") == 0
    written, first = (json.loads(Path(name).read_bytes()) for name in ("plans.json", "first.json"))
    assert written["plans"] == first["plans"] and not written.keys() & {"locks", "pasts"}


def test_the_events_of_a_night_shift_run_past_midnight():
    begin("night-now", events="22:00,van,left,; 23:40,van,done,b; 00:50,van,done,a")
    assert solve("--events events.csv --now 01:00") == 0
    assert column("departure") == {"b": "23:40", "a": "24:50"}


@pytest.mark.parametrize(
    ("events", "flags", "told"),
    [
        ("soon,van,left,", "", "events.csv, row 2, column time"),
        ("08:00,lorry,left,", "", "events.csv, row 2, column vehicle: There is no vehicle lorry."),
        ("08:00,van,left,; 08:20,van,done,z", "", "row 3, column order: There is no order z."),
        ("08:00,van,flew,", "", 'row 2, column event: "flew" is no event.'),
        ("08:00,van,done,", "", "row 2, column order"),
        ("08:00,van,retry,a", "", "has not failed"),
        ("08:20,van,done,a; 08:30,van,retry,a", "", "was done at 08:20"),
        ("08:00,van,mistake,a", "", "no such event"),
        ("09:00,van,left,", "--now 08:00", "--now: It cannot be 08:00: an event says that van left at 09:00."),
        ("08:00,van,left,", "--collect-from van", "No event says that this vehicle has stopped"),
    ],
)
def test_a_bad_event_is_named_and_nothing_is_written(events, flags, told, capsys):
    begin("running-late", events=events)
    assert solve(f"--events events.csv {flags}") == 2
    assert told in capsys.readouterr().err
    assert not Path("plans.json").exists()


@pytest.mark.parametrize("later", ["09:30,van,back,", "08:23,van,done,a"])
def test_only_resumed_gives_a_broken_van_work_again(later, capsys):
    begin("breakdown", events=f"08:00,van,left,; 08:22,van,stopped,; {later}")
    assert solve("--events events.csv --now 09:30") == 0
    vehicles = column("vehicle")
    assert (vehicles["b"], vehicles["c"], vehicles["a"] == "van") == ("spare", "spare", "done" in later)
    assert ("has reported since it broke down" in capsys.readouterr().err) == ("done" in later)


@pytest.mark.parametrize("step", [1, -1])
def test_the_rows_may_stand_in_any_sequence(step):
    rows = ["08:15,van,failed,a", "08:35,van,done,b", "08:36,van,retry,a", "09:00,van,done,a"]
    begin("breakdown", events="; ".join(rows[::step]))
    assert solve("--events events.csv") == 0
    assert (column("status")["a"], column("departure")["a"]) == ("done", "09:00")


def test_a_correction_that_comes_later_adds_no_drive():
    begin("breakdown", events="08:20,van,done,a; 08:40,van,done,b; 08:45,van,failed,a")
    assert solve("--events events.csv") == 0
    assert (column("status")["a"], column("departure")["a"], column("route_km")["a"]) == ("failed", "08:20", "60")


def test_an_evening_that_runs_on_past_midnight_is_not_taken_for_the_morning():
    fleet = "id,capacity,speed_kmh,cost_per_km,shift_start; van,10,60,1,22:00"
    begin("breakdown", orders="id,x,y,demand; a,10,0,1; b,20,0,1", vehicles=fleet)
    write(events="22:50,van,left,; 23:30,van,done,a; 00:10,van,done,b")
    assert solve("--events events.csv --now 00:15") == 0
    assert (column("departure"), cheapest()["cost"]) == ({"a": "23:30", "b": "24:10"}, 40)


@pytest.mark.parametrize(
    ("files", "told"),
    [
        ({"events": "08:25,spare,left,"}, "Vehicle spare has left with no goods"),
        (
            {"orders": "id,x,y,demand,collect_at; a,10,0,0,; b,20,0,1,a", "events": "08:30,van,done,b"},
            "its collection at order a is not recorded",
        ),
    ],
)
def test_a_record_with_a_gap_draws_a_warning(files, told, capsys):
    begin("breakdown", **files)
    solve("--events events.csv")
    assert told in capsys.readouterr().err


HOME = {
    "depots": "id,x,y; yard,0,0; home,30,0",
    "orders": "id,x,y,demand,pickup; a,20,0,1,5",
    "vehicles": "id,capacity,speed_kmh,cost_per_km,shift_start,start_place,end_place,"
    "starts_loaded,ends_loaded,reload_min; van,10,60,1,08:00,home,home,no,no,15",
}
AT_HOME = "orders.csv --vehicles vehicles.csv --depots depots.csv"


@pytest.mark.parametrize("events", ["", "08:00,van,left,"])
@pytest.mark.parametrize(("now", "served"), [("08:20", True), ("09:00", False)])
def test_a_van_takes_new_goods_until_it_has_loaded_at_its_depot(now, served, events):
    write(**HOME)
    assert solve("", AT_HOME, None, "first.json") == 0
    write(
        orders=HOME["orders"] + "; new,10,0,1,0", events=events + ("; 08:45,van,left," if events and not served else "")
    )
    assert solve(f"--now {now} --events events.csv", AT_HOME) == (0 if served else 3)
    assert (column("arrival", AT_HOME)["a"], cheapest()["cost"]) == ("09:05", 100)


def test_a_van_with_pickups_is_back_first_at_its_depot_and_then_at_home():
    write(**HOME, events="09:10,van,done,a; 09:35,van,back,; 10:25,van,back,")
    assert solve("", AT_HOME, None, "first.json") == 0
    assert solve("--events events.csv", AT_HOME) == 0
    assert (cheapest()["cost"], column("route_end", AT_HOME)["a"]) == (100, "10:25")
    sheets = Path("exports/driver-sheets.html").read_text(encoding="utf-8")
    assert "Loaded at yard, and left at 08:50" in sheets and "Unloaded at yard, and left at 09:50" in sheets


@pytest.mark.parametrize("starts_loaded", ["no", "yes"])
def test_a_van_that_has_left_its_home_is_not_timed_from_there_again(starts_loaded):
    fleet = "id,capacity,speed_kmh,cost_per_km,shift_start,start_place,max_trips,starts_loaded"
    orders = "id,x,y,demand,window_end,max_late_min; a,5,0,1,08:55,0"
    write(
        depots="id,x,y; yard,0,0; home,40,0",
        orders=orders,
        vehicles=f"{fleet}; van,10,60,1,08:00,home,2,{starts_loaded}",
    )
    assert solve("", AT_HOME, None, "first.json") == 0
    write(orders=f"{orders}; new,-5,0,1,09:00,0")
    assert solve("--now 08:30", AT_HOME) == 0


def test_a_stored_timetable_outlasts_runs_that_leave_its_rows_alone():
    begin("breakdown")
    stored = json.loads(Path("first.json").read_bytes())
    stored["plans"][0]["routes"][0]["depart_min"] = 485
    Path("plans.json").write_text(json.dumps(stored), encoding="utf-8")
    for flags in ("--fit", "--fit --now 07:00"):
        assert solve(flags, start="plans.json", out="next.json") == 0
        Path("next.json").replace("plans.json")
        assert cheapest()["routes"][0]["depart_min"] == 485
