"""Arabic and Hebrew names leave the figures beside them where they belong, by the places of the drawn letters."""

from playwright.sync_api import expect

from solver.exports import EXPORTS, Handout
from solver.model import Order, Route, price_plan
from tests.browser.works import work_of
from tests.days import problem_of, van

VAN, BAKERY, PIANO, SHOP, DAY = "משאית", "مخبز النور", "פסנתר", "חנות", "יום שני"
ORDERS = [
    Order("17", (10, 0), 2, 5, 480, 540, name=BAKERY, address="הרצל 12, חיפה", notes="اتصل أولا"),
    Order(SHOP, (20, 5), 9, 5, name="24 Hours"),
    Order(PIANO, (5, 5), 99),
]
PROBLEM = problem_of(ORDERS, [van(VAN, shift_start=480)])
PLAN = price_plan(PROBLEM, [Route(VAN, (("17", SHOP),))])

# The left edge of each piece of text, where it first stands after the piece before.
_EDGES = """(element, pieces) => {
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT), letters = []
    for (let node; (node = walker.nextNode()); ) letters.push(...node.data.split('').map((_, at) => [node, at]))
    let from = 0
    return pieces.map(piece => {
        const start = element.textContent.indexOf(piece, from), range = document.createRange()
        from = start + piece.length
        range.setStart(...letters[start])
        range.setEnd(letters[from - 1][0], letters[from - 1][1] + 1)
        return range.getBoundingClientRect().left
    })
}"""
# A tip is drawn by the style sheet, where its letters cannot be measured, so it is copied into the page.
_COPY_TIP = """block => block.parentNode.append(
    Object.assign(document.createElement('pre'), { className: 'tip', textContent: block.dataset.tip }))"""


def assert_left_to_right(locator, *pieces):
    for piece in pieces:
        expect(locator).to_contain_text(piece)
    edges = locator.evaluate(_EDGES, pieces)
    assert edges == sorted(edges), pieces


def test_pages_the_map_and_the_timeline(open_work):
    dashboard = open_work(work_of(PROBLEM, PLAN), name=f"{DAY}: 14 vans")
    assert_left_to_right(dashboard.page.locator(".day-status b"), DAY, "14")
    assert_left_to_right(dashboard.find("24 hours"), "Order", SHOP, "24", "Hours")
    dashboard.page.keyboard.press("Enter")
    assert_left_to_right(dashboard.map().locator(".found b"), "Order", SHOP, "24", "Hours")

    # Ids reach the scripts as they are.
    block = dashboard.settle().keyed("timeline").locator(f"[data-vehicle='{VAN}'] .found[data-order='{SHOP}']")
    block.evaluate(_COPY_TIP)
    assert_left_to_right(dashboard.page.locator("pre.tip"), SHOP, "24", "Hours")
    assert list(dashboard.drawn_routes()) == [VAN]

    dashboard.go("Adjust").click_order(SHOP, "adjust-map")
    tools = dashboard.keyed("adjust-tools")
    assert_left_to_right(tools.get_by_test_id("stCaptionContainer").first, VAN, "stop 2", "08:")
    dashboard.settle().press("Record")
    dashboard.settle().page.get_by_role("textbox", name="The time is now").fill("08:20")
    dashboard.page.keyboard.press("Enter")
    expect(dashboard.keyed("heading")).to_contain_text("08:20")
    dashboard.settle().press("Done")
    assert_left_to_right(dashboard.keyed("heading").get_by_test_id("stCaptionContainer"), VAN, SHOP, "08:20")


def test_sheets(chromium):
    page = chromium.new_page()
    page.set_content(EXPORTS["sheets"].build(Handout(PROBLEM, PLAN, f"{DAY} · 25 Dec")).decode())
    assert_left_to_right(page.locator(".day"), DAY, "25", "Dec")
    assert_left_to_right(page.locator(".who").first, BAKERY, "#", "17")
    # The address itself reads from the right: street, number, town.
    edges = page.locator(".address").evaluate(_EDGES, ["הרצל", "12", "חיפה"])
    assert edges == sorted(edges, reverse=True)
    page.close()
