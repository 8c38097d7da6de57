"""A timed refresh that crosses a click neither loses it nor undoes it."""

import re

from playwright.sync_api import expect

from solver.store.database import DayStore
from solver.store.stored_form import reopened
from tests.browser.works import article_work

# The page's timers all fire just after each click has been sent, while the server is still drawing its answer.
TIMERS_FOLLOW_CLICKS = """const timers = new Map(), set = setInterval, clear = clearInterval
setInterval = (then, ms) => { const id = set(then, ms); if (ms >= 1000) timers.set(id, then); return id }
clearInterval = (id) => { timers.delete(id); clear(id) }
const send = WebSocket.prototype.send
let due
addEventListener("mouseup", () => (due = [...timers.values()]), true)
WebSocket.prototype.send = function (message) {
    send.call(this, message)
    for (const then of due?.splice(0) ?? []) setTimeout(then, 20)
}"""


def test_the_plan_that_was_clicked_is_shown_and_saved(open_work, server):
    dashboard = open_work(article_work())
    day = re.search(r"day=(\w+)", dashboard.page.url)[1]
    dashboard.page.add_init_script(TIMERS_FOLLOW_CLICKS)
    dashboard.page.reload()
    dashboard.map()
    for place in (10, 0, 10):  # the third click is on the same figure as the first
        dashboard.settle().click_point(place)
        expect(dashboard.keyed("plan-number")).to_contain_text(re.compile(rf"Plan {place + 1}(?!\d)"))
        dashboard.settle().page.wait_for_timeout(500)  # for the timer's own run, which shows nothing
        assert reopened(DayStore(server.data_folder).read(day)[1]).work.chosen == place
