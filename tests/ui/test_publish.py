"""Publishing from the pages, drafts, and the links."""

import datetime

import pytest

from solver.dispatch import Position, move_order
from solver.model import Event, EventKind
from solver.model.events import standing_events
from solver.planner import editing, late_changes, recording
from solver.store.database import DayStore
from solver.store.published import PhoneSettings, PublishedStore
from tests.dispatch.plans import spelt
from tests.live.days import Office
from tests.planner.days import on_the_street
from tests.ui.today_page import Tab
from ui.plan import downloads
from ui.publish import phone_settings
from ui.saving import old_day
from ui.saving.live import follow_the_day, publish_shown_plan
from ui.saving.save_and_open import open_day, save_if_changed
from ui.shared.workspace import Workspace


def move(tab, order, vehicle):
    tab.workspace.do(editing.edit, "Moved", move_order, order, vehicle, Position(0, 0, new_trip=vehicle == "spare"))
    tab.run()


def in_dialog(tab, name):
    """AppTest runs the whole page, which closes a dialog. So its tab is chosen before it opens."""
    tab.app.session_state["links-tab"] = name
    tab.press("Drivers' links")


def test_one_button_publishes_and_shows_each_drivers_link():
    tab = Tab(Workspace(on_the_street().work), "plan")
    assert not PublishedStore().path.exists()
    tab.press("Publish")
    (day,) = PublishedStore().days()
    tokens = [link.token for link in PublishedStore().links(day.id) if link.kind == "vehicle"]
    assert [url.rpartition("/d/")[2] for url in tab.links] == tokens and len(tokens) == 2
    assert "This plan is published" in tab.words and "Publish" not in tab.buttons
    assert "0 of 2 phones" in tab.words and "server is not running" in tab.words


def test_a_plan_that_is_out_of_date_is_refused():
    workspace = Workspace(on_the_street().work)
    workspace.change_tables(workspace.tables.with_value("vehicles", "fixed_cost", "5"))
    tab = Tab(workspace, "plan")
    tab.press("Publish")
    assert "does not follow the changes to the fleet" in tab.words and not PublishedStore().days()


def test_an_edit_is_a_draft_until_it_is_published_or_dropped(office_with):
    office = office_with()
    tab = Tab.on(office, "adjust")
    move(tab, "c", "blue")
    assert "Draft: drivers do not have this plan" in tab.words and "Loses order c (to blue)" in tab.words
    assert "They have been told" not in tab.buttons and spelt(office.live.plan)["red"] == "abc"
    tab.press("Drop the draft")
    assert spelt(tab.workspace.plan)["red"] == "abc" and "This plan is published" in tab.words

    move(tab, "c", "blue")
    tab.press("Publish")
    assert spelt(office.live.plan)["red"] == "ab" and not tab.links
    move(tab, "a", "spare")
    tab.press("Publish")
    assert any(url.endswith(office.token("spare")) for url in tab.links)


def test_sheets_carry_links_only_for_the_published_plan(office_with, monkeypatch):
    office, handouts = office_with(), []
    monkeypatch.setattr(downloads, "_export_button", lambda _, handout, *__: handouts.append(handout))
    tab = Tab.on(office, "plan")
    tab.press("Sheets and downloads")
    assert handouts[-1].links["red"].endswith(f"/d/{office.token('red')}") and "Draft" not in handouts[-1].title
    move(tab, "c", "blue")
    tab.press("Sheets and downloads")
    assert not handouts[-1].links and handouts[-1].title.endswith("Draft")


def test_the_links_say_which_phones_have_the_plan_and_can_be_withdrawn(office_with):
    office = office_with()
    office.store.note_seen(office.token("blue"), 1)
    office.publish()
    office.store.note_seen(red := office.token("red"), 2)
    tab = Tab.on(office)
    in_dialog(tab, "Drivers")
    assert "1 of 2 phones" in tab.words and "Has this plan" in tab.words and "Has an older plan" in tab.words
    tab.press("Withdraw it, and make a new link")
    assert office.store.link(red) is None and office.token("red") != red

    customer = office.token("a")
    in_dialog(tab, "Customers")
    assert len(tab.app.get("download_button")) == 2
    tab.press("Withdraw them, and make new links")
    assert office.token("a") != customer


