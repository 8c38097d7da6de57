"""What docs/interface.md offered in release cfeb95b. These lists may grow; nothing in them may change."""

import json
import pickle
import threading
from dataclasses import replace

import pytest

import fleetfront as ff
from fleetfront.launcher import main
from solver.inputs.tables import columns_of
from tests.files.released_days import RELEASED_DAYS
from tests.test_interface import COLUMNS as EARLIER_COLUMNS
from tests.test_interface import SIGNATURES as EARLIER_SIGNATURES
from tests.test_interface import assert_flags_stay, assert_signature_stays, unread_settings

# As far as the manual gave them. The types that a program only receives are under ATTRIBUTES.
SIGNATURES = {
    "Day": "orders, vehicles, depot, geographic=False, depots=(), rush_hours=()",
    "Depot": "id, place, name=''",
    "DistanceMatrix": "ids, km, minutes=None",
    "Order": f"{EARLIER_SIGNATURES['Order']}, *, not_vehicle='', window2_start=inf, window2_end=inf, setup_min=0.0, "
    "pickup=0.0, pickup_volume=0.0, collect_at='', depot='', ready_at=0.0, skip_cost=inf",
    "OwnDistances": "day, matrix, *, fill_missing=False",
    "Problem": "day, travel, time_measure='duration', locks=(), margin_min=0.0, now_min=0.0",
    "Route": "vehicle, trips",
    "RushHour": "from_min, to_min, factor",
    "SearchSettings": EARLIER_SIGNATURES["SearchSettings"],
    "Spread": "day, leg, work",
    "StraightLines": "day, detour=1.3, rounding='exact'",
    "Vehicle": f"{EARLIER_SIGNATURES['Vehicle']}, *, max_km=inf, depot='', start_place='', end_place='', "
    "cost_per_hour=0.0, overtime_after_h=inf, overtime_per_hour=0.0, max_hours=inf, max_stops=inf, break_min=0.0, "
    "break_from=0.0, break_until=inf, break_after_h=inf",
    "locks_at": "problem, plan, now_min",
    "make_safer": "problem, plan, spread",
    "plan_risks": "problem, plans, spread, *, days=500, seed=0",
    "price_plan": "problem, routes",
    "read_day": "orders, vehicles=None, depot=None, *, depots=None, rush_hours=(), split=False",
    "read_matrix": "path, times=None, *, units=''",
    "solve": "problem, settings=None, *, start=None, stop=None, on_progress=None",
    "stop_risks": "problem, plan, spread, *, days=500, seed=0",
    "write_plans": "path, problem, plans",
}
OTHER_NAMES = ["InputError", "Plan", "Progress", "Result", "SPREADS"]
ATTRIBUTES = {
    "result": "plans history stopped",
    "progress": "elapsed_s generation done points unserved",
    "plan": "cost time_h routes unserved faults skip_cost schedules",
    "route": "vehicle trips",
    "unserved order": "order reason",
    "schedule": "route depart_min end_min km cost breaks deliveries",
    "break": "start_min end_min",
    "delivery": "order arrive_min start_min leave_min late_min",
    "plan's risk": "late_stops overrun",
    "stop's risk": "on_time earliest_min latest_min fragile",
}

