import re

from playwright.sync_api import expect

from tests.browser.works import article_work

_DOUBLE_CLICK_MS = 350  # Plotly takes presses that are closer than 300 ms for a double click, wherever they are
_PLOT = "document.querySelector('.st-key-front .js-plotly-plot')"
_RANGES = f"JSON.stringify(['xaxis', 'yaxis'].map(axis => {_PLOT}?._fullLayout?.[axis].range))"
_IN_VIEW = f"""() => {{
    const {{ _fullLayout: {{ xaxis, yaxis }}, data: [{{ x, y }}] }} = {_PLOT}
    const within = (value, {{ range }}) => range[0] < value && value < range[1]
    return [...x.keys()].filter(place => within(x[place], xaxis) && within(y[place], yaxis))
}}"""
_RINGED = f"place => {_PLOT}?._fullData?.find(each => each.name === 'Chosen').customdata[0][0] === place"


def test_the_zoom_stays_and_every_click_counts(open_work):
    dashboard = open_work(article_work())
    page, area = dashboard.page, dashboard.keyed("front").locator(".nsewdrag")

    def is_chosen(place):
        page.wait_for_function(_RINGED, arg=place)
        expect(dashboard.keyed("plan-number")).to_contain_text(re.compile(rf"Plan {place + 1}(?!\d)"))
        dashboard.settle()

    expect(area).to_be_visible()
    dashboard.map()
    everything, box = page.evaluate(_IN_VIEW), area.bounding_box()
    page.mouse.move(box["x"] + 2, box["y"] + 2)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.5 * box["width"], box["y"] + 0.8 * box["height"], steps=5)
    page.wait_for_timeout(_DOUBLE_CLICK_MS)
    page.mouse.up()
    page.wait_for_function(f"{_PLOT}.layout.xaxis.autorange === false")
    zoomed, near = page.evaluate(_RANGES), page.evaluate(_IN_VIEW)
    assert 1 < len(near) < len(everything)

    def keeps_zoom():
        page.wait_for_function(f"zoomed => {_RANGES} === zoomed", arg=zoomed)

    for place in (near[-1], near[0], near[-1], near[0]):
        dashboard.click_point(place)
        is_chosen(place)
        keeps_zoom()
    dashboard.press("Quickest")
    is_chosen(everything[-1])
    keeps_zoom()
    dashboard.click_point(near[0])
    is_chosen(near[0])
    keeps_zoom()

    area.dblclick(position={"x": box["width"] - 40, "y": 50})
    page.wait_for_function(f"{_PLOT}.layout.xaxis.autorange")
    page.wait_for_timeout(_DOUBLE_CLICK_MS)
    dashboard.settle().click_point(everything[-1])
    is_chosen(everything[-1])
    assert page.evaluate(_IN_VIEW) == everything