def test_the_page_says_when_the_date_is_wrong_or_taken(office_with):
    office = office_with()
    tab, morning = Tab.on(office), office.now
    assert "This plan is for" not in tab.words
    for days, words in ((-1, "not for today"), (1, "its links have expired")):
        office.now = morning + datetime.timedelta(days=days).total_seconds()
        tab.run()
        assert words in tab.words
    office.now = morning
    Office()
    tab.run()
    assert "is published for the same date" in tab.words


def test_the_firms_settings_are_checked_and_kept(office_with, monkeypatch):
    office = office_with()
    monkeypatch.setattr(phone_settings, "lan_addresses", lambda: ["192.168.1.20"])
    tab = Tab.on(office)
    in_dialog(tab, "Drivers")
    tab.press("Let phones on this Wi-Fi in")
    kept = PhoneSettings(wifi_address="192.168.1.20")
    assert office.store.settings() == kept

    def save(url):
        in_dialog(tab, "Settings")
        tab.app.text_input(key="phones-driver_url").set_value(url)
        tab.app.text_input(key="phones-firm").set_value(" Mill & Co ")
        tab.app.selectbox(key="phones-country").set_value("CH")
        tab.press("Save")

    save("vans example")
    assert "cannot be the start of a link" in tab.words and office.store.settings() == kept
    save("https://vans.example.com/")
    saved = office.store.settings()
    assert (saved.driver_url, saved.firm, saved.country) == ("https://vans.example.com", "Mill & Co", "CH")
    assert saved.wifi_address == kept.wifi_address


def test_once_somebody_has_reported_the_time_is_the_real_one(office_with):
    office = office_with()
    office.it_is("08:21")
    tab = Tab.on(office, "adjust")
    tab.app.session_state["adjust-tool"] = "Record"
    tab.run()
    assert not tab.app.text_input(key="present-time").disabled
    tab.press("Done")
    assert [(each.kind, each.time_min) for each in office.live.records][-1] == (EventKind.DONE, 501)

    office.it_is("08:25")
    tab.run()
    field, switch = tab.app.text_input(key="present-time"), tab.app.toggle(key="follow-clock")
    assert (field.value, field.disabled, switch.value, switch.disabled) == ("08:25", True, True, True)
    tab.app.text_input(key="record-at").set_value("11:00")
    tab.press("Done")
    assert "it is only 08:25" in tab.words and office.live.now_min == 505


def test_a_time_that_was_typed_before_the_first_report_can_be_put_right(office_with):
    office = office_with()
    tab = Tab.on(office, "adjust")
    tab.workspace.do(recording.set_present_time, 600)
    tab.app.session_state["adjust-tool"] = "Record"
    office.tap("08:00 red left")
    office.it_is("08:05")
    tab.run()
    tab.run(tab.app.toggle(key="follow-clock").set_value(True))
    assert tab.workspace.terms.now_min == 485


def test_a_plan_is_not_published_as_if_it_were_later_than_it_is(office_with):
    office = office_with()
    tab = Tab.on(office, "adjust")
    tab.app.session_state["adjust-tool"] = "Record"
    tab.workspace.do(recording.set_present_time, 490)
    tab.workspace.do(late_changes.cancel_orders, ["c"])
    tab.run()
    office.now -= 86400
    tab.press("Publish")
    assert "has not begun" in tab.words and "clear The time is now" in tab.words
    office.it_is("08:05")
    tab.press("Publish")
    assert "as if it were 08:10, but it is only 08:05" in tab.words and office.live.day.version == 1
    tab.run(tab.app.toggle(key="follow-clock").set_value(True))
    tab.press("Publish")
    assert (office.live.day.version, office.live.now_min) == (2, 485)

    office.tap("08:20 red done a")  # from a phone whose clock is ahead
    tab.workspace.do(late_changes.cancel_orders, ["e"])
    tab.run()
    tab.press("Publish")
    assert office.live.day.version == 3


def test_a_later_time_that_a_command_has_published_can_be_cleared(office_with):
    office = office_with()
    office.planner.do(recording.set_present_time, 450)
    office.publish()
    tab = Tab.on(office)
    assert "Clear the present time" in tab.words and tab.workspace.terms.now_min == 0
    tab.press("Publish")
    assert office.live.now_min == 420 and "Clear the present time" not in tab.words


