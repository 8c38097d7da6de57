"""What docs/interface.md offered in release a330559. These lists may grow; nothing in them may change."""

import inspect
import json
import re
from pathlib import Path

import pytest

import fleetfront as ff
from fleetfront.launcher import main
from solver.files.folders import SAMPLES
from solver.inputs.tables import columns_of

ROOT = Path(__file__).resolve().parent.parent

SIGNATURES = {
    "Day": "orders, vehicles, depot, geographic=False",
    "InputError": "faults",
    "Order": "id, place, demand=0.0, service_min=0.0, window_start=0.0, window_end=inf, volume=0.0, max_late_min=inf, "
    "skills=frozenset(), priority=0, vehicle='', name='', address='', phone='', notes='', extra=<factory>",
    "Plan": "schedules, unserved, time_measure",
    "Problem": "day, travel, time_measure='duration', locks=()",
    "Progress": "elapsed_s, generation, done, points, unserved=0, evaluations=0",
    "Result": "plans, history=(), stopped=False",
    "Route": "vehicle, trips, left_at_min=None",
    "SearchSettings": "*, algorithm='hybrid', objective='both', seconds=None, iterations=None, population=None, "
    "seed=0, threads=None, group_size=None, crossover_rate=None, mutation_rate=None",
    "StraightLines": "day, detour=1.3, rounding='exact'",
    "Vehicle": "id, capacity, speed_kmh, cost_per_km, late_cost_per_min=0.0, fixed_cost=0.0, shift_start=0.0, "
    "shift_end=inf, volume_capacity=inf, skills=frozenset(), returns_to_depot=True, max_trips=1, reload_min=0.0, "
    "travel_time_factor=1.0",
    "price_plan": "problem, routes, reasons=None",
    "read_day": "orders, vehicles=None, depot=None",
    "solve": "problem, settings=None, *, start=None, stop=None, on_progress=None",
    "write_plans": "path, problem, plans, extra=None",
}

_READING = "--depot --map --sheet --date --encoding --assume --mend"
_DAY = f"{_READING} --vehicles --vehicle-map --vehicle-assume --vehicle-sheet"
_ADDRESSES = "--roads --addresses --geocoder --place"
_TRAVEL = f"{_ADDRESSES} --detour --round=exact,round,dimacs --snap-limit"
_SEARCH = (
    "--time-measure=duration,driving,finish --seconds --iterations --population --seed --group-size --crossover-rate "
    "--mutation-rate"
)
FLAGS = {
    "": "--host --port --no-browser --data-dir --roads --geocoder",
    "solve": f"{_DAY} {_TRAVEL} {_SEARCH} --out --algorithm=hybrid,egnsga2,nsga2,nsga3,mopso --objective=both,cost "
    "--threads --start-from --plan --lock --lock-until --unlock --fit",
    "read": f"{_READING} --table=orders,vehicles",
    "locate": f"{_READING} {_ADDRESSES}",
    "compare": f"{_DAY} {_TRAVEL} {_SEARCH} --orders --out --quick --article --algorithms --ablation --seeds --workers "
    "--scheduler",
    "export": f"{_DAY} {_TRAVEL} --plan --out --format --only --title",
}
COLUMNS = {
    "orders": "id x y lat lon name address phone notes demand volume service_min window_start window_end max_late_min "
    "skills priority vehicle",
    "vehicles": "id capacity speed_kmh cost_per_km late_cost_per_min fixed_cost shift_start shift_end count "
    "volume_capacity skills returns_to_depot max_trips reload_min travel_time_factor",
}
SETTINGS = ["FLEETFRONT_DATA_DIR", "FLEETFRONT_GEOCODER", "FLEETFRONT_ROADS", "FLEETFRONT_TILES"]


def flags_of(command, capsys):
    """Each flag in `--help`, with its choices."""
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    listed = re.findall(r"^  (--[a-z-]+)(?: \{(.*?)\})?", capsys.readouterr().out, re.MULTILINE)
    return {flag: set(choices.split(",")) for flag, choices in listed}


def assert_signature_stays(name, signature):
    assert name in ff.__all__
    positional, _, keywords = (re.findall(r"[^, ]+", part) for part in signature.partition("*"))
    parameters = inspect.signature(getattr(ff, name)).parameters.values()
    written = {str(parameter.replace(annotation=parameter.empty)): parameter for parameter in parameters}

    assert list(written)[: len(positional)] == positional
    assert all(written[text].kind == inspect.Parameter.POSITIONAL_OR_KEYWORD for text in positional)
    assert set(keywords) <= set(written)
    assert all("=" in text for text in written if text not in positional), "a new argument needs a default"


def assert_flags_stay(command, flags, capsys):
    offered = flags_of(command, capsys)
    for flag, _, choices in (entry.partition("=") for entry in flags.split()):
        assert set(choices.split(",")) <= offered[flag], flag


