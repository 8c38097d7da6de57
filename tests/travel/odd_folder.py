"""Road tests keep their data where OSRM and libosmium could not open it by its path."""

import pytest

ODD_FOLDER = "Application Support/j.osman/Jörg 王"


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """Importing this replaces the fixture of the same name that all tests have."""
    folder = tmp_path / ODD_FOLDER
    folder.mkdir(parents=True)
    monkeypatch.setenv("FLEETFRONT_DATA_DIR", str(folder))
    monkeypatch.delenv("FLEETFRONT_ROADS", raising=False)
    monkeypatch.delenv("FLEETFRONT_GEOCODER", raising=False)
    return folder
