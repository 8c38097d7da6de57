"""The map extracts that users have given. Each is stored by its content, in a folder with all that is built from it."""

import hashlib
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from filelock import FileLock, Timeout

from solver.folders import data_folder
from solver.model import Fault, InputError
from solver.travel.configuration import is_url
from solver.travel.errors import RoadError
from solver.travel.monitor import NO_MONITOR, Monitor
from solver.travel.osrm.engine import stop_engines

MAX_EXTRACT_MB = 200
_MAP, _NAME = "map.osm.pbf", "name.txt"


@dataclass(frozen=True)
class Extract:
    folder: Path
    name: str

    @property
    def id(self) -> str:
        return self.folder.name

    @property
    def file(self) -> Path:
        return self.folder / _MAP

    @property
    def megabytes(self) -> float:
        return self.file.stat().st_size / 2**20

    def built(self, part: str, build: Callable[[Path], None], monitor: Monitor = NO_MONITOR) -> Path:
        """The folder `part`, which `build` fills the first time. It is there whole or not at all."""
        return _built(self.folder / part, build, monitor)


def extract_at(roads: str, monitor: Monitor = NO_MONITOR) -> Extract | None:
    """The extract that a flag or a setting names. None for a blank, or a server's address."""
    return add_extract_file(roads, monitor) if roads and not is_url(roads) else None


def add_extract_file(path: str | Path, monitor: Monitor = NO_MONITOR) -> Extract:
    path = Path(path).expanduser()
    try:
        with path.open("rb") as content:
            return add_extract(content, path.name, monitor)
    except OSError as error:
        raise InputError(Fault(f"Cannot be read: {(error.strerror or str(error)).lower()}.", str(path))) from error


def add_extract(content: IO[bytes], name: str, monitor: Monitor = NO_MONITOR) -> Extract:
    """Keep a copy of an .osm.pbf file. The same content under another name is the same extract."""
    size = content.seek(0, 2)
    if size > MAX_EXTRACT_MB * 2**20:
        cause = f"It is {size / 2**20:,.0f} MB; the limit for a map extract is {MAX_EXTRACT_MB} MB."
        raise InputError(Fault(f"{cause} Cut out your own area, or use an OSRM server.", name))
    content.seek(0)
    if b"OSMHeader" not in content.read(64):
        raise InputError(Fault("It is not an OpenStreetMap extract in the .osm.pbf format.", name))
    content.seek(0)
    digest = hashlib.sha256()
    while block := content.read(2**20):
        digest.update(block)

    def store(draft: Path) -> None:
        monitor.report("Checking the map extract", 0)
        content.seek(0)
        with (draft / _MAP).open("wb") as copy:
            shutil.copyfileobj(content, copy)
        _read_through(draft / _MAP, name)
        (draft / _NAME).write_text(name, encoding="utf-8", errors="replace")

    folder = _extracts_folder() / digest.hexdigest()[:32]
    if not (folder / _MAP).exists():
        shutil.rmtree(folder, ignore_errors=True)
    return Extract(_built(folder, store, monitor), name)


def stored_extracts() -> list[Extract]:
    """The newest first."""
    found = []
    for file in _extracts_folder().glob(f"{'[0-9a-f]' * 32}/{_MAP}"):
        with suppress(OSError):
            name = file.with_name(_NAME).read_text(encoding="utf-8", errors="replace")
            found.append((file.stat().st_mtime, Extract(file.parent, name)))
    return [extract for _, extract in sorted(found, key=lambda pair: -pair[0])]


def find_extract(extract_id: str, name: str = "") -> Extract | None:
    folder = _extracts_folder() / extract_id
    return Extract(folder, name or "the map extract") if extract_id and (folder / _MAP).is_file() else None


def remove_extract(extract: Extract) -> None:
    stop_engines(under=extract.folder)
    shutil.rmtree(extract.folder, ignore_errors=True)


def _extracts_folder() -> Path:
    return data_folder().absolute() / "roads" / "extracts"


def _read_through(file: Path, name: str) -> None:
    import osmium

    try:
        with osmium.io.Reader(str(file)) as reader:
            osmium.apply(reader, osmium.filter.EntityFilter(osmium.osm.NOTHING))
    except RuntimeError as error:
        raise InputError(Fault("The map extract is damaged or cut short. Download it again.", name)) from error


def _built(folder: Path, build: Callable[[Path], None], monitor: Monitor) -> Path:
    if folder.is_dir():
        return folder
    draft = folder.with_name(f"{folder.name}.draft")
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with _locked(folder, monitor):
            if not folder.is_dir():
                shutil.rmtree(draft, ignore_errors=True)  # left by a build that was killed
                draft.mkdir()
                try:
                    build(draft)
                    draft.rename(folder)
                finally:
                    shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        raise RoadError(f"Road data cannot be written to {data_folder()}: {error.strerror or error}.") from error
    return folder


@contextmanager
def _locked(folder: Path, monitor: Monitor) -> Iterator[None]:
    """Two browsers or commands that need the same thing build it once."""
    lock = FileLock(folder.with_name(f"{folder.name}.lock"))
    while not lock.is_locked:
        try:
            lock.acquire(timeout=0.3)
        except Timeout:
            monitor.report("Waiting for the same map to be prepared elsewhere", 0)
    try:
        yield
    finally:
        lock.release()
