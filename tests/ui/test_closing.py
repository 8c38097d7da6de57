"""The dialog at the end of a day, and the next morning."""

import datetime

from streamlit.testing.v1 import AppTest

from solver.inputs.tables import Table
from solver.planner.live.rehearsal import Rehearsal
from solver.store.customers import CustomerList
from solver.store.database import DayStore
from solver.store.stored_form import reopened
from tests.live.days import DATE, Office
from tests.live.test_carrying_over import carry, day_with
from tests.live.test_unloading import days_with, stay
from tests.planner.days import on_the_street
from tests.ui.test_next_morning import clock  # noqa: F401
from tests.ui.test_orders_page import labelled, opened, press, run, words
from ui.orders.first_steps import take_orders
from ui.saving.bookmark import bookmark_of
from ui.saving.save_and_open import open_day, save_if_changed, start_with_fleet
from ui.shared.workspace import Workspace


def tab_on(day_id):
    workspace = Workspace()
    open_day(workspace, day_id, wanted=False)
    return workspace


def dialog_on(day_id, tab="Report"):
    def page(workspace, tab):
        import streamlit as st

        from ui.closing.dialog import closing_dialog

        st.session_state["closing-tabs"] = tab
        closing_dialog(workspace)

    return run(AppTest.from_function(page, args=(tab_on(day_id), tab), default_timeout=60))


def test_a_day_is_closed_with_all_its_events_and_opened_again():
    office = day_with("08:20 red done a", "08:40 red failed b")
    app = dialog_on(office.id)
    assert "3 stops have not been reported" in words(app)
    assert app.dataframe[0].value.to_dict("list")["Last tap"] == ["08:40", "none"]
    press(app, "Close it now")
    office.tap("09:00 blue done d")
    assert "The day is closed" in words(run(app))
    saved = reopened(DayStore().read(office.id)[1]).work
    assert ([event.order for event in saved.terms.events], len(DayStore().entries())) == (["a", "b", "d"], 1)
    press(app, "Open it again")
    assert office.store.day(office.id).closed_min is None


def test_two_tabs_that_show_a_closed_day_take_in_late_taps_and_do_not_fork_it():
    office = day_with("08:20 red done a")
    tabs = dialog_on(office.id), dialog_on(office.id)
    press(tabs[0], "Close it now")
    for app, words_of_tap in zip(
        (*reversed(tabs), tabs[1]), ("08:40 red done b", "09:00 red done c", "09:10 blue done d"), strict=True
    ):
        office.tap(words_of_tap)
        run(app)
    assert (len(reopened(DayStore().read(office.id)[1]).work.terms.events), len(DayStore().entries())) == (4, 1)


def test_orders_are_carried_in_two_goes_to_one_day_and_a_late_tap_is_pointed_out():
    office = day_with("08:20 red done a", "08:40 red failed b")
    app = dialog_on(office.id)
    press(app, "Carry over 1 order")
    run(labelled(app.checkbox, "Not reported (3)").check())
    press(app, "Carry over 3 orders")
    assert "Carried over to **Deliveries Tue 13 May 2031**: orders b, c, d, e." in words(app)
    assert "No order is left" in words(app) and len(DayStore().entries()) == 2
    office.tap("09:00 blue done d")
    assert "reported done\\: d" in run(app).warning[0].value


def test_a_better_unloading_time_takes_one_click_and_one_to_take_back():
    days_with(*[stay(18)] * 3)
    app = dialog_on(next(entry.id for entry in DayStore().entries() if entry.date == DATE), "Unloading times")
    assert "no number for them: 4 orders" in app.caption[-1].value
    press(app, "Use 18 min")
    assert CustomerList().all()["K1"]["service_min"] == "18"
    press(app, "Take that back")
    assert CustomerList().all()["K1"]["service_min"] == "10"


def test_the_summary_of_a_simulated_day_offers_nothing():
    def page(rehearsal):
        from ui.closing.summary import simulated_summary

        simulated_summary(rehearsal.live, rehearsal.publications)

    rehearsal = Rehearsal(on_the_street().work)
    rehearsal.advance(600)
    app = run(AppTest.from_function(page, args=(rehearsal,), default_timeout=60))
    assert app.dataframe[0].value.iloc[0].tolist() == ["Orders done", "5", "4"]
    assert not app.button and not app.get("download_button") and not DayStore().path.exists()


def test_an_upload_from_the_old_day_finds_the_carried_orders_also_after_a_day_off(clock):  # noqa: F811
    office = day_with("08:20 red failed a")
    entry = carry(office)
    clock.now = datetime.datetime(2031, 5, 14, 6)
    workspace = tab_on(office.id)
    file = Table.from_records([{"id": "a", "x": "10", "y": "0", "service_min": "5"}])
    take_orders(workspace, workspace.tables, workspace.work.next_tables.with_orders(file))
    save_if_changed(workspace)
    mark = bookmark_of(workspace)
    assert (mark.entry.id, mark.entry.name, len(DayStore().entries())) == (entry.id, "Deliveries Wed 14 May 2031", 2)
    app = opened(workspace)
    assert "1 order carried over:** a (carried)" in words(app) and "not among the new orders too" in words(app)
    press(app, "Remove them")
    assert workspace.tables.order_table.ids() == ["a"]


def test_a_day_with_another_fleet_leaves_them_where_they_are_and_says_so(clock):  # noqa: F811
    entry = carry(day_with("08:20 red failed a"))
    clock.now = datetime.datetime(2031, 5, 13, 6)
    workspace = tab_on(Office().id)
    workspace.change_tables(workspace.tables.with_value("vehicles", "capacity", "99"))
    start_with_fleet(workspace, workspace.work)
    assert not workspace.tables.order_table.rows and entry.name in bookmark_of(workspace).notice
