"""Re-plans that are proposed, and days that are only played."""

import pytest

from solver.model import InputError, StopState
from solver.planner import editing
from solver.planner.live import following, proposals
from solver.planner.live.rehearsal import Rehearsal
from solver.store.published import PublishedStore
from tests.live.days import Office
from tests.live.test_following import move, routes
from tests.planner.days import SETTINGS, on_the_street, report


def held_up():
    """Red is 25 minutes late at a. It can still reach c in time, if it goes there before b."""
    office = Office(on_the_street(c={"service_min": 10, "window_end": 9 * 60 + 10}))
    office.tap("08:00 red left")
    office.tap("08:35 red arrived a")
    office.it_is("08:36")
    return office


def test_a_day_on_plan_gets_no_proposal():
    office = Office(on_the_street(c={"service_min": 10, "window_end": 9 * 60 + 30}))
    office.tap("08:20 red done a")
    assert proposals.propose(office.live, SETTINGS) is None


def test_a_proposal_saves_the_stop_disturbs_one_driver_and_changes_nothing_until_it_is_taken():
    office = held_up()
    proposal = proposals.propose(office.live, SETTINGS)
    assert routes(proposal.plan) == {"red": "acb", "blue": "de"}
    assert [change.vehicle for change in proposal.changes] == ["red"]
    assert proposal.saved > 0.5 and proposal.added_cost == proposal.plan.cost - office.live.plan.cost
    assert routes(office.live.plan)["red"] == "abc"
    office.planner.do(proposals.take_proposal, office.follow(), proposal)
    office.publish()
    assert routes(office.live.plan)["red"] == "acb"
    assert proposals.still_worthwhile(proposal, office.live) is None


def test_a_proposal_lapses_when_the_day_overtakes_it():
    office = held_up()
    proposal = proposals.propose(office.live, SETTINGS)
    office.it_is("08:37")
    assert proposals.still_worthwhile(proposal, office.live)
    office.tap("09:05 red done b")
    assert proposals.still_worthwhile(proposal, office.live) is None


def test_one_click_never_publishes_or_loses_a_draft():
    office = held_up()
    proposal = proposals.propose(office.follow(), SETTINGS)
    move(office, "c", "red", 1)
    with pytest.raises(InputError, match="not published"):
        office.planner.do(proposals.take_proposal, office.follow(), proposal)


def test_a_proposal_keeps_the_dispatchers_locks():
    office = held_up()
    earlier = proposals.propose(office.follow(), SETTINGS)
    office.planner.do(editing.lock, "red")
    live = office.follow()
    assert not following.has_draft(office.work, live)
    assert proposals.propose(live, SETTINGS, locks=office.work.terms.locks) is None
    with pytest.raises(InputError, match="locked since"):
        office.planner.do(proposals.take_proposal, live, earlier)


def test_the_orders_of_a_broken_van_are_proposed_to_another():
    office = Office()
    office.tap("08:20 red done a")
    office.tap("08:21 red stopped")
    proposal = proposals.propose(office.live, SETTINGS)
    assert not proposal.plan.unserved and proposal.saved == pytest.approx(2)


def test_a_played_day_is_driven_to_its_end_and_touches_nothing_real():
    planner = on_the_street(c={"service_min": 10, "window_end": 9 * 60 + 10})
    report(planner, "08:20 red failed a")
    rehearsal = Rehearsal(planner.work, seed=1)
    assert not rehearsal.live.problem.events
    while not rehearsal.is_over:
        rehearsal.advance(5)
        if proposal := proposals.propose(rehearsal.live, SETTINGS):
            rehearsal.take(proposal)
    states = [stop.state for schedule in rehearsal.live.plan.schedules for stop in schedule.deliveries]
    assert sorted(states) == [*[StopState.DONE] * 4, StopState.FAILED]
    assert not PublishedStore().path.exists()
