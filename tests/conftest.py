import os
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=50, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
os.environ["FLEETFRONT_MAPS"] = "none"  # no test, and no dashboard that one starts, asks Geofabrik
os.environ["FLEETFRONT_DRIVER_PORT"] = "none"  # a test that wants the drivers' server gives it a free port


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """No test touches the user's saved days."""
    monkeypatch.setenv("FLEETFRONT_DATA_DIR", str(tmp_path / "fleetfront-data"))


@pytest.fixture(autouse=True)
def own_main_module(monkeypatch):
    """Streamlit's AppTest leaves its script as `__main__`, which a process spawned by a later test would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
