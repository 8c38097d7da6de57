"""Which servers run on a data folder. Each holds a file's lock, which the system frees even after a kill."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import msgspec
from filelock import FileLock, Timeout
from msgspec import Struct

from solver.files.atomic import make_folder, write_whole
from solver.files.json_values import decode
from solver.model import InputError

_FOLDER = "servers"
_PATIENCE_S = 2  # for somebody who only looks whether the lock is held


class Listening(Struct, frozen=True):
    host: str
    port: int
    url: str = ""  # the start of links, if it was given one
    host_is_chosen: bool = False  # by a flag, so the page cannot change it


@contextmanager
def announced(folder: Path, listening: Listening) -> Iterator[None]:
    """Raises InputError."""
    note = folder / _FOLDER / f"{listening.port}.json"
    make_folder(note.parent)
    lock = FileLock(note.with_suffix(".lock"))
    try:
        lock.acquire(timeout=_PATIENCE_S)
    except Timeout:
        raise InputError(f"The drivers' server already runs on port {listening.port}.") from None
    try:
        write_whole(note, msgspec.json.encode(listening))
        yield
    finally:
        with suppress(OSError):
            note.unlink()
        lock.release()


def running_servers(folder: Path) -> list[Listening]:
    found = []
    for note in sorted((folder / _FOLDER).glob("*.json")):
        with suppress(OSError, ValueError):  # it is ending just now
            try:
                with FileLock(note.with_suffix(".lock"), blocking=False):
                    note.unlink()  # left by a kill
            except Timeout:
                found.append(decode(note.read_bytes(), Listening))
    return found
