from threading import Event, Thread

from solver.algorithms.settings import SearchSettings
from solver.dispatch import lock_route
from solver.inputs.tables import Table
from solver.planner.planning import Search
from solver.store.work import DayWork
from solver.travel.source import TravelChoice
from tests.days import article_problem, exact_front
from tests.ui.workspaces import put, workspace_of
from ui.shared import runs
from ui.shared.cores import CoreQueue
from ui.shared.runs import Run
from ui.shared.samples import sample_tables
from ui.shared.workspace import Workspace

BRIEF = SearchSettings(iterations=2, threads=1)


def until(condition):
    pause = Event()
    assert any(condition() or pause.wait(0.02) for _ in range(15_000))


def article_run(queue, settings=BRIEF, travel=None):
    return Run(Search(DayWork(sample_tables("article"), settings, travel=travel or TravelChoice())), queue)


def test_searches_beyond_the_cores_wait_their_turn():
    queue = CoreQueue(1)
    with queue.turn(Event()):
        first = article_run(queue)
        until(lambda: first.place_in_queue == 1)
        second = article_run(queue)
        until(lambda: second.place_in_queue == 2)
        third = article_run(queue)
        until(lambda: third.place_in_queue == 3)
        second.stop.set()
        assert second.wait(60) and second.solved is None
        assert (first.phase, first.history, third.place_in_queue) == ("waiting", [], 2)
    assert first.wait(60) and third.wait(60) and first.solved and third.solved


def test_work_that_needs_every_core_is_not_overtaken():
    queue, served, wide, narrow = CoreQueue(2), [], Event(), Event()

    def work(name, stop, cores):
        with queue.turn(stop, cores):
            served.append(name)

    threads = [Thread(target=work, args=("wide", wide, 8)), Thread(target=work, args=("narrow", narrow, 1))]
    with queue.turn(Event()):
        assert queue.fair_share() == 2
        for thread, stop in zip(threads, (wide, narrow), strict=True):
            thread.start()
            until(lambda stop=stop: queue.place(stop))
        assert not served
    for thread in threads:
        thread.join()
    assert served == ["wide", "narrow"]


def test_stop_keeps_the_plans_found_so_far():
    run = article_run(CoreQueue(1), SearchSettings(seconds=3600, threads=1))
    until(lambda: run.history)
    run.stop.set()
    assert run.wait(60) and run.solved.result.stopped and not run.solved.result.plans[0].unserved


def test_a_failed_search_says_why_and_frees_its_core(monkeypatch):
    queue = CoreQueue(1)
    on_a_plane = article_run(queue, travel=TravelChoice("server"))
    assert on_a_plane.wait(60) and on_a_plane.error and on_a_plane.solved is None
    monkeypatch.setattr(runs, "solve", lambda *_, **__: 1 / 0)
    for _ in range(2):
        broken = article_run(queue)
        assert broken.wait(300) and "ZeroDivisionError" in broken.error


def test_a_front_belongs_to_the_tables_that_its_search_began_with():
    workspace = workspace_of(sample_tables("article"), BRIEF)
    workspace.start_run()
    workspace.change_tables(workspace.tables.with_depot((0, 0)))
    assert workspace.run.wait(300) and workspace.collect_run()
    assert workspace.problem.day.depot == (55, 45)
    assert workspace.work.changes == ("depot",)


def test_another_day_stops_the_old_days_search():
    workspace = workspace_of(sample_tables("article"), SearchSettings(seconds=3600, threads=1))
    workspace.start_run()
    run = workspace.run
    workspace.become(Workspace.on_sample("city"))
    assert run.wait(300) and not workspace.collect_run() and workspace.plan is None


def test_locks_outlast_added_orders_but_not_another_days_orders_with_the_same_ids():
    workspace = Workspace.on_sample("article")
    locks = (lock_route(exact_front(article_problem())[0], "1"),)
    put(workspace, locks=locks)
    records = workspace.tables.order_table.records()
    workspace.take_upload(workspace.tables.with_orders(Table.from_records([*records, {"x": "1", "y": "1"}])))
    assert workspace.terms.locks == locks
    workspace.take_upload(workspace.tables.with_orders(Table.from_records(row | {"x": "0"} for row in records)))
    assert workspace.terms.locks == ()
