"""Studies in worker processes, and on a Dask cluster."""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, replace
from threading import Event

import pytest
from pandas.testing import assert_frame_equal

from solver.algorithms.progress import Result
from solver.algorithms.search import hybrid
from solver.algorithms.search.switches import Switches
from solver.algorithms.settings import SearchSettings
from solver.analysis.study import local
from solver.analysis.study.article_case import article_problem, exact_front
from solver.analysis.study.cluster import run_on_cluster
from solver.analysis.study.contenders import ARTICLES_FOUR, ablation_of
from solver.analysis.study.design import Study, Trial
from solver.analysis.study.findings import StudyFindings
from solver.analysis.study.local import run_locally
from solver.analysis.study.runs import StudyLog, perform, portable
from solver.model import Order, RushHour, price_plan
from tests.days import problem_of, random_problem, van
from tests.evolution.roads import on_roads

SETTINGS = SearchSettings(population=12, iterations=5, seed=1)
STUDY = Study("Roads", on_roads(random_problem(1)), ARTICLES_FOUR, 2, SETTINGS)


@pytest.fixture(scope="module")
def scheduler():
    if not os.environ.get("CI"):
        pytest.importorskip("distributed", reason="A cluster needs the `cluster` extra.")
    from distributed import LocalCluster

    loopback = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=2, scheduler_kwargs={"dashboard": False}, **loopback) as cluster:
        yield cluster.scheduler_address


def test_a_study_on_a_cluster_matches_the_local_one(scheduler):
    here, there = StudyLog(STUDY), StudyLog(STUDY)
    run_locally(here, 1, Event())
    run_on_cluster(there, scheduler, Event())
    assert (here.failures, there.failures, len(there.runs), there.done) == ([], [], 8, 1)

    ours, theirs = StudyFindings.of(here), StudyFindings.of(there)
    assert [run.routes for run in ours.runs] == [run.routes for run in theirs.runs]
    for table in ("scores", "curves"):
        assert_frame_equal(*(getattr(each, table).drop(columns="seconds") for each in (ours, theirs)), check_exact=True)
    plan = theirs.plan(theirs.runs[0])
    assert [plan.cost, plan.time_h] == theirs.runs[0].points[0].tolist()


def test_a_run_that_fails_on_the_cluster_is_reported_with_its_cause(scheduler):
    standing_still = problem_of([Order("a", (1, 0))], [van(speed_kmh=0)])
    log = StudyLog(Study("No speed", standing_still, ("nsga2",), 1, SETTINGS))
    run_on_cluster(log, scheduler, Event())
    assert [(trial, "ZeroDivisionError" in cause) for trial, cause in log.failures] == [(Trial("nsga2", 1), True)]


def test_a_worker_that_dies_costs_one_run_and_the_rest_are_kept(monkeypatch):
    start, started = local._start, []

    def dying_once():
        started.append(start())
        if len(started) == 1:
            started[0].kill()
        return started[-1]

    monkeypatch.setattr(local, "_start", dying_once)
    log = StudyLog(Study("ZDT1", "zdt1", ("egnsga2",), 4, SETTINGS))
    run_locally(log, 2, Event())
    assert len(log.runs) == 3 and ["ended unexpectedly" in cause for _, cause in log.failures] == [True]
    assert all(process.poll() is not None for process in started)
    for run in log.runs:
        assert run.points.tolist() == perform(log.study, run.trial).points.tolist()


def test_stop_ends_a_run_under_way_and_does_not_count_it():
    log, stop = StudyLog(Study("ZDT1", "zdt1", ("egnsga2",), 2, SearchSettings(iterations=10**8))), Event()
    with ThreadPoolExecutor() as thread:
        working = thread.submit(run_locally, log, 1, stop)
        while not (log.done or working.done()):
            time.sleep(0.05)
        stop.set()
        working.result()
    assert (log.runs, log.failures, log.under_way) == ([], [], {})


def test_a_worker_gets_the_margin_and_the_present_time_of_a_day_on_roads():
    problem = replace(STUDY.problem, margin_min=10, now_min=480)
    sent = portable(Study("Roads", problem, ("hybrid",), 1, SearchSettings(seconds=1))).problem
    assert (sent.margin_min, sent.now_min) == (10, 480)


def test_an_order_left_out_at_its_price_is_not_a_worse_service(monkeypatch):
    problem = problem_of([Order("parcel", (9, 0), skip_cost=2), Order("urgent", (1, 0), priority=3)], [van()])
    monkeypatch.setattr(hybrid, "search", lambda *_: Result((price_plan(problem, []),)))
    study = Study("Day", problem, ("hybrid",), 1, SearchSettings(seconds=1))
    assert perform(study, study.trials[0]).left_out == (3,)


def test_each_variant_of_the_hybrid_reaches_the_engine_with_one_switch_turned(monkeypatch):
    problem, usual, turned = random_problem(0), asdict(Switches()), []

    def search(problem, settings, start, stop, on_progress, switches):
        turned.append([name for name, on in asdict(switches).items() if on != usual[name]])
        return Result((price_plan(problem, []),))

    monkeypatch.setattr(hybrid, "search", search)
    study = Study("Day", problem, ablation_of("hybrid"), 1, SearchSettings(seconds=1))
    for trial in study.trials:
        perform(study, trial)
    assert turned == [[name] for name in usual]


def test_the_articles_true_front_is_not_shown_under_other_rules():
    problem = article_problem()
    assert len(exact_front(problem)) == 10
    slowed = replace(problem.day, rush_hours=(RushHour(420, 540, 1.5),))
    for change in ({"day": slowed}, {"time_measure": "longest"}, {"margin_min": 5}, {"now_min": 480}):
        assert exact_front(replace(problem, **change)) is None


def test_the_hybrid_joins_on_one_core_for_the_same_seconds():
    study = Study("Day", random_problem(0), ("hybrid", "nsga2"), 1, SearchSettings(seconds=0.1, population=7))
    assert study.settings_of(Trial("hybrid", 0)) == SearchSettings(seconds=0.1, threads=1)
    findings = StudyFindings(study, tuple(perform(study, trial) for trial in study.trials))
    assert findings.contenders == ["hybrid", "nsga2"]
    assert findings.band("hybrid", "seconds", "hypervolume")["median"].iloc[-1] >= 0
    assert not findings.plan(findings.runs[0]).faults
