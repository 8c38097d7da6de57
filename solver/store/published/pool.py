"""Connections that stay open for a moment. Opening one costs the drivers' server more than a tap does."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock, Timer

from solver.store.connection import connect

KEPT_S = 2.0  # no longer, so that Windows lets a restore replace the file


class Pool:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._idle: list[tuple[sqlite3.Connection, object]] = []
        self._lock = Lock()
        self._will_close = False

    @contextmanager
    def connection(self) -> Iterator[sqlite3.Connection]:
        """Never one from before the file was replaced or overwritten: it would go on writing to the old one."""
        facts = self._path.stat()
        stamp = facts.st_ino, facts.st_size, facts.st_mtime_ns
        with self._lock:
            db, opened_on = self._idle.pop() if self._idle else (None, None)
        if db is None or opened_on != stamp:
            if db:
                db.close()
                self._close_idle()
            db = connect(self._path, any_thread=True)
        try:
            yield db
        except BaseException:
            db.close()
            raise
        with self._lock:
            self._idle.append((db, stamp))
            if not self._will_close:
                self._will_close = True
                timer = Timer(KEPT_S, self._close_idle)
                timer.daemon = True
                timer.start()

    def _close_idle(self) -> None:
        with self._lock:
            idle, self._idle = self._idle, []
            self._will_close = False
        for db, _ in idle:
            db.close()
