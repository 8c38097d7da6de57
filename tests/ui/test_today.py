"""The Today page: its lists, its proposals, and playing a day."""

import pytest

from solver.algorithms.settings import SearchSettings
from solver.dispatch import Position, move_order
from solver.exports.maps.data import plan_data
from solver.exports.maps.progress import with_progress
from solver.planner import editing
from solver.planner.live import proposals
from solver.store.database import DayStore
from solver.store.published import PublishedStore
from tests.dispatch.plans import spelt
from tests.planner.days import on_the_street
from tests.ui.today_page import Tab
from ui.shared import engine
from ui.shared.cores import QUEUE
from ui.shared.workspace import Workspace
from ui.today import PLAYBACK, lookout, playback, real_day

QUICK = SearchSettings(iterations=5, threads=1)
# Red is held up at a, so that it reaches b in time and c too late. The other way round, both are on time.
TIGHT = {"c": {"service_min": 10, "window_end": 563}}


@pytest.fixture(autouse=True)
def quick_searches(monkeypatch):
    monkeypatch.setattr(proposals, "SEARCH", QUICK)
    monkeypatch.setattr(playback, "SEARCH", QUICK)
    monkeypatch.setattr(lookout, "REST_FACTOR", 0)
    engine.warm_up().wait()


def held_up(office_with):
    office = office_with(**TIGHT)
    office.tap("08:55 red done a")
    office.tap("08:55 red arrived a")
    office.it_is("08:55")
    return office


def after_its_search(tab, office):
    watch = lookout.lookout_of(office.store, office.id)
    for _ in range(2):  # one run takes the result in, and the next shows it
        if watch.search:
            watch.search.wait()
        tab.run()
    return watch


def test_progress_silence_and_failures_with_drivers_text_as_text(office_with):
    office = office_with()
    office.tap("08:20 red done a")
    failure = office.tap("08:40 red failed b", note="<img src=x> **shut** {{7*7}}")
    office.store.add_proof(office.id, "red", failure, "note", text="<b>gate</b>")
    office.it_is("09:15")
    tab = Tab.on(office)
    assert '<b class="">1</b><span>of 5</span>' in tab.html
    assert "red · Failed 08:40: <img src=x> **shut** {{7*7}}" in tab.words and "<img" not in tab.html
    assert "No report yet. Order d was to be done by 08:50" in tab.words
    tab.press("Proof")
    assert "<b>gate</b>" in tab.words and "<b>gate" not in tab.html


def test_an_odd_tap_stays_until_it_is_seen(office_with):
    office = office_with()
    office.tap("08:50 blue done a")
    office.it_is("08:51")
    tab = Tab.on(office)
    assert "Taps to check" in tab.words
    tab.press("Seen")
    assert "Taps to check" not in tab.words and office.store.records(office.id)[0].noted


def test_the_board_is_drawn_again_only_for_news(office_with, monkeypatch):
    office, asked = office_with(), []
    monkeypatch.setattr(real_day, "kept_fresh", lambda draw, has_news, _: (draw(), asked.append(has_news)))
    tab = Tab.on(office)
    for news in (
        lambda: office.store.note_seen(office.token("red"), 1),
        lambda: office.it_is("07:01"),
        lambda: office.tap("07:01 red left"),
        lambda: office.store.add_proof(office.id, "red", "tap-1", "note", text="x"),
        office.publish,
        lambda: office.store.close(office.id, 421),
    ):
        assert not asked[-1]()
        news()
        assert asked[-1]()
        tab.run()


def test_a_van_is_drawn_between_its_stops_and_short_of_one_that_it_has_not_reported(office_with):
    office = office_with()
    office.tap("08:20 red done a")

    def red_at(clock):
        office.it_is(clock)
        problem, plan = office.live.problem, office.live.plan
        data = with_progress(plan_data(problem, plan, ["red"]), problem, plan, {"red": ""}, ())
        (route,), (van,) = data["routes"], data["vans"]
        assert route["driven"][-1] == van["at"] == route["lines"][0][0]
        return van["at"]

    assert red_at("08:25") == [15, 0] and red_at("09:00") == [19, 0]


