"""Text and controls can be seen against their background, on every page and in its menus and dialogs."""

import pytest
from playwright.sync_api import expect

from solver.exports import EXPORTS
from solver.exports.maps.palette import VEHICLE_COLOURS, ink_on
from tests.browser.contrast import contrast_faults
from tests.browser.dashboard import SETTLED
from tests.browser.works import article_work, troubled_work
from tests.files.busy_day import busy_handout
from tests.files.regional_day import regional_work
from ui.shared.navigation import PAGES

_MENUS = "[data-testid=stPopoverButton], [data-testid=stMenuButton] button"
_OPEN_MENU = "[data-testid=stPopoverBody], [role=menu]"


class Tour:
    """Gathers the faults of all that it is shown, so that one run names them all."""

    def __init__(self, dashboard):
        self.dashboard, self.page, self.faults, self.menus_seen = dashboard, dashboard.page, {}, set()

    def look(self):
        self.dashboard.settle()
        for fault in contrast_faults(self.page, when=SETTLED):  # a run that begins just now fades the tabs
            self.faults.setdefault(fault, self.page.title())

    def look_with_menus(self):
        self.look()
        for menu in self.page.locator(_MENUS).filter(visible=True).all():
            if (name := menu.inner_text()) not in self.menus_seen and menu.is_enabled():
                self.menus_seen.add(name)
                self.look_into(menu, _OPEN_MENU)

    def look_into(self, opener, what="[role=dialog]"):
        opener.first.click()
        opened = self.page.locator(what).filter(visible=True)
        expect(opened.first).to_be_visible()
        self.look()
        self.page.keyboard.press("Escape")
        expect(opened).to_have_count(0)
        self.dashboard.settle()

    def look_after(self, control, shows):
        control.click()
        expect(self.dashboard.text(shows)).to_be_visible()
        self.look_with_menus()


def test_every_page_with_its_menus_and_dialogs(open_work):
    dashboard = open_work(article_work(), "")
    page, button, tour = dashboard.page, dashboard.button, Tour(dashboard)

    def tab(name):
        return page.get_by_role("tab", name=name, exact=True)

    def orders():
        tour.look_into(page.get_by_test_id("stDateInput").get_by_role("button"), "[data-testid=stDateInputCalendar]")
        tour.look_into(button("Upload orders"))

    def solve():
        tour.look_after(dashboard.text("More settings"), "Time is measured as")

    def plan():
        dashboard.map()
        expect(dashboard.find("1").first).to_be_visible()
        tour.look()
        tour.look_into(dashboard.keyed("vehicle-filter").get_by_role("combobox"), "[role=listbox]")
        tour.look_into(button("Sheets and downloads"))
        tour.look_after(tab("What if: my own routes"), "can come back in this way")
        tour.look_after(tab("Explain"), "Compare")

    def adjust():
        dashboard.click_order("1", "adjust-map")
        tour.look_into(button("Elsewhere…"))
        tour.look_into(button("Why here?"))
        tour.look_after(button("Late changes"), "Cancel orders")
        tour.look_into(button("Add an order"))
        tour.look_after(button("Record"), "Broken down")

    def today():
        button("Play this day").click()
        expect(dashboard.text("Made-up reports")).to_be_visible()
        tour.look()
        button("Stop").click()
        button("Publish").click()
        for name, shows in (("Drivers", "Not opened yet"), ("Customers", "Links as CSV"), ("Settings", "Your firm")):
            tab(name).click()
            expect(dashboard.text(shows)).to_be_visible()
            tour.look()
        dashboard.close_dialog()
        tour.look_into(button("Close the day"))

    def days():
        tour.look_into(button("Rename"))
        tour.look_into(button("Import a day file"))

    more = {each.__name__: each for each in (orders, solve, plan, adjust, today, days)}
    for name, (_, title, _) in PAGES.items():
        dashboard.go(title)
        tour.look_with_menus()
        if name in more:
            more[name]()
    assert any("Currency and miles" in name for name in tour.menus_seen)
    assert tour.faults == {}


@pytest.mark.parametrize("work", [troubled_work, regional_work])
def test_warnings_and_a_day_that_has_begun(open_work, work):
    dashboard = open_work(work())
    dashboard.map()
    assert contrast_faults(dashboard.settle().page) == []


@pytest.fixture
def page(chromium):
    with chromium.new_page() as blank:
        yield blank


@pytest.mark.parametrize("name", [name for name, export in EXPORTS.items() if export.file_name.endswith(".html")])
def test_exported_pages(page, name):
    page.set_content(EXPORTS[name].build(busy_handout()).decode())
    assert contrast_faults(page) == []


def test_the_numbers_on_the_maps_stops(page):
    page.set_content("".join(f'<p style="color:{ink_on(c)};background:{c}">{c}</p>' for c in VEHICLE_COLOURS))
    assert contrast_faults(page) == []


@pytest.mark.parametrize(
    ("html", "faults"),
    [
        ('<p style="color:#767676">4.54</p>', 0),
        ('<p style="color:#777">4.48</p>', 1),
        ('<p style="color:#777;font-size:24px">large</p>', 0),
        ('<div style="background:#12213a"><p style="color:#172233">Show miles</p></div>', 1),
        ('<div style="opacity:0.4"><p>faded</p></div>', 1),
        ('<svg><text y="20" fill="#ccc">on a chart</text></svg>', 1),
        ('<iframe srcdoc="<p style=color:#ccc>on a map</p>"></iframe>', 1),
        ('<input style="border:1px solid #ddd">', 1),
        ('<style>::placeholder{color:#ccc}</style><input style="border:1px solid #555" placeholder="hint">', 1),
        ('<label><input type="checkbox" hidden><div style="height:9px;background:#ddd"></div></label>', 1),
        ('<button style="background:white"><svg><circle r="9" fill="#ddd"/></svg></button>', 1),
        ('<button disabled style="color:#ddd">off</button>', 0),
    ],
)
def test_the_check_fails_where_it_should(page, html, faults):
    page.set_content(f"<p>Plain</p>{html}")
    assert len(contrast_faults(page)) == faults
