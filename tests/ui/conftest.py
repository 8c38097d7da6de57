from functools import cache

import pytest
from streamlit.components.v2 import manifest_scanner

_scanned_once = cache(manifest_scanner.scan_component_manifests)


@pytest.fixture(autouse=True)
def scan_components_once(monkeypatch):
    """Each AppTest reads the metadata of every installed package, which takes longer than most pages."""
    monkeypatch.setattr(manifest_scanner, "scan_component_manifests", _scanned_once)
