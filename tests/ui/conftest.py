from functools import cache
from types import SimpleNamespace

import pytest
from streamlit.components.v2 import manifest_scanner

from solver.planner.live import live_day
from tests.live.days import ZONE, Office
from tests.planner.days import on_the_street
from ui.publish import buttons, doubts

_scanned_once = cache(manifest_scanner.scan_component_manifests)


@pytest.fixture(autouse=True)
def scan_components_once(monkeypatch):
    """Each AppTest reads the metadata of every installed package, which takes longer than most pages."""
    monkeypatch.setattr(manifest_scanner, "scan_component_manifests", _scanned_once)


@pytest.fixture
def office_with(monkeypatch):
    """Makes an Office whose `it_is` the pages go by. It starts at 07:00."""

    def make(**orders):
        office = Office(on_the_street(**orders))
        office.it_is("07:00")
        for module in (live_day, doubts):
            monkeypatch.setattr(module, "time", SimpleNamespace(time=lambda: office.now))
        monkeypatch.setattr(buttons, "likely_zone", lambda _: ZONE)
        return office

    return make