def unread_settings(names):
    code = "".join(
        path.read_text(encoding="utf-8") for name in ("solver", "ui") for path in (ROOT / name).rglob("*.py")
    )
    return [name for name in names if f'"{name}"' not in code]


@pytest.mark.parametrize("name", SIGNATURES)
def test_released_arguments_keep_their_names_order_and_defaults(name):
    assert_signature_stays(name, SIGNATURES[name])


@pytest.mark.parametrize("command", FLAGS)
def test_released_flags_and_their_choices_stay(command, capsys):
    assert_flags_stay(command, FLAGS[command], capsys)


@pytest.mark.parametrize("table", COLUMNS)
def test_released_columns_stay(table):
    names = {column.name for geographic in (False, True) for column in columns_of(table, geographic)}
    assert set(COLUMNS[table].split()) <= names


def test_released_settings_are_still_read():
    assert unread_settings(SETTINGS) == []


def test_a_program_written_for_the_release_still_runs(tmp_path):
    day = ff.read_day(SAMPLES / "article/orders.csv", SAMPLES / "article/vehicles.csv", depot=(55, 45))
    too_heavy = ff.Order("heavy", (1, 1), demand=1e6)
    day = ff.Day((*day.orders, too_heavy), day.vehicles, day.depot)
    problem = ff.Problem(day, ff.StraightLines(day), time_measure="duration")
    heard = []
    result = ff.solve(problem, ff.SearchSettings(iterations=5, threads=1), on_progress=heard.append)

    plan = result.plans[0]
    assert (result.stopped, plan.faults, heard[-1].unserved) == (False, (), 1)
    assert isinstance(result.history[-1], ff.Progress)
    assert [(left.order, isinstance(left.reason, str)) for left in plan.unserved] == [("heavy", True)]
    again = ff.price_plan(problem, [ff.Route(route.vehicle, route.trips) for route in plan.routes])
    assert (again.cost, again.time_h) == (plan.cost, plan.time_h)
    assert "Vehicle 1: " in ff.price_plan(problem, [ff.Route("1", (("heavy",),))]).faults[0]

    ff.write_plans(tmp_path / "plans.json", problem, result.plans)
    file = json.loads((tmp_path / "plans.json").read_text(encoding="utf-8"))
    assert file.keys() >= {"format", "time_measure", "detour", "travel", "plans"}
    assert file["plans"][0].keys() >= {"cost", "time_h", "routes", "unserved"}
    assert file["plans"][0]["routes"][0].keys() >= {"vehicle", "trips", "depart_min"}
    assert file["plans"][0]["unserved"][0].keys() >= {"order", "reason"}


def test_the_manuals_day_with_more_rules_plans_as_it_says(capsys):
    code = re.findall(r"```python\n(.*?)```", (ROOT / "docs/interface.md").read_text(encoding="utf-8"), re.DOTALL)[-1]
    names = {}
    exec(code, names)
    assert capsys.readouterr().out == code.rpartition("# ")[2]
    for plan in (names["plan"], names["new_plan"]):
        (schedule,) = plan.schedules
        (lunch,) = schedule.breaks
        assert (plan.faults, plan.skip_cost, [left.order for left in plan.unserved]) == ((), 15, ["farm"])
        assert 720 <= lunch.start_min <= 780 and lunch.end_min == lunch.start_min + 30
        # 30 km at 40 km/h take 45 minutes, and half as long again in the rush hour.
        assert (schedule.depart_min, schedule.deliveries[0].arrive_min) == pytest.approx((530 - 67.5, 530))


def test_a_matrix_from_a_file_or_from_lists_gives_the_distances(tmp_path):
    (tmp_path / "km.csv").write_text("from,to,km,minutes\ndepot,a,7,20\na,depot,9,40\n")
    day = ff.Day((ff.Order("a", (1, 0)),), (ff.Vehicle("van", 1, 1, 2),), (0, 0))
    by_hand = ff.DistanceMatrix(["depot", "a"], [[0, 7], [9, 0]], [[0, 20], [40, 0]])
    for matrix in (ff.read_matrix(tmp_path / "km.csv"), by_hand):
        plan = ff.price_plan(ff.Problem(day, ff.OwnDistances(day, matrix)), [ff.Route("van", (("a",),))])
        assert (plan.cost, plan.time_h) == (32, 1)


def test_bad_input_is_a_value_error_that_names_its_place(tmp_path):
    with pytest.raises(ValueError, match=r"missing\.csv") as raised:
        ff.read_day(tmp_path / "missing.csv")
    assert isinstance(raised.value, ff.InputError)


def test_every_public_name_is_in_the_manual():
    manual = (ROOT / "docs/interface.md").read_text(encoding="utf-8")
    assert [name for name in ff.__all__ if not re.search(rf"`{name}[`(]", manual)] == []
    assert set(ff.__all__) <= set(dir(ff))
