"""A button that leads to another page arrives there, however slow the line to the server is."""

from playwright.sync_api import expect

from tests.browser.works import article_work

# Holds back what the browser sends, in sequence.
SLOW_LINE = """() => {
    const send = WebSocket.prototype.send
    window.held = 0
    WebSocket.prototype.send = function (message) {
        const kept = message.slice()
        held++
        setTimeout(() => { send.call(this, kept); held-- }, 700)
    }
}"""


def test_a_search_that_ends_before_solve_is_drawn_leads_on_to_its_plans(open_work):
    # Its searches take two generations. The first loads the engine, so that the second ends at once.
    dashboard = open_work(article_work(), "adjust")
    dashboard.press("Search again")
    dashboard.wait_for_plans().go("Adjust")

    dashboard.page.evaluate(SLOW_LINE)
    dashboard.press("Search again")
    dashboard.wait_for_plans()


def test_a_second_click_does_not_lead_back(open_work):
    dashboard = open_work(article_work(), "solve")
    dashboard.page.evaluate(SLOW_LINE)
    dashboard.button("Choose a plan").evaluate("button => { button.click(); setTimeout(() => button.click(), 400) }")
    dashboard.wait_for_plans().page.wait_for_function("held === 0")
    # A round trip, so that the server has dealt with all that went before.
    dashboard.press("Sheets and downloads")
    expect(dashboard.page.get_by_role("dialog")).to_be_visible()
    expect(dashboard.page).to_have_title("Choose a plan · Fleetfront")
