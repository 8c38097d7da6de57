"""Numba's cache of compiled kernels, made safe against damaged files and read-only folders.

This builds on private parts of numba, which is why requirements.txt caps its version.
"""

import hashlib
import io
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Self

from numba.core import caching, config
from platformdirs import user_cache_path

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def cache_folder(source: Path, *, windows: bool = os.name == "nt") -> Path:
    """Where the kernels of this file are kept. Nothing is written to find that out."""
    chosen = getattr(config, "CACHE_DIR", "")  # NUMBA_CACHE_DIR
    beside = source.parent / "__pycache__"
    # Windows calls every folder writable, and a trial file in one that is not can hang for hours (numba issue 8755).
    if not chosen and not windows and os.access(beside if beside.exists() else source.parent, os.W_OK):
        return beside
    root = Path(chosen) if chosen else user_cache_path("fleetfront", appauthor=False)
    return root / f"{source.parent.name}-{hashlib.sha256(os.fsencode(source.parent)).hexdigest()[:12]}"


class _Locator(caching.InTreeCacheLocator):
    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> Self:
        return cls(py_func, py_file)

    def get_cache_path(self) -> str:
        return str(cache_folder(Path(self._py_file)))

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)


class _Format(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class _CheckedFiles(caching.IndexDataCacheFile):
    """Each file ends in a checksum, which pickle does not read. Damaged machine code would crash the process."""

    @contextmanager
    def _open_for_write(self, filepath: str) -> Iterator[io.BytesIO]:
        draft = io.BytesIO()
        yield draft
        with super()._open_for_write(filepath) as file:
            file.write(draft.getvalue() + hashlib.sha256(draft.getvalue()).digest())

    def _load_index(self) -> dict[Any, str]:
        return super()._load_index() if _is_whole(self._index_path) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if _is_whole(self._data_path(name)) else None


def _is_whole(path: str) -> bool:
    try:
        content = Path(path).read_bytes()
    except OSError:
        return False
    return hashlib.sha256(content[:-_CHECKSUM_BYTES]).digest() == content[-_CHECKSUM_BYTES:]


class KernelCache(caching.FunctionCache):
    _impl_class = _Format

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):  # with a full disk the search still runs, and the next start compiles again
            super().save_overload(sig, data)
