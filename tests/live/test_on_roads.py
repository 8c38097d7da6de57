"""A published day on roads. Its publication holds only the legs of its plan, and drivers take others."""

import pytest

from solver.algorithms.solving import solve
from solver.inputs.tables import tables_of
from solver.model import Day, Order, StopState
from solver.planner import planning
from solver.planner.live import following
from solver.planner.live.rehearsal import Rehearsal
from solver.planner.planner import Planner
from solver.store.work import DayWork
from solver.travel.errors import RoadError
from solver.travel.source import TravelChoice
from tests.days import van
from tests.live.days import Office
from tests.planner.days import SETTINGS, restarted
from tests.travel import stand_in, town


def office_on_roads():
    orders = tuple(Order(name, town.at(700 * n, 900 * (n % 2)), 1, 10) for n, name in enumerate("abcd", start=1))
    day = Day(orders, (van("red", shift_start=480),), town.at(0, 0), geographic=True)
    planner = Planner(DayWork(tables_of(day), SETTINGS, travel=TravelChoice("server")))
    search = planning.Search(planner.work)
    problem, _ = search.prepared()
    planner.do(planning.take_front, search, search.solved(problem, solve(problem, SETTINGS)))
    return Office(planner)


def tap_out_of_sequence(office):
    third = office.work.plan.routes[0].orders[2]
    office.tap(f"08:20 red done {third}")
    return third


def test_a_leg_that_was_not_planned_comes_from_the_roads_and_the_day_can_be_played(monkeypatch):
    with stand_in.serving(stand_in.osrm) as server:
        monkeypatch.setenv("FLEETFRONT_ROADS", server.url)
        office = office_on_roads()
        travel, third = office.work.problem.travel, tap_out_of_sequence(office)
        live = office.follow()
        first = live.plan.schedules[0].stops[0]
        assert (first.order.id, first.km, live.notes) == (third, travel.leg(0, first.node)[0], ())
        assert not following.has_draft(office.work, live)
        rehearsal = Rehearsal(office.work)
        rehearsal.advance(600)
        assert rehearsal.is_over


def test_with_no_roads_to_ask_the_tap_counts_and_the_times_are_said_to_be_estimates(monkeypatch):
    with stand_in.serving(stand_in.osrm) as server:
        monkeypatch.setenv("FLEETFRONT_ROADS", server.url)
        office = office_on_roads()
    monkeypatch.delenv("FLEETFRONT_ROADS")
    office.planner = restarted(office.planner)
    third = tap_out_of_sequence(office)
    live = office.live
    assert live.problem.visited[third][1].state is StopState.DONE and len(live.forecasts) == 3
    assert "estimated on straight lines" in live.notes[-1]
    with pytest.raises(RoadError):  # an estimate must not get into a plan that can be published
        office.follow()
    assert not office.work.has_begun
