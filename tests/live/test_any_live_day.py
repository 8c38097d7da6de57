"""Seeded days with every rule, on which drivers tap anything while the dispatcher does anything, and publishes."""

import os
from contextlib import suppress
from dataclasses import replace

import pytest

from solver.model import EventKind, InputError, StopKind
from solver.model.clock import clock_text
from solver.model.events import standing_events
from solver.model.spread import SPREADS
from solver.planner.live import following, proposals, watching
from solver.planner.live.rehearsal import Rehearsal
from solver.store.published import Record
from tests.live.days import Office
from tests.planner.test_any_day import RECORDED, SETTINGS, Dispatcher, check_plan, stops_over


class BusyOffice(Dispatcher):
    def __init__(self, seed):
        super().__init__(seed)
        self.minute = round(self.work.terms.now_min)
        self.planner.undo()  # the day is published before it begins
        self.office = Office(self.planner)
        self.taps = []

    def follow(self):
        self.office.planner = self.planner
        self.minute = max(self.minute, int(self.work.terms.now_min))
        self.office.it_is(clock_text(self.minute))
        return self.office.follow()

    def tap(self, vehicle, kind, order="", **more):
        """Now and then it has waited on the phone."""
        self.minute += self.rng.randrange(1, 15)
        own = [tap.time_min for tap in self.taps if tap.vehicle == vehicle]
        minute = self.rng.uniform(max(own, default=self.minute - 20), self.minute)
        self.taps.append(Record(f"tap-{len(self.taps)}", vehicle, kind, minute, order, **more))
        self.office.store.add_records(self.office.id, self.taps[-1:])

    def phone_taps_a_stop(self):
        schedule = self.rng.choice(self.office.live.plan.schedules)
        if ahead := [s for s in schedule.stops if s.state not in RECORDED and s.kind is not StopKind.IN_VAIN]:
            stop = ahead[0] if self.rng.random() < 0.8 else self.rng.choice(ahead)
            kinds = [EventKind.ARRIVED, EventKind.DONE, EventKind.DONE, EventKind.FAILED]
            if stop.order:
                self.tap(schedule.vehicle.id, self.rng.choice(kinds), stop.order.id)
            else:
                self.tap(schedule.vehicle.id, EventKind.BACK)

    def phone_taps_by_an_old_route(self):
        routes = self.rng.choice(self.office.store.publications(self.office.id)).routes
        vehicle = self.rng.choice(sorted(routes))
        kind = self.rng.choice([EventKind.ARRIVED, EventKind.DONE, EventKind.FAILED, EventKind.RETRY])
        if routes[vehicle].orders:
            self.tap(vehicle, kind, self.rng.choice(routes[vehicle].orders))

    def phone_taps_other_news(self):
        kinds = [EventKind.LEFT, EventKind.BACK, EventKind.BREAK, EventKind.STOPPED, EventKind.RESUMED]
        self.tap(self.rng.choice(self.office.live.plan.schedules).vehicle.id, self.rng.choice(kinds))

    def phone_takes_a_tap_back(self):
        for wrong in self.rng.sample(self.taps[-4:], min(1, len(self.taps))):
            self.tap(wrong.vehicle, EventKind.MISTAKE, corrects=wrong.id)

    def does_publish(self):
        routes = self.work.plan.routes
        self.office.publish()
        live = self.follow()
        assert not following.has_draft(self.work, live)
        if live.records:
            assert trips_of(live.plan.routes) == trips_of(routes)

    does_publish_again = does_publish

    def does_take_a_proposal(self):
        live = self.follow()
        if live.records and (proposal := proposals.propose(live, SETTINGS)):
            self.planner.do(proposals.take_proposal, live, proposal)
            assert trips_of(self.work.plan.routes) == trips_of(proposal.plan.routes)
            self.does_publish()

    def does_drop_the_draft(self):
        live = self.follow()
        self.planner.do(following.drop_draft, live)
        assert not following.has_draft(self.work, live)


def without_cancelled_orders(live):
    """A tap for one, or from a vehicle that has left the fleet, is only shown to the dispatcher."""
    day, standing = live.problem.day, standing_events(live.problem.events).values()
    known = tuple(e for e in standing if e.vehicle in day.vehicle_by_id and e.order in ("", *day.order_by_id))
    return replace(live.published, terms=replace(live.problem.terms, events=known), edited=live.present)


def trips_of(routes):
    return {route.vehicle: route.orders for route in routes if route.orders}


@pytest.mark.parametrize("seed", range(int(os.environ.get("FLEETFRONT_TEST_DAYS", "8"))))
def test_the_draft_and_the_live_day_agree_on_what_has_happened(seed):
    office = BusyOffice(seed)
    of_phones = [*(name for name in dir(office) if name.startswith("phone_")), *["phone_taps_a_stop"] * 4]
    of_office = [name for name in dir(office) if name.startswith("does_") and "clock" not in name]
    office.phone_taps_a_stop()
    live = office.follow()
    for number in range(40):
        by_phone, had_draft = office.rng.random() < 0.55, following.has_draft(office.work, live)
        action, before = office.rng.choice(of_phones if by_phone else of_office), live
        print(number, action, clock_text(office.minute))
        with suppress(InputError):  # a refusal is an answer too
            getattr(office, action)()
        live = office.follow()

        assert live.records[: len(before.records)] == before.records
        assert stops_over(office.work.plan, RECORDED).keys() == stops_over(live.plan, RECORDED).keys()
        if by_phone and not had_draft:
            assert not following.unpublished_changes(office.work), "taps make no draft"
        if "publish" not in action and "proposal" not in action:
            assert live.published is before.published
        check_plan(without_cancelled_orders(live))
        assert all(0 <= each.on_time <= 1 and each.from_min < each.until_min for each in live.forecasts.values())
        assert all(minute < live.now_min for minute in watching.gone_quiet(live).values())
        odd = watching.oddities(live, office.office.store.publications(office.office.id))
        assert all(each.record in live.records for each in odd)


@pytest.mark.parametrize("seed", range(int(os.environ.get("FLEETFRONT_TEST_DAYS", "8"))))
def test_neither_the_clock_nor_delays_take_an_order_off_its_route(seed):
    office = BusyOffice(seed)
    published = trips_of(office.work.plan.routes)
    rehearsal = Rehearsal(office.work, seed, mishaps=False, spread=SPREADS["bad"])
    for minute in range(30, 24 * 60, 70):
        office.office.it_is(clock_text(minute))
        silent = office.office.live
        assert trips_of(silent.plan.routes) == published and not silent.plan.faults
        assert trips_of(rehearsal.live.plan.routes) == published
        rehearsal.advance(70)
    assert rehearsal.is_over and stops_over(rehearsal.live.plan, RECORDED).keys() == set(sum(published.values(), ()))
