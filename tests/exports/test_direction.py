import re

import pytest

from solver.exports import EXPORTS, Handout
from solver.exports.direction import isolated, with_names_isolated
from solver.model import Order, Route, price_plan
from tests.days import problem_of, van

ISOLATES = re.compile("[\u2066-\u2069]")
NAME, OTHER = "משאית", "مخبز النور"


def shown(text):
    return re.sub("[\u2066-\u2068]", "[", text).replace("\u2069", "]")


@pytest.mark.parametrize(
    "sentence",
    [
        "Café 12, at 08:30",
        f"[{NAME}] 08:30",
        f"[{NAME}-2]: 12 km",
        f"[{NAME} 12], 3.5 h, [{OTHER}] 40%",
        f"[{NAME}] · 25 Dec · [{OTHER}] (7)",
    ],
)
def test_a_name_keeps_its_own_number_and_no_other_figure(sentence):
    marked = with_names_isolated(re.sub(r"[\[\]]", "", sentence))
    assert shown(marked) == sentence
    assert with_names_isolated(marked) == marked


def test_a_whole_name_is_not_taken_apart_again():
    assert shown(with_names_isolated(f"{isolated(f'{NAME}, {OTHER}')} 12")) == f"[{NAME}, {OTHER}] 12"


def test_marks_that_were_pasted_in_and_left_open_are_dropped():
    assert with_names_isolated("\u202eShop\u2067 12") == isolated("\u202eShop\u2067 12") == "Shop 12"


@pytest.mark.parametrize(
    "name", [name for name, export in EXPORTS.items() if export.file_name.endswith(("csv", "json", "gpx"))]
)
def test_files_for_other_programs_have_no_marks(name):
    orders = [Order(NAME, (0.1, 0), 1, name=OTHER), Order(OTHER, (0.2, 0), 99)]
    problem = problem_of(orders, [van(NAME)], geographic=True)
    text = EXPORTS[name].build(Handout(problem, price_plan(problem, [Route(NAME, ((NAME,),))]), OTHER)).decode()
    assert NAME in text or ascii(NAME)[1:-1] in text
    assert not ISOLATES.search(text) and "\\u206" not in text
