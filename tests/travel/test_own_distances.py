"""A day on the user's own matrix."""

import json
import pickle
from dataclasses import replace

import numpy as np
import pytest

from solver.model import Day, Depot, InputError, Order
from solver.model.parts import PART_OF
from solver.travel.defaults import fitting_travel
from solver.travel.matrix import DistanceMatrix
from solver.travel.own_distances import OwnDistances, find_gaps, mismatch
from solver.travel.source import TravelChoice, build_travel, credit_of, restore, roads_json
from tests.days import van
from tests.travel.town import plan_of

NONE = np.nan
ORDERS = (Order("a", (3.0, 0.0)), Order("b", (3.0, 4.0)))
DAY = Day(ORDERS, (van(speed_kmh=30, travel_time_factor=1.5),), (0.0, 0.0))
KM = np.array([[0, 15, 5], [5, 0, 15], [15, 5, 0]], dtype=float)
MATRIX = DistanceMatrix(["b", "a", "depot"], KM, KM * 4, "ours.csv")


def test_places_are_found_by_id_and_coordinates_serve_only_the_map():
    travel = pickle.loads(pickle.dumps(OwnDistances(DAY, MATRIX)))
    assert (travel.leg(0, 1), travel.leg(1, 0)) == ((5, 20), (15, 60))
    assert travel.matrices([2, 0])[0].tolist() == [[0, 5], [15, 0]]
    assert travel.shape([0, 2]) == [(0, 0), (3, 4)] and not credit_of(travel)


def test_minutes_are_road_minutes_and_without_them_the_speed_serves():
    timed, untimed = (OwnDistances(DAY, matrix) for matrix in (MATRIX, DistanceMatrix(MATRIX.ids, KM)))
    assert (plan_of(DAY, timed).time_h, plan_of(DAY, untimed).time_h) == (1.5, 0.5)


def test_missing_pairs_are_named_and_filled_only_on_request():
    day = replace(DAY, orders=(*ORDERS, Order("c", (0.0, 4.0))))
    km = np.array([[0, 5, 6, 1], [NONE, 0, 7, 1], [8, 9, 0, 1], [1, 1, 1, 0]])
    matrix = DistanceMatrix(["depot", "a", "b", "C"], km, km * 2, "ours.csv")
    with pytest.raises(InputError) as raised:
        OwnDistances(day, matrix)
    for words in ("ours.csv", "lacks 7 pairs", 'not in it: "c"', 'does not have: "C"', '"a" to "depot"'):
        assert words in str(raised.value)
    filled = OwnDistances(day, matrix, fill_missing=True)
    assert (filled.leg(1, 0), filled.leg(0, 3), filled.leg(2, 1)) == ((5, 10), (4, 8), (9, 18))
    assert "7 pairs estimated" in filled.label


def test_only_pairs_that_a_vehicle_could_drive_are_needed():
    depots = (Depot("yard", (0.0, 0.0)), Depot("home", (9.0, 9.0)), Depot("idle", (5.0, 5.0)))
    km = [[0, NONE, NONE, NONE], [NONE, 0, 1, 2], [3, NONE, 0, 4], [5, NONE, 6, 0]]
    matrix = DistanceMatrix(["yard", "home", "a", "b"], km)
    day = replace(DAY, vehicles=(van(start_place="home"),), depots=depots)
    travel = OwnDistances(day, matrix)
    assert plan_of(day, travel).cost == 1 + 4 + 5 and np.isfinite(travel.matrices(range(5))[0]).all()
    assert find_gaps(replace(day, vehicles=(van(start_place="home", max_trips=2),)), matrix).count == 2


def test_parts_of_a_split_order_share_its_row_and_the_single_depot_may_be_0():
    parts = tuple(Order(f"a/{n}", (3.0, 0.0), extra={PART_OF: "a"}) for n in (1, 2))
    travel = OwnDistances(replace(DAY, orders=parts), DistanceMatrix(["0", "a"], [[0, 7], [8, 0]]))
    assert travel.matrices(range(3))[0].tolist() == [[0, 7, 7], [8, 0, 0], [8, 0, 0]]


def test_order_and_depot_with_one_id_are_refused():
    with pytest.raises(InputError, match='both have the id "a"'):
        OwnDistances(replace(DAY, depots=(Depot("a", (0.0, 0.0)),)), MATRIX)


def test_stored_matrix_comes_back_whole_and_damage_is_named():
    choice = TravelChoice("matrix", matrix=MATRIX, fill_missing=True)
    stored, parts = json.loads(json.dumps(choice.to_json())), choice.parts()
    back = TravelChoice.from_json(stored, parts)
    assert back == choice and roads_json(build_travel(DAY, choice), []) is None
    assert restore(DAY, back, None).leg(1, 0) == (15, 60)
    [(name, text)] = parts.items()
    for damaged in ({}, {name: text[:-30]}, {name: text.replace('"b",', "")}, {name: "[]"}):
        with pytest.raises(InputError, match="saved matrix is damaged"):
            TravelChoice.from_json(stored, damaged)
    with pytest.raises(InputError, match="newer version"):
        DistanceMatrix.from_json_text('{"format": 2}')


def test_matrix_serves_the_next_orders_but_estimates_are_asked_for_again():
    choice = TravelChoice("matrix", matrix=MATRIX, fill_missing=True)
    assert fitting_travel(choice, geographic=False) == replace(choice, fill_missing=False)


@pytest.mark.parametrize("seed", range(5))
def test_matrix_of_other_orders_with_the_same_ids_is_noticed(seed):
    rng, ids = np.random.default_rng(seed), ["depot", *map(str, range(1, 30))]

    def random_day():
        return replace(DAY, orders=tuple(Order(id, tuple(rng.uniform(-20, 20, 2))) for id in ids[1:]))

    yesterday, today = random_day(), random_day()
    km = build_travel(yesterday).matrices(range(30))[0] * rng.uniform(1, 2, (30, 30))
    km[1] = 99_999
    assert not mismatch(yesterday, DistanceMatrix(ids, km)) and not mismatch(DAY, MATRIX)
    assert "does not fit the map" in mismatch(today, DistanceMatrix(ids, km))
