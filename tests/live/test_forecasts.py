"""Spans and chances during the day, and what the taps teach about it."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.generator import RULES, Recipe, generate
from benchmarks.live_day import looks_at
from solver.analysis.risk.forecast import forecasts
from solver.inputs.tables import tables_of
from solver.model import price_plan
from solver.model.spread import SPREADS, Spread
from solver.planner.live.rehearsal import Rehearsal
from solver.planner.planning import Search
from solver.store.work import DayWork, Edited
from tests.live.days import Office
from tests.planner.days import on_the_street, report

USUAL = SPREADS["usual"]


def known_work(**recipe):
    known = generate(Recipe(**recipe))
    work = DayWork(tables_of(known.day))
    problem, _ = Search(work).prepared()
    return replace(work, edited=Edited(problem, price_plan(problem, known.routes), work.tables, work.travel))


def test_a_span_has_round_ends_about_the_planned_time_and_only_open_stops_have_one():
    office = Office()
    office.tap("08:20 red done a")
    office.tap("08:30 red arrived b")
    spans = office.live.forecasts
    assert spans.keys() == {*"cde"}
    assert spans["c"].from_min <= 8 * 60 + 50 <= spans["c"].until_min
    assert all(each.from_min % 5 == each.until_min % 5 == 0 and each.chance >= 0.8 for each in spans.values())


def test_a_late_van_loses_its_chance_before_the_stop_is_late():
    office = Office(on_the_street(c={"service_min": 10, "window_end": 9 * 60 + 10}))
    assert office.live.forecasts["c"].on_time > 0.95
    office.tap("08:45 red done a")
    assert office.live.forecasts["c"].on_time < 0.3


def test_a_span_begins_no_earlier_than_the_window():
    office = Office(on_the_street(a={"window_end": 8 * 60 + 15}, c={"window_start": 11 * 60}))
    assert office.live.forecasts["c"].from_min == 11 * 60


def test_the_spans_hold_what_they_claim_on_simulated_days():
    work = known_work(orders=60, seed=3, stops_a_route=12)
    looks = [look for seed in range(1, 21) for look in looks_at(work, seed)]
    assert np.mean([look.held for look in looks]) == pytest.approx(np.mean([each.claimed for each in looks]), abs=0.05)


def test_with_no_delays_made_up_drivers_keep_the_plan_and_the_forecast_keeps_its_breaks():
    """With no reloads: at its depot a van is taken to begin loading now, until it says that it has left."""
    rules = tuple(rule for rule in RULES if rule != "reloads")
    work, exact = known_work(orders=60, seed=5, stops_a_route=20, rules=rules), Spread(0, 0, 0)
    planned = {stop.order.id: stop.start_min for each in work.plan.schedules for stop in each.deliveries}
    assert any(each.breaks for each in work.plan.schedules)
    rehearsal = Rehearsal(work, mishaps=False, spread=exact)
    while not rehearsal.is_over:
        live = rehearsal.live
        for order, span in forecasts(live.problem, live.plan, exact, work.plan).items():
            assert span.from_min - 1 <= planned[order] <= span.until_min + 1
        rehearsal.advance(40)
    assert rehearsal.began == pytest.approx(planned, abs=0.01)


def test_the_taps_show_how_much_times_really_vary():
    work = known_work(orders=80, seed=1, rules=())
    for real in (SPREADS["calm"], SPREADS["bad"]):
        rehearsal = Rehearsal(work, 2, mishaps=False, spread=real)
        rehearsal.advance(24 * 60)
        seen = rehearsal.live.spread
        assert abs(seen.leg - real.leg) < abs(seen.leg - USUAL.leg)
        assert abs(seen.work - real.work) < abs(seen.work - USUAL.work)


def test_slow_driving_moves_the_other_vans_spans_but_taps_in_a_batch_and_the_offices_do_not():
    slow, batch, phoned = Office(), Office(), Office()
    for words in (
        "08:00 red left",
        "08:20 red arrived a",
        "08:30 red done a",
        "08:50 red arrived b",
        "09:00 red done b",
    ):
        slow.tap(words)
        report(phoned.planner, words)
    for words in (
        "08:00 red left",
        "09:00 red arrived a",
        "09:00 red done a",
        "09:00 red arrived b",
        "09:00 red done b",
    ):
        batch.tap(words)
    assert slow.live.spread.drive_pace > 1.15 and slow.live.spread.work_pace == pytest.approx(1, abs=0.05)
    assert batch.live.spread.drive_pace == phoned.follow().spread.drive_pace == 1
