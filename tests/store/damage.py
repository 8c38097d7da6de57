"""What disks, sync programs and people do to a store."""

import os
import sqlite3
from contextlib import closing

PAGE = 4096


def cut(path, count=PAGE):
    os.truncate(path, path.stat().st_size - count)


def cut_a_little(path):
    cut(path, 100)


def emptied(path):
    path.write_bytes(b"")


def removed(path):
    path.unlink()


def overwritten(path, page=-2, filling=b"\xa5" * PAGE):
    content = bytearray(path.read_bytes())
    start = page * PAGE % len(content)
    content[start : start + PAGE] = filling
    _put(path, content)


def first_page_overwritten(path):
    overwritten(path, 0)


def format_garbled(path):
    run_sql(path, "PRAGMA user_version = 3407875")


def word_changed(path, word=b"Ring twice"):
    """SQLite itself sees nothing wrong."""
    assert word in path.read_bytes()
    _put(path, path.read_bytes().replace(word, word.swapcase()))


def rows_deleted(path):
    run_sql(path, "DELETE FROM parts; DELETE FROM days")


def table_dropped(path):
    run_sql(path, "DROP TABLE parts")


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as db:
        db.executescript(script)
    _later(path)


def _put(path, content):
    path.write_bytes(content)
    _later(path)


def _later(path):
    """A test is quicker than the tick of a file's clock."""
    changed = path.stat().st_mtime_ns + 10**9
    os.utime(path, ns=(changed, changed))


EVERY_KIND = [
    cut,
    cut_a_little,
    emptied,
    removed,
    overwritten,
    first_page_overwritten,
    format_garbled,
    word_changed,
    rows_deleted,
    table_dropped,
]
