"""A small day file that unpacks to a huge day is refused before any of it is built."""

import json
import tracemalloc
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec import Raw

from solver.model import InputError
from solver.store import day_file, json_size
from solver.store.json_size import holds_more
from tests.store.test_day_file import document, zipped


def swollen(place, member, count):
    """The busy day's file, with `count` times this text at this place among its parts."""
    content = holder = document()
    *path, last = "parts", *place
    for key in path:
        holder = holder[key]
    holder[last] = "HERE"
    return json.dumps(content).replace('"HERE"', "[" + f"{member}," * (count - 1) + member + "]")


@pytest.mark.parametrize(
    ("place", "member", "count", "limit"),
    [
        (("tables", "orders", "rows"), '["1"]', 5_000_000, "10,000 orders in its part “tables”"),
        (("front_tables", "vehicles", "rows"), "[]", 1_001, "1,000 vehicles in its part “front_tables”"),
        (("tables", "depots", "rows"), "[]", 1_001, "1,000 depots"),
        (("tables", "rush_hours", "rows"), "[]", 10_001, "10,000 rush hours"),
        (("tables", "orders", "columns"), '"a"', 601, "600 columns"),
        (("tables", "orders", "rows", 0), '""', 4_000_001, "4,000,000 cells"),
        (("tables", "orders", "rows", 0), f'"{"x" * 2**20}"', 51, "50 MB"),
        (("front", "plans"), '{"routes":[]}', 1_001, "1,000 plans"),
        (("edited", "plans", 0, "routes"), "{}", 1_001, "1,000 routes a plan"),
        (("front", "plans", 1, "unserved"), "{}", 10_001, "10,000 unserved orders"),
        (("front", "plans", 0, "routes", 0, "trips"), "[]", 2_500_001, "5,000,000 values"),
        (("front", "history"), "{}", 1_001, "1,000 steps"),
        (("front", "travel", "source"), "[" * 100 + "]" * 100, 50_000, "5,000,000 values"),
        (("day", "locks"), "{}", 1_001, "1,000 locks"),
        (("matrix-1",), "0", 4_001, "4,000 values"),
        (("from a later version",), "0", 1_000_001, "1,000,000 values"),
    ],
    ids=range(16),
)
def test_each_kind_of_excess_is_named_and_never_built(place, member, count, limit):
    text = swollen(place, member, count)
    content = zipped(text)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=f"big.fleetfront: It is over the limit of {limit}"):
            day_file.read_day_file(content, "big.fleetfront")
        assert tracemalloc.get_traced_memory()[1] < 3 * len(text) + 30 * 2**20
    finally:
        tracemalloc.stop()


def with_parts(**more):
    content = document()
    return content | {"parts": content["parts"] | more}


@pytest.mark.parametrize(
    ("content", "limit"),
    [
        (with_parts(**{f"part {n}": 0 for n in range(20)}), "20 parts"),
        (with_parts(**{f"matrix-{n}": {} for n in range(5)}), "4 matrices"),
        (with_parts(**{"matrix-1": {"ids": [""] * 2_001}}), "2,000 places"),
        (with_parts(edited={"roads": {"legs": [0] * 22_001}}), "22,000 legs"),
        (
            with_parts(front={"plans": [{"routes": []}] * 51}, front_tables={"orders": {"rows": [[]] * 10_000}}),
            "50 plans for 10,000 orders",
        ),
    ],
    ids=range(5),
)
def test_so_are_too_many_parts_places_legs_and_plans_to_price(content, limit):
    with pytest.raises(InputError, match=f"over the limit of {limit}"):
        day_file.read_day_file(zipped(content))


AWKWARD = st.text('\\",[]{}a周', max_size=6)
VALUES = st.recursive(AWKWARD, lambda inner: st.lists(inner) | st.dictionaries(AWKWARD, inner), max_leaves=12)


def nested_count(value):
    if isinstance(value, str):
        return 0
    members = value.values() if isinstance(value, dict) else value
    return max(1, len(members)) + sum(map(nested_count, members))


@given(st.lists(VALUES, min_size=1, max_size=5), st.integers(1, 9))
def test_counting_is_not_misled_by_text_in_cells_wherever_a_chunk_ends(value, chunk):
    text = Raw(json.dumps(value, ensure_ascii=False).encode())
    with patch.object(json_size, "_CHUNK", chunk):
        for nested, count in ((False, len(value)), (True, nested_count(value))):
            assert holds_more(text, count - 1, nested=nested)
            assert not holds_more(text, count, nested=nested)
