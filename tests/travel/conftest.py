import pytest

from solver.travel.osrm.engine import stop_engines
from tests.travel import town
from tests.travel.odd_folder import own_data_folder  # noqa: F401


@pytest.fixture(autouse=True)
def no_engine_left():
    yield
    stop_engines()


@pytest.fixture
def roads(tmp_path_factory):
    return town.town_in(tmp_path_factory)[1]
