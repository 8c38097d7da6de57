"""The store's tables, as the steps that made them. A new store takes every step, an older one those it lacks."""

import sqlite3

APPLICATION_ID = int.from_bytes(b"FlFr")

# One entry for each format, from 1. Never change a released one.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        """CREATE TABLE days (
            id TEXT PRIMARY KEY, name TEXT NOT NULL, version TEXT NOT NULL, saved_at REAL NOT NULL,
            summary TEXT NOT NULL
        )""",
        """CREATE TABLE parts (
            day TEXT NOT NULL REFERENCES days ON DELETE CASCADE, name TEXT NOT NULL, digest TEXT NOT NULL,
            json TEXT NOT NULL, PRIMARY KEY (day, name)
        )""",
        f"PRAGMA application_id = {APPLICATION_ID}",
    ),
    (),  # only the parts changed
    (
        "ALTER TABLE days ADD COLUMN date TEXT",
        "ALTER TABLE days ADD COLUMN deleted_at REAL",
        "UPDATE days SET date = date(saved_at, 'unixepoch', 'localtime')",
    ),
    (
        """CREATE TABLE customers (
            id TEXT PRIMARY KEY, cells TEXT NOT NULL, words TEXT NOT NULL, weekdays INTEGER NOT NULL,
            changed_at REAL NOT NULL, digest TEXT NOT NULL
        )""",
    ),
)


def migrate(db: sqlite3.Connection, steps: tuple[tuple[str, ...], ...] | None = None) -> None:
    """Within the caller's transaction, so that a failure leaves the older store whole."""
    (found,) = db.execute("PRAGMA user_version").fetchone()
    for reached, statements in enumerate((steps or MIGRATIONS)[found:], start=found + 1):
        for statement in statements:
            db.execute(statement)
        db.execute(f"PRAGMA user_version = {reached}")
