import os
from pathlib import Path

import pytest

from solver.files.atomic import check_writable, write_together
from solver.model import InputError
from tests.files.held_files import held_by_excel


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def new(tmp_path):
    """Three files to write, of which two are there already."""
    for name in "ac":
        (tmp_path / name).write_bytes(b"old")
    return {tmp_path / name: b"new" for name in "abc"}


def test_a_file_that_excel_holds_is_named(tmp_path, new):
    with held_by_excel("c"), pytest.raises(InputError, match="c: Cannot be written: it is open in another program"):
        check_writable(tmp_path / "c")


def test_old_and_new_files_never_stand_side_by_side(tmp_path, new, monkeypatch):
    replace, seen = Path.replace, []

    def watched(source, target):
        replace(source, target)
        seen.append({path.read_bytes() for path in new if path.exists()})

    monkeypatch.setattr(Path, "replace", watched)
    write_together(new)
    assert seen == [{b"old"}, set(), {b"new"}, {b"new"}, {b"new"}]
    assert contents(tmp_path) == dict.fromkeys("abc", b"new")


@pytest.mark.parametrize("failing", range(1, 6))
def test_a_file_opened_at_the_last_moment_leaves_all_the_old_ones(tmp_path, new, monkeypatch, failing):
    replace, moves = Path.replace, []

    def refused_once(source, target):
        moves.append(source)
        if len(moves) == failing:
            error = PermissionError(13, "The process cannot access the file")
            error.winerror = 32
            raise error
        replace(source, target)

    monkeypatch.setattr(Path, "replace", refused_once)
    with pytest.raises(InputError, match="open in another program"):
        write_together(new)
    assert contents(tmp_path) == dict.fromkeys("ac", b"old")


def test_a_disk_that_fills_up_leaves_all_the_old_ones(tmp_path, new, monkeypatch):
    written = []

    def full_after_two(descriptor):
        written.append(descriptor)
        if len(written) > 2:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_after_two)
    with pytest.raises(InputError, match="c: Cannot be written: no space left"):
        write_together(new)
    assert contents(tmp_path) == dict.fromkeys("ac", b"old")