_READING = "--depot --map --assume --keep --skip --sheet --date --encoding --set --mend"
_DAY = (
    f"{_READING} --vehicles --depots --rush-hours --split --vehicle-map --vehicle-assume --vehicle-keep --vehicle-skip "
    "--vehicle-sheet --vehicle-set --depot-map --depot-assume --depot-keep --depot-skip --depot-sheet"
)
_ADDRESSES = "--roads --addresses --geocoder --place"
_TRAVEL = f"{_ADDRESSES} --detour --round=exact,round,dimacs --snap-limit --matrix --matrix-units --fill-missing"
_SEARCH = (
    "--time-measure=duration,driving,finish,longest --seconds --iterations --population --seed --group-size "
    "--crossover-rate --mutation-rate"
)
FLAGS = {
    "": "--host --allow-host --port --no-browser --data-dir --roads --geocoder",
    "solve": f"{_DAY} {_TRAVEL} {_SEARCH} --out --algorithm=hybrid,egnsga2,nsga2,nsga3,mopso --objective=both,cost "
    "--margin --threads --start-from --plan --lock --lock-until --now --unlock --fit",
    "read": f"{_READING} --out --table=orders,vehicles,depots",
    "locate": f"{_READING} {_ADDRESSES} --out",
    "compare": f"{_DAY} {_TRAVEL} {_SEARCH} --orders --out --quick --article --algorithms --ablation --seeds --workers "
    "--scheduler",
    "export": f"{_DAY} {_TRAVEL} --plan --out --format --only --title",
}
EXPORTS = {
    "sheets": "driver-sheets.html",
    "drivers": "driver-sheets.zip",
    "xlsx": "plan.xlsx",
    "csv": "plan.csv",
    "json": "plan.json",
    "map": "map.html",
    "geojson": "routes.geojson",
    "gpx": "routes.gpx",
}
COLUMNS = {
    "orders": f"{EARLIER_COLUMNS['orders']} not_vehicle window2_start window2_end setup_min pickup pickup_volume "
    "collect_at depot ready_at skip_cost",
    "vehicles": f"{EARLIER_COLUMNS['vehicles']} max_km depot start_place end_place cost_per_hour overtime_after_h "
    "overtime_per_hour max_hours max_stops break_min break_from break_until break_after_h",
    "depots": "id name x y lat lon address",
}
SETTINGS = ["FLEETFRONT_DATA_DIR", "FLEETFRONT_GEOCODER", "FLEETFRONT_ROADS", "FLEETFRONT_TILES"]
UNDER_WAY = {day.name: day for day in RELEASED_DAYS if day.folder.name == "format-2-on-the-road"}


