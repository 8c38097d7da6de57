import time

import pytest

from solver.store.database import DayStore


@pytest.fixture
def store():
    return DayStore()


@pytest.fixture
def clock(monkeypatch):
    """Stands at noon some weeks ago, until a test moves it on. Files' own times are then always later."""

    class Clock:
        now = time.mktime((*time.localtime(time.time() - 200 * 86400)[:3], 12, 0, 0, 0, 0, -1))

        def on(self, days=0, minutes=0):
            self.now += days * 86400 + minutes * 60

    clock = Clock()
    monkeypatch.setattr(time, "time", lambda: clock.now)
    return clock
