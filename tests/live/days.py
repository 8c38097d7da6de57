"""The street of five orders as a published day, and short ways to tap on it."""

import datetime
from itertools import count

from solver.inputs.tables import parse_clock
from solver.model import EventKind
from solver.planner.live import following, publishing
from solver.planner.live.live_day import live_day
from solver.store.database import DayStore
from solver.store.published import DayClock, PublishedStore, Record
from solver.store.stored_form import stored
from tests.planner.days import on_the_street

DATE = datetime.date(2031, 5, 12)
ZONE = "Europe/Zurich"


class Office:
    """A dispatcher with a saved day that is published. By default red has a, b and c, and blue has d and e."""

    def __init__(self, planner=None, date=DATE, zone=ZONE):
        self.planner, self.store = planner or on_the_street(), PublishedStore()
        self.planner.prefer(date=date)
        self.clock, self.now = DayClock(date, zone), None
        self.id = DayStore().add("Monday", stored(self.work)).id
        self._ids = count(1)
        self.publish()

    @property
    def work(self):
        return self.planner.work

    @property
    def live(self):
        return live_day(self.store, self.id, now=self.now)

    def it_is(self, clock):
        self.now = self.clock.moment_at(parse_clock(clock)).timestamp()

    def publish(self):
        self.planner.do(publishing.publish, self.store, self.id, "Monday", self.clock.zone, self.now)

    def follow(self):
        live = following.live_for(self.store, self.id, self.work, self.now)
        self.planner.do(following.follow, live)
        return live

    def tap(self, words, **more):
        """`08:20 red done a`. Gives the tap's id."""
        clock, vehicle, kind, *order = words.split()
        record = Record(f"tap-{next(self._ids)}", vehicle, EventKind(kind), parse_clock(clock), *order, **more)
        self.store.add_records(self.id, [record])
        return record.id

    def token(self, subject):
        return next(link.token for link in self.store.links(self.id) if link.subject == subject)
