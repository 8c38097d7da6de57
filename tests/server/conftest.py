import pytest

from tests.live.days import Office
from tests.server.serving import served


@pytest.fixture
def office():
    return Office()


@pytest.fixture
def client():
    with served() as client:
        yield client
