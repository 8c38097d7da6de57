"""The tables of the published days, as the steps that made them."""

import sqlite3

APPLICATION_ID = int.from_bytes(b"FlFp")
JOURNAL = "PRAGMA journal_mode = WAL"  # a reader, however slow, then holds no tap up
_OF_A_DAY = "day TEXT NOT NULL REFERENCES days ON DELETE CASCADE"

# One entry for each format, from 1. Never change a released one.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        """CREATE TABLE days (
            id TEXT PRIMARY KEY, name TEXT NOT NULL, date TEXT NOT NULL, zone TEXT NOT NULL, version INTEGER NOT NULL,
            ends_min REAL NOT NULL, closed_min REAL, deleted INTEGER NOT NULL DEFAULT 0
        )""",
        f"""CREATE TABLE parts (
            {_OF_A_DAY}, name TEXT NOT NULL, digest TEXT NOT NULL, json TEXT NOT NULL, PRIMARY KEY (day, name)
        )""",
        f"""CREATE TABLE publications (
            {_OF_A_DAY}, version INTEGER NOT NULL, published_at REAL NOT NULL, last_record INTEGER NOT NULL,
            routes TEXT NOT NULL, PRIMARY KEY (day, version)
        )""",
        f"""CREATE TABLE links (
            token TEXT PRIMARY KEY, {_OF_A_DAY}, kind TEXT NOT NULL, subject TEXT NOT NULL, seen_at REAL,
            seen_version INTEGER NOT NULL DEFAULT 0, UNIQUE (day, kind, subject)
        )""",
        f"""CREATE TABLE records (
            number INTEGER PRIMARY KEY AUTOINCREMENT, {_OF_A_DAY}, id TEXT NOT NULL, vehicle TEXT NOT NULL,
            kind TEXT NOT NULL, time_min REAL NOT NULL, order_id TEXT NOT NULL, note TEXT NOT NULL,
            corrects TEXT NOT NULL, by_office INTEGER NOT NULL, received_at REAL NOT NULL,
            noted INTEGER NOT NULL DEFAULT 0, UNIQUE (day, vehicle, id)
        )""",
        "CREATE INDEX records_by_day ON records (day, number)",
        "CREATE INDEX records_by_order ON records (day, order_id, vehicle)",
        f"CREATE TABLE tallies ({_OF_A_DAY}, vehicle TEXT NOT NULL, taps INTEGER NOT NULL, PRIMARY KEY (day, vehicle))",
        f"""CREATE TABLE proofs (
            {_OF_A_DAY}, vehicle TEXT NOT NULL, record TEXT NOT NULL, kind TEXT NOT NULL, text TEXT NOT NULL,
            file TEXT NOT NULL, PRIMARY KEY (day, vehicle, record, kind)
        )""",
        "CREATE TABLE settings (name TEXT PRIMARY KEY, json TEXT NOT NULL)",
        f"PRAGMA application_id = {APPLICATION_ID}",
    ),
)
FORMAT = len(MIGRATIONS)


def format_of(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])
