import json

import pytest

from solver.exports import EXPORTS, Handout
from solver.exports.date_line import cut_at_date_line
from solver.model import Order, Route, price_plan
from tests.days import problem_of, van


@pytest.mark.parametrize(
    ("line", "pieces"),
    [
        ([(0, -10), (0, 10)], [[(0, -10), (0, 10)]]),
        ([(0, 179), (4, -177)], [[(0, 179), (1, 180)], [(1, -180), (4, -177)]]),
        ([(4, -177), (0, 179)], [[(4, -177), (1, -180)], [(1, 180), (0, 179)]]),
        ([(0, 179), (1, -180), (2, 179)], [[(0, 179), (1, 180), (2, 179)]]),
        ([(0, 180), (1, -179)], [[(0, -180), (1, -179)]]),
        ([(0, 180), (1, -180)], [[(0, 180), (1, 180)]]),
    ],
    ids=["far away", "eastward", "westward", "touching", "starting on it", "along it"],
)
def test_a_line_is_cut_only_where_it_crosses(line, pieces):
    assert cut_at_date_line(line) == pieces


def test_a_route_over_the_date_line_does_not_run_round_the_world():
    problem = problem_of([Order("a", (-16.8, -179.98))], [van()], depot=(-16.82, 179.98), geographic=True)
    handout = Handout(problem, price_plan(problem, [Route("van", (("a",),))]))
    route = json.loads(EXPORTS["geojson"].build(handout))["features"][1]["geometry"]
    assert route["type"] == "MultiLineString"
    assert route["coordinates"] == [
        [[179.98, -16.82], [180, -16.81]],
        [[-180, -16.81], [-179.98, -16.8], [-180, -16.81]],
        [[180, -16.81], [179.98, -16.82]],
    ]
