"""Disks that take no more. SQLite itself raises the errors, as it would on a real one, even for root."""

import sqlite3
from unittest.mock import patch


def full_disk():
    return _connecting_with("PRAGMA max_page_count = 1")  # never less than the file has already


def read_only_disk():
    return _connecting_with("PRAGMA query_only = ON")


def _connecting_with(pragma):
    connect = sqlite3.connect

    def limited(target, **options):
        db = connect(target, **options)
        if target != ":memory:":
            db.execute(pragma)
        return db

    return patch("sqlite3.connect", limited)
