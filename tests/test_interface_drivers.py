"""What docs/interface.md offers for drivers and customers. These lists may grow; nothing in them may change."""

import re

from solver.server.app import make_app
from solver.server.refusals import STATUSES
from solver.store.published import PublishedStore
from tests.test_interface import ROOT, assert_flags_stay, unread_settings

FLAGS = {"": "--driver-port --driver-host --driver-url", "serve": "--driver-port --driver-host"}
SETTINGS = ["FLEETFRONT_DRIVER_PORT", "FLEETFRONT_DRIVER_HOST", "FLEETFRONT_DRIVER_URL"]
ROUTES = {
    ("GET", "/d/{token}"),
    ("GET", "/c/{token}"),
    ("POST", "/d/{token}/events"),
    ("POST", "/d/{token}/proofs/{tap}/{kind}"),
}


def test_the_flags_and_settings_stay(capsys):
    for command, flags in FLAGS.items():
        assert_flags_stay(command, flags, capsys)
    assert unread_settings(SETTINGS) == []


def test_the_routes_stay():
    offered = {(method, route.path) for route in make_app(PublishedStore()).routes for method in route.methods}
    assert offered >= ROUTES


def test_the_manual_names_every_refusal_with_its_status():
    rows = re.findall(r"^\| (\d{3}) \| `(\w+)`", (ROOT / "docs/drivers-server.md").read_text("utf-8"), re.MULTILINE)
    assert {code: int(status) for status, code in rows} == STATUSES
