"""The commands take the plans files that earlier releases wrote with locks and a present time."""

from solver.cli import main
from tests.files.released_days import each_released_day, facts_of, priced_file

SOME_UNSERVED = 3  # every state has an order that is too large


def day_flags(released):
    orders, vehicles = released.tables
    return [str(orders), "--vehicles", str(vehicles), "--depot", "0,0"]


@each_released_day
def test_export_gives_the_same_plan(released, tmp_path):
    assert main(["export", str(released.plans_file), *day_flags(released), "--out", str(tmp_path)]) == SOME_UNSERVED
    assert facts_of(priced_file(tmp_path / "plan.json", released.tables)) == released.plan


def started_from(released, out, *flags):
    command = ["solve", *day_flags(released), "--start-from", str(released.plans_file), "--out", str(out)]
    assert main([*command, *flags]) == SOME_UNSERVED
    plan = priced_file(out, released.tables)
    assert plan.faults == ()
    return facts_of(plan)


@each_released_day
def test_fitting_nothing_in_changes_nothing(released, tmp_path):
    plan = started_from(released, tmp_path / "plans.json", "--fit")
    assert (plan["routes"], plan["cost"]) == (released.plan["routes"], released.plan["cost"])
    assert list(plan["unserved"]) == list(released.plan["unserved"])


@each_released_day
def test_a_search_keeps_the_locked_stops_at_their_times(released, tmp_path):
    plan = started_from(released, tmp_path / "plans.json", "--iterations", "3", "--threads", "1")

    assert list(plan["unserved"]) == ["piano"]
    for vehicle, lock in released.locked.items():
        new, old = plan["routes"][vehicle], released.plan["routes"][vehicle]
        new_stops, old_stops = ([stop for stop in route["stops"] if stop[0]] for route in (new, old))
        count = None if lock["whole"] else len(lock["orders"])
        assert (new["depart_min"], new_stops[:count]) == (old["depart_min"], old_stops[:count])
    free = [route for vehicle, route in plan["routes"].items() if vehicle not in released.locked]
    assert all(route["depart_min"] >= released.now_min for route in free)
