"""Every source of travel serves several depots, and drivers' homes."""

import json
from dataclasses import replace

import numpy as np
import pytest

from solver.model import Depot
from solver.travel import extracts
from solver.travel.errors import RoadError
from solver.travel.source import TravelChoice, build_travel, fetch_shapes, restore, roads_json
from tests.travel.stand_in import osrm, serving
from tests.travel.town import FIELD, ISLAND, at, day_at, length_km, plan_of


def day_with(home, **vehicle):
    """The yard is node 0, the orders 1 and 2, the east depot 3 and the home 4."""
    depots = (Depot("yard", at(0, 0)), Depot("east", at(1400, 0)), Depot("home", at(*home)))
    return replace(day_at((800, 100), (1000, 100), **vehicle), depots=depots)


@pytest.mark.parametrize("source", ["straight", "extract", "server"])
def test_legs_matrices_and_shapes_agree_at_every_place(source, roads):
    day = day_with((0, 1000), start_place="home", end_place="east")
    with serving(osrm) as server:
        travel = build_travel(day, replace(roads, source=source), server=server.url)
        line = travel.shape([4, 1, 3])
    nodes = [4, 0, 3, 1, 2]
    km = travel.matrices(nodes)[0]
    assert np.allclose(km, [[travel.leg(a, b)[0] for b in nodes] for a in nodes])
    assert np.count_nonzero(km) == 20 and not travel.unreachable
    assert np.allclose([line[0], line[-1]], [at(0, 1000), at(1400, 0)], atol=1e-5, rtol=0)


def test_route_from_home_to_another_depot_reopens_without_the_map(roads):
    day = day_with((0, 1000), start_place="home", end_place="east")
    travel = build_travel(day, roads)
    plan = plan_of(day, travel)
    [schedule] = plan.schedules
    assert schedule.km == pytest.approx(1.9 + 1.0 + 0.5, rel=0.01)  # by West Road, which is quicker
    fetch_shapes(travel, [plan])
    saved = json.loads(json.dumps(roads_json(travel, [plan])))

    extracts.remove_extract(extracts.find_extract(roads.extract))
    reopened = restore(day, roads, saved)
    assert plan_of(day, reopened) == plan
    assert length_km(reopened.shape(schedule.nodes)) == pytest.approx(schedule.km, rel=0.01)


@pytest.mark.parametrize(("home", "cause"), [(FIELD, "from any road"), (ISLAND, 'both to and from depot "yard"')])
def test_home_off_the_roads_is_named_only_if_a_vehicle_uses_it(roads, home, cause):
    with pytest.raises(RoadError, match=f'Depot "home" .*{cause}'):
        build_travel(day_with(home, end_place="home"), roads)
    travel = build_travel(day_with(home), roads)
    assert not travel.unreachable and np.isfinite(travel.matrices(range(5))).all()


def test_a_choice_without_a_matrix_is_stored_as_it_was_released():
    assert list(TravelChoice().to_json()) == ["source", "detour", "rounding", "extract", "extract_name", "snap_limit_m"]
