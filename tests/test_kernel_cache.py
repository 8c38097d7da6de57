import errno
import os
import runpy
import sys
import types

import pytest
from numba.core import config

from solver.algorithms.compiler import kernel_cache


@pytest.fixture
def source(tmp_path, monkeypatch):
    monkeypatch.setattr(config, "CACHE_DIR", "")
    monkeypatch.setattr(kernel_cache, "user_cache_path", lambda *_, **__: tmp_path / "Jörg 王" / "cache")
    monkeypatch.setitem(sys.modules, "doubling", types.ModuleType("doubling"))
    path = tmp_path / "install" / "doubling.py"
    path.parent.mkdir()
    path.write_text("from solver.algorithms.compiler.jit import kernel\n@kernel\ndef double(x):\n    return 2 * x\n")
    return path


def is_cached(source):
    """Runs the kernel as a new process would."""
    double = runpy.run_path(str(source), run_name="doubling")["double"]
    assert double(21) == 42
    return bool(double.stats.cache_hits)


DAMAGE = {
    "empty": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "zeros": lambda content: bytes(len(content)),
    "one wrong byte": lambda content: content[:150] + bytes([content[150] ^ 1]) + content[151:],
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("kind", ["nbi", "nbc"])
def test_a_damaged_file_is_rebuilt(source, tmp_path, kind, damage):
    assert not is_cached(source)
    (file,) = tmp_path.rglob(f"*.{kind}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [is_cached(source), is_cached(source)] == [False, True]


def test_a_change_to_a_neighbouring_file_renews_the_cache(source):
    from solver.algorithms.compiler.jit import _digest

    assert [is_cached(source), is_cached(source)] == [False, True]
    source.with_name("called.py").write_text("LIMIT = 2\n")
    _digest.cache_clear()
    assert not is_cached(source)


def test_a_read_only_install_is_left_untouched(source, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: False)  # permissions would not stop root
    changed = source.parent.stat().st_mtime_ns
    assert [is_cached(source), is_cached(source)] == [False, True]
    assert source.parent.stat().st_mtime_ns == changed
    assert list((tmp_path / "Jörg 王").rglob("*.nbc"))


def test_windows_always_uses_the_users_folder_and_keeps_installs_apart(source, tmp_path):
    folder = kernel_cache.cache_folder(source, windows=True)
    assert folder.parent == tmp_path / "Jörg 王" / "cache"
    assert folder != kernel_cache.cache_folder(tmp_path / "other" / "install" / source.name, windows=True)


def test_numbas_own_setting_chooses_the_folder(source, tmp_path, monkeypatch):
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path / "chosen"))
    assert not is_cached(source)
    assert list((tmp_path / "chosen").rglob("*.nbc"))


def test_a_kernel_runs_when_nothing_can_be_saved(source, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert [is_cached(source), is_cached(source)] == [False, False]
