"""A morning on which much goes wrong, from the first phone call to the drivers' new sheets."""

import re

from playwright.sync_api import expect

from solver.model import Order
from solver.store.database import DayStore
from solver.store.stored_form import stored
from tests.browser.contrast import contrast_faults
from tests.browser.editor import Editor
from tests.browser.server import Server
from tests.browser.works import work_of
from tests.days import problem_of, van
from tests.dispatch.plans import plan_of

PLACES = {"a": (10, 0), "b": (20, 0), "c": (30, 0), "d": (0, 30), "e": (0, 60), "f": (0, 70)}
_SHEETS = """sheets => sheets.map(sheet => [
    sheet.querySelector('h1').textContent,
    [...sheet.querySelectorAll('tr.stop')].map(row => row.querySelector('.who').textContent),
])"""


def planned_day():
    """Red leaves at 08:00 and is due at a at 08:10. Blue is between d and e from 08:35 to 09:05."""
    orders = [Order(name, place, 2, 5) for name, place in PLACES.items()]
    problem = problem_of(orders, [van(name, shift_start=480) for name in ("red", "blue", "spare")])
    return work_of(problem, plan_of(problem, red="abc", blue="def"))


def test_the_sheets_agree_with_the_page_after_a_bad_morning_and_a_restart(new_browser, tmp_path):
    server = Server(tmp_path)
    day = DayStore(server.data_folder).add("Monday", stored(planned_day()))
    with server:
        dashboard = new_browser(f"adjust?day={day.id}", on=server)
        page, editor, tools = dashboard.page, Editor(dashboard), dashboard.keyed("adjust-tools")

        def says(words):
            expect(dashboard.keyed("heading")).to_contain_text(words)
            dashboard.settle()

        def it_is(time):
            page.get_by_role("textbox", name="The time is now").fill(time)
            page.keyboard.press("Enter")
            says(f"Set the present time to {time}")

        dashboard.press("Record")
        it_is("08:35")

        # Red is only now at its first stop, which the plan has as done.
        editor.mouse.click(*editor.on_timeline("a"))
        expect(editor.block("a")).to_contain_class("chosen")
        expect(tools.get_by_role("combobox", name="Stop")).to_have_value("Order a")
        dashboard.settle().press("At this stop")
        says("red arrived at order a at 08:35")
        expect(dashboard.keyed("driver-changes")).to_contain_text("25 min later")

        # A time that is typed counts, with no other click.
        page.get_by_role("textbox", name="The time is now").fill("08:40")
        dashboard.press("Done")
        says("red finished order a at 08:40")

        it_is("08:55")
        dashboard.choose_from("Failed", "Nobody there")
        says("red failed at order b at 08:55")

        editor.name("blue").click()
        expect(tools).to_contain_text("it is due at order e")
        dashboard.settle().choose_from("Broken down", "Collect its goods where it stands")
        says("blue broke down at 08:55")
        expect(dashboard.keyed("stale")).to_contain_text("2 orders with no place: e, f")
        assert contrast_faults(dashboard.settle().page) == []

        editor.drag(editor.on_timeline("a"), editor.on_timeline("c"))
        expect(editor.card).to_contain_text("It is over or under way")
        editor.drop()

        dashboard.press("Late changes")
        dashboard.add_order((5, 5), "urgent", load=1)
        dashboard.press("Plan the rest")
        expect(dashboard.keyed("heading")).to_contain_text("Searched", timeout=dashboard.compile_ms)
        expect(page.locator(".day-status")).to_contain_text("All changes saved")
        expect(editor.block("urgent")).to_be_visible()
        routes, news = editor.routes(), dashboard.settle().keyed("driver-changes").inner_text()

        page.goto("about:blank")
        server.kill()
        server.start()
        editor = Editor(dashboard.open("adjust"))
        assert editor.routes() == routes
        assert dashboard.keyed("driver-changes").inner_text() == news
        expect(editor.block("b")).to_contain_class("failed")
        expect(editor.name("blue")).to_contain_text("stopped")
        expect(dashboard.keyed("totals")).to_contain_text(re.compile(r"Unserved0.*Done2 1 failed4 to do"))
        sheets = dashboard.go("Choose a plan").download("Driver sheets", tmp_path / "sheets.html")
        page.goto(sheets.as_uri())

    on_sheets = {
        title.removeprefix("Vehicle "): [re.sub("^(Collect order|Order) ", "", stop) for stop in stops]
        for title, stops in page.locator("section.sheet").evaluate_all(_SHEETS)
    }
    assert on_sheets == routes
    every_stop = [stop for stops in on_sheets.values() for stop in stops]
    assert sorted(every_stop) == sorted([*PLACES, "e from blue", "f from blue", "urgent"])
    assert on_sheets["red"][:2] == ["a", "b"]
    assert on_sheets["blue"] == ["d"]
    expect(page.locator("tr.failed")).to_contain_text(re.compile("Order b.*Failed 08:55: Nobody there", re.DOTALL))
    expect(page.locator("section.sheet", has_text="This vehicle has broken down")).to_contain_text("Vehicle blue")