def test_a_proposal_changes_nothing_until_one_click_publishes_it(office_with):
    office = held_up(office_with)
    tab = Tab.on(office)
    assert "Most likely to be late" in tab.words
    after_its_search(tab, office)
    assert "A re-plan saves about" in tab.words and "Who is affected" in tab.words and office.live.day.version == 1
    before = spelt(office.live.plan)
    tab.press("Take and publish")
    assert office.live.day.version == 2 and spelt(office.live.plan) != before
    assert "A re-plan saves" not in tab.words and "You have a draft" not in tab.words


def test_a_dismissed_proposal_does_not_come_back(office_with):
    office = held_up(office_with)
    tab = Tab.on(office)
    after_its_search(tab, office)
    tab.press("Dismiss")
    office.tap("08:55 blue done d")
    tab.run()
    watch = lookout.lookout_of(office.store, office.id)
    assert watch.search.wait() and watch.search.result
    after_its_search(tab, office)
    assert "No new re-plan" in tab.words and office.live.day.version == 1


def test_a_breakdown_waits_for_no_rest_and_for_no_older_proposal(office_with, monkeypatch):
    monkeypatch.setattr(lookout, "REST_FACTOR", 1e6)
    office = held_up(office_with)
    tab = Tab.on(office)
    watch = after_its_search(tab, office)
    office.tap("08:55 blue left")
    tab.run()
    assert watch.search is None and watch.proposal_for(office.live)
    office.tap("08:55 blue stopped")
    tab.run()
    assert watch.search and not watch.proposal_for(office.live)
    after_its_search(tab, office)
    assert watch.search is None and "No place →" in tab.words


def test_nothing_is_searched_before_a_report_or_beside_a_users_search(office_with):
    office = office_with(**TIGHT)
    watch = lookout.Lookout(office.store)
    office.it_is("08:55")
    watch.keep_watch(office.live.day, (), may_search=True)
    assert watch.search is None
    office.tap("08:55 red done a")
    with QUEUE.turn(engine.warm_up().stop):
        watch.keep_watch(office.live.day, (), may_search=True)
        assert watch.search is None
    watch.keep_watch(office.live.day, (), may_search=True)
    assert watch.search.wait()


def test_today_takes_up_what_another_tab_has_published(office_with):
    office = office_with()
    watching, editing_tab = Tab.on(office), Tab.on(office, "adjust")
    editing_tab.workspace.do(editing.edit, "Moved", move_order, "c", "blue", Position(0, 0))
    editing_tab.run()
    editing_tab.press("Publish")
    watching.run()
    assert "You have a draft" not in watching.words and spelt(watching.workspace.plan)["red"] == "ab"
    assert len(DayStore().entries()) == 1


def test_another_day_that_is_running_is_one_click_away(office_with):
    office = office_with()
    tab = Tab(Workspace(on_the_street().work))
    assert "Monday** is running now" in tab.words and {"Publish", "Play this day"} <= set(tab.buttons)
    tab.press("Watch that day")
    assert "Close the day" in tab.buttons and tab.workspace.work.date == office.clock.date


def test_a_played_day_ends_with_a_summary_and_touches_nothing(monkeypatch):
    monkeypatch.setattr(playback, "DRIVING_S", 1e-3)
    tab = Tab(Workspace(on_the_street().work))
    work, saved = tab.workspace.work, DayStore().entries()
    tab.press("Play this day")
    while not tab.app.session_state[PLAYBACK].rehearsal.is_over:
        tab.run()
    assert "Simulation" in tab.words and "The simulated day is over" in tab.words and tab.app.dataframe
    assert tab.workspace.work is work and DayStore().entries() == saved and not PublishedStore().path.exists()
    tab.go("plan")
    tab.go("today")
    assert "Play this day" in tab.buttons


def test_a_played_day_waits_at_a_proposal_and_while_it_is_paused(monkeypatch):
    clock = iter(range(10**6))
    monkeypatch.setattr(playback, "time", type("Clock", (), {"monotonic": lambda: next(clock)}))
    played = playback.Playback(on_the_street(**TIGHT).work, seed=1)  # on which red is held up
    played.pause()
    played.step()
    assert played.rehearsal.live.now_min == played.rehearsal.begins_min and not played.has_news
    played.go_on()
    while not (played.proposal or played.rehearsal.is_over):
        played.step()
        if played.search:
            played.search.wait()
    live = played.rehearsal.live
    played.step()
    assert played.proposal and played.rehearsal.live is live and not played.has_news
    played.take(played.proposal)
    assert played.rehearsal.live.day.version == 2 and played.has_news