def test_a_tab_on_adjust_takes_up_what_another_has_published_and_records_on_it(office_with):
    office = office_with()
    office.it_is("08:21")
    tab = Tab.on(office, "adjust")
    tab.app.session_state["adjust-tool"] = "Record"

    def another_tab_cancels(order):
        other = Workspace()
        open_day(other, office.id)
        follow_the_day(other)
        other.do(late_changes.cancel_orders, [order])
        publish_shown_plan(other)

    another_tab_cancels("c")
    tab.run()
    assert "This plan is published" in tab.words and spelt(tab.workspace.plan)["red"] == "ab"
    another_tab_cancels("e")
    tab.press("Done")
    assert office.live.records and "This plan is published" in tab.words and len(DayStore().entries()) == 1

    another_tab_cancels("d")
    tab.workspace.do(recording.record, Event(501, "red", EventKind.STOPPED))
    save_if_changed(tab.workspace)
    assert len(DayStore().entries()) == 2 and office.live.records[-1].kind is EventKind.STOPPED


def test_a_published_sample_takes_up_its_date(office_with, monkeypatch):
    workspace = Workspace()
    open_day(workspace, office_with().id)
    monkeypatch.setattr(old_day, "sample_behind", lambda tables: tables)
    monkeypatch.setattr(old_day, "usual_date", lambda _, taken: taken)
    assert old_day.next_date(workspace) is None
    follow_the_day(workspace)
    assert old_day.next_date(workspace) == workspace.work.date


def test_the_orders_page_says_that_drivers_do_not_get_its_changes(office_with):
    tab = Tab.on(office_with(), "orders")
    assert "Drivers get changes only when you publish" in tab.words


def test_a_tap_does_not_change_the_stop_that_a_note_is_being_typed_for(office_with):
    office = office_with()
    office.tap("08:00 red left")
    office.it_is("08:20")
    tab = Tab.on(office, "adjust")
    office.tap("08:20 red done a")
    tab.run(tab.app.text_input(key="record-note").set_value("Left at the gate"))
    assert tab.app.selectbox(key="record-stop").value == "a" and "Done" not in tab.buttons


def test_a_cancelled_order_is_a_draft_on_today_too(office_with):
    office = office_with()
    tab = Tab.on(office)
    tab.workspace.do(late_changes.cancel_orders, ["b"])
    tab.run()
    assert "You have a draft" in tab.words and "Loses order b (cancelled)" in tab.words
    tab.press("Publish")
    assert spelt(office.live.plan)["red"] == "ac" and "You have a draft" not in tab.words


def test_another_days_orders_leave_the_running_day_as_it_is_published(office_with):
    office = office_with()
    office.tap("08:00 red left")
    office.it_is("08:05")
    tab = Tab.on(office, "orders")
    uploaded = tab.workspace.tables.with_value("orders", "service_min", "7")
    tab.workspace.change_tables(uploaded, late_changes.TOOK_A_FILE)
    office.tap("08:05 blue left")
    tab.run()
    tab.press("These are another day's orders")
    assert tab.workspace.tables.order_table == uploaded.order_table
    assert "This plan is published" in Tab.on(office, "adjust").words


@pytest.mark.parametrize("then", [(), ("orders", "service_min", "8"), ("vehicles", "fixed_cost", "5")])
def test_another_days_orders_leave_the_running_day_its_draft_and_its_records(office_with, then):
    office = office_with()
    office.tap("08:00 red left")
    office.it_is("08:05")
    tab = Tab.on(office, "orders")
    tab.workspace.do(late_changes.cancel_orders, ["c"])
    drafted = tab.workspace.tables
    tab.workspace.change_tables(drafted.with_value("orders", "service_min", "7"), late_changes.TOOK_A_FILE)
    tab.workspace.do(recording.record, Event(485, "blue", EventKind.LEFT))
    if then:
        tab.workspace.take_upload(tab.workspace.tables.with_value(*then))
    office.tap("08:05 red done a")
    tab.run()
    tab.press("These are another day's orders")

    again = Tab.on(office, "adjust")
    assert again.workspace.tables == drafted and "Loses order c (cancelled)" in again.words
    said = {(event.vehicle, event.kind.value) for event in standing_events(again.workspace.terms.events).values()}
    assert said == {("red", "left"), ("blue", "left"), ("red", "done")}
