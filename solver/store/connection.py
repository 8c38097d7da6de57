"""Opening one SQLite file of days, be it the store or a backup, and wording what goes wrong."""

import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from threading import RLock

from solver.store.errors import BadRows, Damaged, StoreError
from solver.store.migrations import FORMAT
from solver.store.schema import APPLICATION_ID, migrate

DRAFT_PREFIX = ".draft-"
# Held while the store is open: a restore replaces the file, which Windows refuses while any thread has it open.
IN_USE = RLock()
_PATIENCE_S = 5  # for another program to finish writing
_NEVER_A_FORMAT = 256
_DAMAGE_CODES = (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_ERROR)  # the last: a table is missing
_SHARING_VIOLATIONS = (32, 33)  # Windows' error numbers


@contextmanager
def transaction(path: Path, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
    """The file in today's schema. Only writing changes an older file, and an exception inside undoes everything."""
    with explained(path), closing(connect(path)) as db:
        outdated = _begin(db, path, writing) < FORMAT
        if writing:
            migrate(db)
            yield db
            db.execute("COMMIT")
        elif outdated:
            with closing(_migrated_for_now(db)) as newer:
                yield newer
        else:
            yield db


def empty_store() -> sqlite3.Connection:
    db = sqlite3.connect(":memory:")
    migrate(db)
    return db


def set_up(path: Path) -> None:
    """Make a store with no days in an empty file."""
    with explained(path), closing(connect(path)) as db:
        db.execute("PRAGMA auto_vacuum = FULL")  # a purged day gives its room back
        db.execute("BEGIN IMMEDIATE")
        migrate(db)
        db.execute("COMMIT")


def create(path: Path) -> None:
    """The file appears whole, so an empty one always means damage."""
    with explained(path), draft_in(path.parent) as draft:
        set_up(draft)
        try:
            os.link(draft, path)  # unlike a rename, it never replaces what another program has just made
        except OSError:
            if not path.exists():  # a disk that knows no links
                draft.rename(path)


def copy_store(path: Path, target: Path) -> None:
    """As it stands between two saves, and in its own format."""
    with explained(path), closing(connect(path)) as db, closing(connect(target)) as copy:
        _begin(db, path, writing=False)  # `backup` itself would wait for ever for a lock
        db.backup(copy)


@contextmanager
def draft_in(folder: Path) -> Iterator[Path]:
    """An empty file that only its owner can read, since it will hold customers' details. It goes unless it is moved."""
    folder.mkdir(parents=True, exist_ok=True)
    handle, name = tempfile.mkstemp(prefix=DRAFT_PREFIX, dir=folder)
    os.close(handle)
    try:
        yield Path(name)
    finally:
        with suppress(OSError):
            Path(name).unlink()


@contextmanager
def explained(path: Path) -> Iterator[None]:
    folder = path.parent
    try:
        yield
    except OSError as error:
        if getattr(error, "winerror", 0) in _SHARING_VIOLATIONS:
            raise StoreError(f"{path} is open in another program. Close it there and try again.") from error
        cause = (error.strerror or str(error)).lower()
        raise StoreError(f"The data folder {folder} cannot be written to: {cause}.") from error
    except BadRows as error:
        raise Damaged(path, str(error)) from error
    except UnicodeDecodeError as error:
        raise Damaged(path, "some of its text is overwritten") from error
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in _DAMAGE_CODES:
            raise Damaged(path, "it is cut short or partly overwritten") from error
        causes = {
            sqlite3.SQLITE_FULL: f"The disk that holds {folder} is full.",
            sqlite3.SQLITE_IOERR: f"The disk that holds {folder} is full or failing.",
            sqlite3.SQLITE_READONLY: f"The data folder {folder} is read-only.",
            sqlite3.SQLITE_CANTOPEN: f"{path} cannot be opened. Its folder may be read-only, or its disk full.",
            sqlite3.SQLITE_BUSY: f"Another program is keeping {path} locked.",
        }
        raise StoreError(causes.get(code, f"{path} cannot be used: {error}.")) from error


def connect(path: Path | str, *, any_thread: bool = False) -> sqlite3.Connection:
    db = sqlite3.connect(path, timeout=_PATIENCE_S, isolation_level=None, check_same_thread=not any_thread)
    db.text_factory = bytes.decode  # the usual one reports bad text as an error with no code
    db.execute("PRAGMA secure_delete = ON")  # a purged day leaves no customer's details behind in the file
    db.execute("PRAGMA foreign_keys = ON")
    return db


def _begin(db: sqlite3.Connection, path: Path, writing: bool) -> int:
    """Lock the file, see that it is a store that this version may use, and give its format."""
    db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
    owner, found, page_size = (
        db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version", "page_size")
    )
    names = {name for (name,) in db.execute("SELECT name FROM sqlite_master")}
    if not names:
        raise Damaged(path, "it has been emptied")
    if owner != APPLICATION_ID and not names >= {"days", "parts"}:
        raise StoreError(f"{path} belongs to another program, and is left untouched. Move it away.")
    # SQLite itself misses these, and a cut within the last page.
    if owner != APPLICATION_ID or not 1 <= found < _NEVER_A_FORMAT or path.stat().st_size % page_size:
        raise Damaged(path, "it is cut short or partly overwritten")
    if found > FORMAT:
        raise StoreError(
            f"{path} was written by a newer Fleetfront (format {found}; this one reads {FORMAT}), "
            "and is left untouched. Update Fleetfront, or point FLEETFRONT_DATA_DIR at another folder."
        )
    return int(found)


def _migrated_for_now(db: sqlite3.Connection) -> sqlite3.Connection:
    """For reading: closing it undoes the migration, so an older Fleetfront can go on using the file."""
    db.execute("ROLLBACK")
    try:
        db.execute("BEGIN IMMEDIATE")
        migrate(db)
    except sqlite3.OperationalError:  # a read-only or full disk
        db.rollback()
        db.execute("BEGIN")
        db.execute("SELECT 1 FROM sqlite_master").fetchall()  # takes the lock, as in `copy_store`
        copy = sqlite3.connect(":memory:")
        db.backup(copy)
        migrate(copy)
        return copy
    return db
