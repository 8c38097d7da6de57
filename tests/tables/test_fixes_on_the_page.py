"""The questions about night shifts, shared doors and drivers' homes reach the Orders page, each with its button."""

from tests.tables.days import DEPOTS, day
from tests.ui.test_orders_page import opened, press, words
from ui.shared.text import plain
from ui.shared.workspace import Workspace


def test_one_click_settles_each():
    van = {"shift_start": "22:00", "shift_end": "06:00", "start_place": "east", "end_place": "east"}
    orders = {"demand": "1", "ready_at": "02:00", "setup_min": "30"}, {"pickup": "1"}
    workspace = Workspace.on_sample("article")
    workspace.change_tables(day(*orders, vehicles=[van], depots=DEPOTS, rush_hours="05:00-07:00=2"))
    app = opened(workspace)
    assert "Starts loaded" in words(app) and "Ends loaded" in words(app) and "_loaded" not in words(app)
    for label in (
        "Move to the next day",
        "Move to the next day",
        "Use the longest set-up at each place",
        "No, load at the depot first",
        "Yes, they stay aboard",
    ):
        press(app, plain(label))
    report = app.session_state.workspace.report
    (van,), (first, second), (rush,) = report.day.vehicles, report.day.orders, report.day.rush_hours
    assert (first.ready_at, second.setup_min, rush.from_min) == (1560, 30, 1740)
    assert (van.starts_loaded, van.ends_loaded, report.warnings) == (False, True, ())