@pytest.fixture
def problem():
    lunch = {"break_min": 30, "break_from": 9 * 60, "break_until": 10 * 60}
    van = ff.Vehicle("van", 10, 60, 1, late_cost_per_min=1, shift_start=8 * 60, **lunch)
    orders = (
        ff.Order("near", (30, 0), demand=1, window_start=9 * 60, window_end=9 * 60),
        ff.Order("far", (130, 0), demand=1),
        ff.Order("priced", (0, 900), demand=1, skip_cost=15),
    )
    day = ff.Day(orders, (van,), (0, 0), rush_hours=(ff.RushHour(7 * 60, 8 * 60, 1.5),))
    return ff.Problem(day, ff.StraightLines(day), margin_min=5)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command beside a few small tables, and gives its exit status."""
    monkeypatch.chdir(tmp_path)
    tables = {
        "served": "id,lat,lon,demand\na,47.1,9.5,1\n",
        "priced": "id,lat,lon,demand,skip_cost\na,47.1,9.5,1,\nb,47.2,9.5,99,5\n",
        "unserved": "id,lat,lon,demand\na,47.1,9.5,1\nb,47.2,9.5,99\n",
        "faulty": "id,lat,lon,demand\na,47.1,9.5,1\nb,47.2,9.5,-1\n",
        "vehicles": "id,capacity,speed_kmh,cost_per_km\nvan,10,40,1\n",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text)

    def status(command):
        day = " --vehicles vehicles.csv --depot 47,9.5" * (not command.startswith("read"))
        search = " --iterations 2 --threads 1" * command.startswith("solve")
        return main(f"{command}{day}{search}".split())

    return status


def test_released_names_stay():
    assert {*SIGNATURES, *OTHER_NAMES} <= set(ff.__all__)
    assert issubclass(ff.InputError, ValueError)
    assert all(isinstance(ff.SPREADS[name], ff.Spread) for name in ("calm", "usual", "bad"))


@pytest.mark.parametrize("name", SIGNATURES)
def test_released_arguments_keep_their_names_order_and_defaults(name):
    assert_signature_stays(name, SIGNATURES[name])


def test_released_attributes_stay(problem):
    start = ff.price_plan(problem, [ff.Route("van", (("near", "far"),))])
    result = ff.solve(problem, ff.SearchSettings(iterations=2, threads=1), start=start, stop=threading.Event())
    plan, usual = result.plans[0], ff.SPREADS["usual"]
    (schedule,) = plan.schedules
    objects = {
        "result": result,
        "progress": result.history[-1],
        "plan": plan,
        "route": plan.routes[0],
        "unserved order": plan.unserved[0],
        "schedule": schedule,
        "break": schedule.breaks[0],
        "delivery": schedule.deliveries[0],
        "plan's risk": ff.plan_risks(problem, [plan], usual, days=20, seed=1)[0],
        "stop's risk": ff.stop_risks(problem, plan, usual, days=20, seed=1)["near"],
    }
    lost = [(of, name) for of, names in ATTRIBUTES.items() for name in names.split() if not hasattr(objects[of], name)]
    assert lost == []
    assert (type(result), type(result.history[-1]), type(plan)) == (ff.Result, ff.Progress, ff.Plan)
    assert (plan.cost, plan.skip_cost, schedule.km, schedule.deliveries[0].order.id) == (275, 15, 260, "near")


def test_a_safer_plan_comes_with_its_problem():
    orders = (ff.Order("near", (30, 0), window_end=9 * 60), ff.Order("later", (31, 0), window_start=12 * 60))
    day = ff.Day(orders, (ff.Vehicle("van", 10, 60, 1, late_cost_per_min=1),), (0, 0))
    problem = ff.Problem(day, ff.StraightLines(day))
    plan = ff.price_plan(problem, [ff.Route("van", (("near", "later"),))])

    safer_problem, safer_plan = ff.make_safer(problem, plan, ff.SPREADS["usual"])
    assert safer_problem.margin_min > 0
    assert safer_plan.schedules[0].depart_min < plan.schedules[0].depart_min


def test_days_problems_and_plans_can_be_pickled(problem):
    plan = ff.price_plan(problem, [ff.Route("van", (("near", "far"),))])
    day, problem_again, plan_again = pickle.loads(pickle.dumps((problem.day, problem, plan)))
    assert (day, plan_again, ff.price_plan(problem_again, plan.routes)) == (problem.day, plan, plan)


@pytest.mark.parametrize("command", FLAGS)
def test_released_flags_and_their_choices_stay(command, capsys):
    assert_flags_stay(command, FLAGS[command], capsys)


@pytest.mark.parametrize(("orders", "status"), [("served", 0), ("priced", 0), ("unserved", 3)])
def test_solve_and_export_tell_by_their_status_whether_all_is_served(run, orders, status):
    assert run(f"solve {orders}.csv") == status
    assert run(f"export plans.json {orders}.csv --plan cheapest --format csv") == status


def test_bad_input_has_status_2_and_writes_nothing(run, tmp_path):
    assert (run("read served.csv"), run("read faulty.csv")) == (0, 2)
    assert run("solve faulty.csv") == run("compare faulty.csv") == 2
    assert not (tmp_path / "plans.json").exists()
    assert (run("solve served.csv"), run("export plans.json faulty.csv")) == (0, 2)
    assert not (tmp_path / "exports").exists()


def test_released_formats_keep_their_names_and_files(run, tmp_path):
    assert run("solve served.csv") == 0
    assert run(f"export plans.json served.csv --plan quickest --format {','.join(EXPORTS)}") == 0
    assert {path.name for path in (tmp_path / "exports").iterdir()} >= set(EXPORTS.values())


@pytest.mark.parametrize("table", COLUMNS)
def test_released_columns_stay(table):
    names = {column.name for geographic in (False, True) for column in columns_of(table, geographic)}
    assert set(COLUMNS[table].split()) <= names


def test_released_settings_are_still_read():
    assert unread_settings(SETTINGS) == []


def test_the_plans_file_keeps_its_keys(problem, tmp_path):
    def written(problem, plan):
        ff.write_plans(tmp_path / "plans.json", problem, [plan])
        return json.loads((tmp_path / "plans.json").read_bytes())

    plan = ff.price_plan(problem, [ff.Route("van", (("near", "far"),))])
    later = replace(problem, locks=ff.locks_at(problem, plan, 11 * 60), now_min=11 * 60)
    file = written(later, ff.solve(later, ff.SearchSettings(iterations=2, threads=1)).plans[0])
    assert (file["format"], file["time_measure"], file["travel"]) == (1, "duration", "Straight lines")
    assert (file["detour"], file["margin_min"], file["now_min"]) == (1.3, 5, 660)
    assert file["rush_hours"] == [{"from_min": 420, "to_min": 480, "factor": 1.5}]
    assert file["locks"][0].items() >= {"vehicle": "van", "trips": [["near", "far"]], "stops": 2}.items()
    (stated,) = file["plans"]
    assert stated.keys() >= {"cost", "time_h", "skip_cost", "routes", "unserved"}
    assert stated["unserved"][0].keys() >= {"order", "reason"}
    keys = {"vehicle", "trips", "depart_min", "breaks_min", "left_at_min", "fixed_stops", "fixed_breaks_min"}
    assert stated["routes"][0].keys() >= keys

    too_small = replace(problem, day=replace(problem.day, vehicles=(ff.Vehicle("van", 1, 60, 1),)))
    (stated,) = written(too_small, ff.price_plan(too_small, plan.routes))["plans"]
    assert stated["broken_rules"] == ["Vehicle van: It carries 2, over the capacity of 1."]


def test_the_plans_file_states_its_rounding(run, tmp_path):
    assert run("solve served.csv --round dimacs") == 0
    assert json.loads((tmp_path / "plans.json").read_bytes())["round"] == "dimacs"


def exported_routes(state, folder):
    released = UNDER_WAY[state]
    orders, vehicles = map(str, released.tables)
    flags = ["--vehicles", vehicles, "--depot", "0,0", "--format", "json", "--out", str(folder)]
    assert main(["export", str(released.plans_file), orders, *flags]) == 3
    return {route["vehicle"]: route for route in json.loads((folder / "plan.json").read_bytes())["plans"][0]["routes"]}


def test_an_exported_plan_keeps_its_waits_and_its_kinds_of_stop(tmp_path):
    assert exported_routes("cancelled", tmp_path)["Red"]["set_out_min"] == [["c", 545]]
    routes = exported_routes("late-reload", tmp_path)
    assert routes["Blue"]["fixed_reloads_min"] == [600]
    kinds = {stop["kind"] for route in routes.values() for stop in route["stops"]}
    assert kinds == {"delivery", "break", "reload", "return"}


@pytest.mark.parametrize(("change", "arrival"), [({}, 530), ({"service_min": 60}, 580), ({"place": (25, 10)}, 539)])
def test_locks_at_serves_on_a_day_whose_begun_stops_have_changed(change, arrival):
    orders = [ff.Order(name, (10 * number, 0), 1, 10) for number, name in enumerate("abc", start=1)]
    day = ff.Day(tuple(orders), (ff.Vehicle("van", 10, 60, 1, shift_start=480),), (0, 0))
    problem = ff.Problem(day, ff.StraightLines(day))
    locks = ff.locks_at(problem, ff.price_plan(problem, [ff.Route("van", (tuple("abc"),))]), 505)

    day = replace(day, orders=(orders[0], replace(orders[1], **change), orders[2]))
    later = ff.Problem(day, ff.StraightLines(day), locks=locks, now_min=505)
    (schedule,) = ff.solve(later, ff.SearchSettings(iterations=1)).plans[0].schedules
    assert (schedule.depart_min, round(schedule.deliveries[2].arrive_min)) == (480, arrival)
