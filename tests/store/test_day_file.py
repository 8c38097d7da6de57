import io
import json
from dataclasses import replace
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.algorithms.progress import Progress
from solver.exports import EXPORTS, Handout
from solver.model import InputError
from solver.store import day_file as module
from solver.store.day_file import day_file, read_day_file
from solver.store.stored_form import reopened, stored
from tests.files.busy_day import busy_work

DAY = stored(busy_work())
FILE = day_file('周一 "a"', DAY.parts, "€")


def document():
    return json.loads(ZipFile(io.BytesIO(FILE)).read("day.json"))


def zipped(content):
    packed = io.BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
        archive.writestr("day.json", content if isinstance(content, str) else json.dumps(content))
    return packed.getvalue()


def test_a_day_moves_whole():
    name, day, currency = read_day_file(FILE)
    assert currency == "€"
    assert (name, day.work, day.parts, day.losses) == ('周一 "a"', busy_work(), DAY.parts, ())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"id,x,y", "not a day file"),
        (FILE[:-40], "not a day file"),
        (zipped({"format": 1, "plans": []}), "not a day file"),
        (zipped(document() | {"name": "\ud800"}), "not a day file"),
        (zipped(document() | {"format": 99, "parts": 0}), "newer Fleetfront"),
        (zipped(document() | {"parts": {}}), "damaged"),
        (zipped(document() | {"currency": "<b>"}), "A currency is a sign"),
    ],
    ids=range(7),
)
def test_any_other_file_is_refused_with_its_name(content, cause):
    with pytest.raises(InputError, match=f"monday.fleetfront: .*{cause}"):
        read_day_file(content, "monday.fleetfront")


def test_a_file_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(module, "MAX_UNPACKED_MB", 1)
    with pytest.raises(InputError, match="over the limit of 1 MB"):
        read_day_file(zipped(document() | {"padding": " " * 2**20}))


def test_keys_from_a_later_version_are_passed_over():
    later = document()
    later["parts"]["drivers"] = []
    later["parts"]["day"]["settings"]["patience"] = 3
    assert read_day_file(zipped(later)).day.work == busy_work()


def test_a_damaged_front_does_not_take_the_rest_with_it():
    day = reopened({**DAY.parts, "front": DAY.parts["front"].replace('"007"', '"gone"')})
    assert day.work == replace(busy_work(), solved=None, chosen=0)
    assert day.losses[0].startswith("Its front could not be brought back")


def test_a_long_history_is_thinned_and_keeps_both_ends():
    solved = busy_work().solved
    history = tuple(Progress(second, second, 0.5, ((1.0, 1.0),)) for second in range(1000))
    work = replace(busy_work(), solved=replace(solved, result=replace(solved.result, history=history)))
    kept = reopened(stored(work).parts).work.solved.result.history
    assert (len(kept), kept[0], kept[-1]) == (201, history[0], history[-1])


@given(st.data(), st.sampled_from([None, True, -1, 2.5, 10**400, "", "x", [], [[]], [1, 2], {}, {"a": 1}]))
def test_any_one_wrong_value_gives_a_usable_day_or_a_clear_error(data, value):
    content = document()
    holder, key = content, "parts"
    for _ in range(data.draw(st.integers(1, 7))):
        if holder[key] and isinstance(holder[key], dict | list):
            holder = holder[key]
            key = data.draw(st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder))))
    holder[key] = value
    try:
        work = read_day_file(zipped(content), "file").day.work
    except InputError as error:
        assert str(error).startswith("file: ")
        return
    assert reopened(stored(work).parts).work == work
    if source := work.edited or work.solved:
        assert EXPORTS["json"].build(Handout(source.problem, work.plan))
