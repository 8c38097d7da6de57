"""Maps on a page. folium makes the page of the map; the day reaches it as JSON, never through a template."""

import base64
import os
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import streamlit as st

from solver.analysis.risk import StopRisk
from solver.exports.maps import assets
from solver.exports.maps.data import MapData, Pin, pins_data, plan_data, streets_data
from solver.exports.maps.palette import VEHICLE_COLOURS
from solver.model import Plan, Point, Problem
from solver.travel.source import TravelChoice
from ui.shared.risk import stop_risk_text
from ui.shared.units import shown_units

__all__ = ["MapClick", "Pin", "mount_map", "places_map", "plan_map"]

OSM_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_FRAME_SCRIPT = (Path(__file__).parents[1] / "static" / "map_frame.js").read_text(encoding="utf-8")
_FRAME_STYLE = """iframe {
    position: absolute; box-sizing: border-box; width: 100%; height: 100%;
    border: 1px solid var(--st-border-color); border-radius: var(--st-base-radius);
}"""


class MapClick(NamedTuple):
    place: Point
    order: str = ""  # the stop's or the pin's id; blank on the bare map


OnClick = Callable[[MapClick], None]


def plan_map(
    problem: Problem,
    plan: Plan,
    key: str = "plan-map",
    travel: TravelChoice | None = None,
    vehicles: Collection[str] = (),
    found: str = "",
    height: int | None = 460,
    on_click: OnClick | None = None,
    risks: Mapping[str, StopRisk] | None = None,
    legend: bool = True,
) -> None:
    """`travel` brings the street background, `vehicles` filters the routes, and the `found` order is pointed out.

    With no `height`, the page's style sheet sets it.
    """
    data = plan_map_data(problem, plan, travel, vehicles, found, risks)
    mount_map(data | {"legend": legend and data["legend"], "found": found}, key, height, on_click)


def plan_map_data(
    problem: Problem,
    plan: Plan,
    travel: TravelChoice | None,
    vehicles: Collection[str] = (),
    selected: str = "",
    risks: Mapping[str, StopRisk] | None = None,
) -> MapData:
    streets = streets_data(travel, problem.day.places) if problem.day.geographic else []
    data = plan_data(problem, plan, vehicles, shown_units())
    data["risk"] = {
        order: {"fragile": risk.fragile, "detail": stop_risk_text(risk)} for order, risk in (risks or {}).items()
    }
    return data | {"streets": streets, "selected": selected, "legend": len(data["routes"]) <= len(VEHICLE_COLOURS)}


def places_map(
    pins: Sequence[Pin],
    depot: Point | None,
    geographic: bool,
    key: str = "places-map",
    travel: TravelChoice | None = None,
    selected: str = "",
    centre: Point | None = None,
    height: int = 460,
    on_click: OnClick | None = None,
    depots: Sequence[Pin] = (),
) -> None:
    """The view moves to `centre` whenever that changes. A map that takes clicks holds still as its pins move.

    `depots` are those besides the first.
    """
    places = [*([depot] if depot else []), *(pin.place for pin in (*pins, *depots))]
    streets = streets_data(travel, places) if geographic else []
    view = {"streets": streets, "selected": selected, "centre": centre, "keepView": on_click is not None}
    mount_map(pins_data(pins, depot, geographic, depots) | view, key, height, on_click)


def mount_map(data: MapData, key: str, height: int | None = None, on_click: OnClick | None = None) -> None:
    def clicked() -> None:
        if on_click and (click := st.session_state[key].get("click")):
            first, second = click["place"]
            on_click(MapClick((round(float(first), 6), round(float(second), 6)), str(click["order"])))

    frame = st.components.v2.component(
        "day_map", html='<iframe title="Map"></iframe>', css=_FRAME_STYLE, js=_FRAME_SCRIPT
    )
    page = map_page(data["geographic"])
    content = {"page": page, "map": data | {"clickable": on_click is not None}}
    frame(key=key, data=content, height=height or "stretch", on_click_change=clicked)


def map_page(geographic: bool) -> str:
    """The page that a frame holds. It draws what `dayMap.show` is given, and calls `frameElement.reportClick`."""
    return _folium_page(geographic, os.environ.get("FLEETFRONT_TILES", OSM_TILES))


@cache
def _folium_page(geographic: bool, tiles: str) -> str:
    import folium

    drawing = folium.Map([0, 0], tiles=None, crs="EPSG3857" if geographic else "Simple")
    drawing.default_js = [("leaflet", _data_url("text/javascript", assets.script()))]
    drawing.default_css = [("leaflet_css", _data_url("text/css", assets.stylesheet()))]
    if geographic and tiles.startswith(("http://", "https://")):
        credit = '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors'
        # OpenStreetMap refuses tiles without a Referer, which a proxy's Referrer-Policy header would remove.
        folium.TileLayer(tiles, attr=credit, max_zoom=19, referrer_policy="strict-origin").add_to(drawing)
    start = folium.MacroElement()
    start._template = folium.template.Template(
        "{% macro script(this, kwargs) %}"
        "var dayMap = drawDayMap({{ this._parent.get_name() }}, {onClick: (click) => frameElement.reportClick(click)});"
        "{% endmacro %}"
    )
    return drawing.add_child(start).get_root().render()


def _data_url(kind: str, text: str) -> str:
    return f"data:{kind};charset=utf-8;base64,{base64.b64encode(text.encode()).decode()}"
