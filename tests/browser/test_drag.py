import math
from itertools import pairwise

import pytest
from playwright.sync_api import expect

from solver.model import Route, price_plan
from tests.browser.editor import Editor
from tests.browser.works import article_work
from tests.days import article_problem


def plain_cost(routes):
    return price_plan(article_problem(), [Route(vehicle, (tuple(orders),)) for vehicle, orders in routes.items()]).cost


def halfway(first, second):
    return (first[0] + second[0]) / 2, (first[1] + second[1]) / 2


def test_stops_are_dragged_on_the_timeline_on_the_map_as_a_group_and_from_the_tray(open_work):
    dashboard = open_work(article_work(), "adjust")
    editor = Editor(dashboard)
    start = editor.routes()
    giver, taker = sorted(start, key=lambda vehicle: -len(start[vehicle]))[:2]
    order = start[giver][1]

    def drop_at_the_price_shown():
        before, shown = editor.routes(), editor.price().split(" · ")[0].replace("−", "-").replace(",", "")
        editor.drop()
        after = editor.routes()
        assert float(shown) == pytest.approx(plain_cost(after) - plain_cost(before), abs=0.0051)
        expect(dashboard.keyed("totals")).to_contain_text(f"{plain_cost(after):,.2f}")
        return after

    def undo():
        dashboard.press("Undo")
        expect(dashboard.keyed("totals")).to_contain_text(f"{plain_cost(start):,.2f}")
        dashboard.settle()
        assert editor.routes() == start

    # A stop chosen in one view lights up in the other.
    editor.mouse.click(*editor.on_map(order))
    expect(editor.block(order)).to_contain_class("chosen")
    expect(dashboard.keyed("order-actions")).to_be_visible()
    dashboard.settle()

    first, second = start[taker][:2]
    editor.mouse.click(*editor.on_timeline(first))
    assert editor.root.locator(".editor").evaluate("root => root.editor.map.data.selected") == first
    expect(dashboard.keyed("adjust-tools")).to_contain_text(f"{taker}, stop 1 of")
    dashboard.settle()

    editor.drag(editor.on_timeline(order), editor.on_timeline(first))
    editor.price()
    dashboard.page.keyboard.press("Escape")
    editor.drop()
    assert editor.routes() == start

    editor.drag(editor.on_timeline(order), halfway(editor.on_timeline(first), editor.on_timeline(second)))
    assert drop_at_the_price_shown()[taker][:3] == [first, order, second]
    undo()

    first, second = max(pairwise(start[taker]), key=lambda leg: math.dist(*map(editor.on_map, leg)))
    editor.drag(editor.on_map(order), halfway(editor.on_map(first), editor.on_map(second)))
    route = drop_at_the_price_shown()[taker]
    assert route[route.index(first) :][:3] == [first, order, second]
    undo()

    points = {each: editor.on_map(each) for orders in start.values() for each in orders}
    xs, ys = zip(*(points[each] for each in start[giver][:2]), strict=True)
    left, right, top, bottom = min(xs) - 9, max(xs) + 9, min(ys) - 9, max(ys) + 9
    inside = {each for each, (x, y) in points.items() if left < x < right and top < y < bottom}
    editor.root.get_by_role("button", name="Select several stops").click()
    editor.drag((left, top), (right, top), (right, bottom), (left, bottom))
    editor.mouse.up()
    expect(dashboard.keyed("adjust-tools")).to_contain_text(f"{len(inside)} stops selected")
    dashboard.settle()
    editor.drag(points[order], editor.on_timeline(start[taker][0]))
    assert set(drop_at_the_price_shown()[taker]) == inside | set(start[taker])
    undo()

    editor.drag(editor.on_timeline(order), editor.middle(editor.root.locator(".tray")))
    assert order not in drop_at_the_price_shown()[giver]
    editor.drag(editor.middle(editor.root.locator(".tray button")), editor.on_timeline(start[taker][0]))
    assert order in drop_at_the_price_shown()[taker]
