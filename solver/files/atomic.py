"""Writing a file, or a set of files, whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from solver.model import Fault, InputError

_HELD_OPEN = "it is open in another program, such as Excel. Close it there and try again"
_SHARING_VIOLATIONS = (32, 33)  # Windows' error numbers


def write_whole(path: str | Path, content: bytes) -> None:
    """Replace the file in one step: a failure, or a kill, leaves what was there before."""
    with _explained(path):
        if _is_stream(Path(path)):
            Path(path).write_bytes(content)
            return
        with _draft_for(Path(path), content) as (draft, target):
            draft.replace(target)


def write_together(files: Mapping[Path, bytes]) -> None:
    """Replace all the files, or none. The old ones leave before any new one comes, so even a kill mixes none."""
    with ExitStack() as cleanup:
        drafts = {}
        for path, content in files.items():
            with _explained(path):
                drafts[path] = cleanup.enter_context(_draft_for(path, content))
        old = {path: (target, _temporary_beside(target)) for path, (_, target) in drafts.items() if target.exists()}
        with ExitStack() as undo:
            for path, (source, destination) in (*old.items(), *drafts.items()):
                with _explained(path):
                    source.replace(destination)
                undo.callback(destination.replace, source)
            undo.pop_all()
        for _, set_aside in old.values():
            with suppress(OSError):
                set_aside.unlink()


def check_writable(path: str | Path) -> None:
    """Raise now what `write_whole` would raise after a long search. A file that is there stays untouched."""
    with _explained(path):
        if not _is_stream(Path(path)):
            with _draft_for(Path(path), b""):
                pass


def make_folder(path: Path) -> None:
    with _explained(path):
        if path.is_file():
            raise NotADirectoryError(errno.ENOTDIR, "it is a file, and a folder is needed")
        path.mkdir(parents=True, exist_ok=True)


def _is_stream(path: Path) -> bool:
    """A pipe or a device, such as /dev/stdout, is written to and never replaced."""
    return path.is_fifo() or path.is_char_device()


@contextmanager
def _draft_for(path: Path, content: bytes) -> Iterator[tuple[Path, Path]]:
    """A finished file beside the target, and the target with its links followed."""
    target = Path(os.path.realpath(path))
    _check_target(target)
    draft = _temporary_beside(target)
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        yield draft, target
    finally:
        with suppress(OSError):
            draft.unlink()


def _check_target(target: Path) -> None:
    if target.is_dir():
        raise IsADirectoryError(errno.EISDIR, "it is a folder")
    if not target.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "its folder does not exist")
    if not target.is_file():
        return
    if not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    try:
        # Windows calls a file that Excel holds writable, and refuses only when it is opened.
        os.close(os.open(target, os.O_WRONLY))
    except PermissionError as error:
        raise OSError(errno.EBUSY, error.strerror) from error


def _temporary_beside(target: Path) -> Path:
    return target.with_name(f".fleetfront-{secrets.token_hex(6)}.tmp")


@contextmanager
def _explained(path: str | Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        held = error.errno == errno.EBUSY or getattr(error, "winerror", 0) in _SHARING_VIOLATIONS
        cause = _HELD_OPEN if held else (error.strerror or str(error)).lower()
        raise InputError(Fault(f"Cannot be written: {cause}.", str(path))) from error
