"""The page tells the truth about saving, and no way out of a day loses work unasked."""

import datetime
import gc
import threading
import weakref
from collections import OrderedDict

import pytest
from streamlit.testing.v1 import AppTest

from solver.store import upkeep
from solver.store.backups import backups_of
from solver.store.database import DayStore
from solver.store.errors import StoreError
from solver.store.recovery import restore
from solver.store.stored_form import stored
from tests.files.busy_day import busy_work
from tests.live.days import Office
from tests.store import damage
from tests.store.disks import full_disk
from tests.ui.test_saved_days import PAGE, change, checked, days_page, press, saved_notes, tab_on, told
from ui.saving.bookmark import bookmark_of
from ui.saving.housekeeping import keep_house
from ui.saving.leaving import at_stake
from ui.saving.save_and_open import save_if_changed, start_with_fleet
from ui.saving.status import state_of
from ui.shared import browsers, runs
from ui.shared.workspace import Workspace

SAVED = "All changes saved"


@pytest.fixture
def monday():
    entry = DayStore().add("Monday", stored(busy_work()))
    upkeep.tend(DayStore())
    return entry


@pytest.fixture
def searching(monday, monkeypatch):
    over = threading.Event()
    monkeypatch.setattr(runs.Run, "_search", lambda *_: over.wait() and None)
    workspace = tab_on(monday)
    workspace.start_run()
    save_if_changed(workspace)
    yield workspace
    over.set()


def status(app):
    (line,) = (each.proto.body for each in app.sidebar.get("html") if 'class="day-status' in each.proto.body)
    return line


@pytest.mark.parametrize("spoil", damage.EVERY_KIND)
def test_damage_after_the_last_save_is_told_and_one_click_keeps_the_work_on_screen(monday, spoil):
    app = days_page(monday.id)
    change(app.session_state.workspace, "since the backup")
    assert SAVED in status(checked(app.run()))
    spoil(DayStore().path)
    assert "Not saved" in status(checked(app.run()))
    assert "restored from the backup made today" in told(press(app, "Restore"))
    assert SAVED in status(app)
    assert saved_notes()["Monday"] == "since the backup"


def test_after_a_restart_the_restored_day_opens_by_itself(monday):
    damage.emptied(DayStore().path)
    app = days_page(monday.id)
    assert "it has been emptied" in told(app)
    assert "restored from the backup" in told(press(app, "Restore"))
    assert app.session_state.workspace.plan == busy_work().plan


@pytest.mark.parametrize("step", [1, -1])
def test_every_open_tab_puts_back_what_a_restore_lost_and_the_latest_wins(monday, step):
    older = tab_on(monday)
    change(older, "older")
    newer, other_day = tab_on(monday), Workspace.on_sample("article")
    change(newer, "newer")
    change(other_day, "in no backup")
    before = saved_notes()
    damage.emptied(DayStore().path)
    restore(DayStore())
    for workspace in [older, newer, other_day][::step] * 2:
        save_if_changed(workspace)
    assert saved_notes() == before
    assert [state_of(each)[1] for each in (older, newer, other_day)] == ["Changed in another tab", SAVED, SAVED]


def test_a_day_that_another_tab_has_changed_or_deleted_is_not_called_saved(monday):
    app = days_page(monday.id)
    change(tab_on(monday), "elsewhere")
    assert "Changed in another tab" in status(checked(app.run()))
    press(app, "Keep this one too")
    assert saved_notes() == {"Monday": "elsewhere", "Monday (second version)": ""}
    DayStore().delete(bookmark_of(app.session_state.workspace).entry.id)
    assert "Deleted in another tab" in status(checked(app.run()))


def test_a_change_that_the_page_makes_after_the_status_is_drawn_and_that_fails_is_told(monday):
    late_change = """
workspace = current_workspace()
workspace.change_tables(workspace.tables.with_cells("orders", {(0, "notes"): "long " * 10_000}))
"""
    app = AppTest.from_string(PAGE.replace("day_list(current_workspace())", late_change), default_timeout=120)
    app.query_params["day"] = monday.id
    with full_disk():
        assert "Not saved" in status(checked(app.run()))


def test_a_search_under_way_is_not_called_saved_and_is_asked_about(searching):
    assert state_of(searching)[1] == "Saved up to this search"
    assert "search" in at_stake(searching)


