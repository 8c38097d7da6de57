import pytest

from solver.exports.date_line import cut_at_date_line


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