def test_a_backup_that_fails_is_told(monday, monkeypatch):
    def refuse(*_):
        raise StoreError("The disk is full.")

    backups_of(DayStore().path)[0].path.unlink()
    with monkeypatch.context() as patched:
        patched.setattr(upkeep, "copy_store", refuse)
        app = days_page(monday.id)
        assert "No backup could be made.** The disk is full" in told(app)
    assert "No backup" not in told(press(app, "Try the backup again"))
    assert backups_of(DayStore().path)


MENU = PAGE.replace("day_list(current_workspace())", "new_day_menu(current_workspace())").replace(
    "from ui.days.day_list import day_list", "from ui.orders.new_day import new_day_menu"
)


def test_no_entry_of_the_new_day_menu_drops_unsaved_work(monday):
    app = AppTest.from_string(MENU, default_timeout=120)
    app.query_params["day"] = monday.id
    workspace = checked(app.run()).session_state.workspace
    entries = app.menu_button[0].options
    with full_disk():
        change(workspace, "long " * 10_000)
        for entry in entries:
            assert "Leaving it loses them" in told(checked(app.run().menu_button[0].click(entry).run()))
            assert workspace.tables.order_table.column("notes")[0].startswith("long")
    checked(app.run().menu_button[0].click("Empty day").run())
    assert len(workspace.tables.order_table) == 0
    assert tab_on(monday).tables.order_table.column("notes")[0].startswith("long")


def test_a_deleted_day_is_brought_back_from_the_page(monday):
    DayStore().delete(monday.id)
    app = days_page(monday.id)
    assert "can bring it back" in told(app)
    press(app, "Bring back")
    assert DayStore().entries() == [monday]


def test_damage_to_the_published_days_is_told_and_one_click_restores_them():
    office = Office()
    token = office.token("red")
    upkeep.tend(DayStore())
    office.store.path.write_bytes(b"damage" * 999)
    app = days_page(office.id)
    assert "The published days must be restored" in told(app) and "All changes saved" in status(app)
    press(app, "Restore the published days")
    assert "are restored from the backup" in told(app) and "must be restored" not in told(app)
    assert office.store.link(token)


def test_choosing_a_date_saves_the_day_and_its_usual_name_follows():
    app = days_page()
    for day in (3, 4):
        checked(app.date_input(key="delivery-date").set_value(datetime.date(2027, 5, day)).run())
    (entry,) = DayStore().entries()
    assert (entry.name, entry.date) == ("Deliveries Tue 4 May 2027", datetime.date(2027, 5, 4))
    DayStore().rename(entry.id, "North")
    checked(app.date_input(key="delivery-date").set_value(datetime.date(2027, 5, 5)).run())
    assert (DayStore().entry(entry.id).name, tab_on(entry).work.date) == ("North", datetime.date(2027, 5, 5))


def test_a_new_day_does_not_take_the_old_ones_date(monday):
    workspace = tab_on(monday)
    start_with_fleet(workspace, workspace.work)
    assert 0 <= (workspace.work.date - datetime.date.today()).days <= 2


@pytest.mark.parametrize("limit", ["IDLE_S", "MOST_KEPT"])
def test_idle_work_is_freed_unless_it_is_unsaved_or_searching(monday, searching, monkeypatch, limit):
    unsaved, saved = tab_on(monday), tab_on(monday)
    unsaved.prefer(margin_min=5)
    tabs = {"unsaved": unsaved, "saved": saved, "searching": searching, "sample": Workspace.on_sample()}
    monkeypatch.setattr(browsers, "_kept", OrderedDict())
    for name in tabs:
        monkeypatch.setattr(browsers, "_browser", lambda name=name: name)
        browsers.remember(tabs[name])
    alive = {name: weakref.ref(workspace) for name, workspace in tabs.items()}
    del tabs, unsaved, saved

    def kept():
        keep_house(DayStore())
        gc.collect()
        return {name for name, workspace in alive.items() if workspace()}

    assert kept() == set(alive)
    monkeypatch.setattr(browsers, limit, 0)
    damage.emptied(DayStore().path)
    assert kept() == {"unsaved", "saved", "searching"}  # it may be all that is left of its day
    restore(DayStore())
    assert kept() == {"unsaved", "searching"}
