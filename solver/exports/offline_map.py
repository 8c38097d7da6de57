"""The dashboard's map as one HTML file, with Leaflet inside it. It asks the network for nothing."""

from pathlib import Path

from solver.exports.handout import Handout
from solver.exports.html_pages import html_page
from solver.exports.maps import assets
from solver.exports.maps.data import plan_data, streets_data
from solver.exports.outcomes import done_stops, failed_stops

_LEAFLET_LICENCE = Path(assets.__file__).parent / "leaflet" / "LICENSE"


def build(handout: Handout) -> bytes:
    streets = streets_data(handout.travel, handout.day.places) if handout.day.geographic else []
    return html_page(
        "offline_map.html",
        handout=handout,
        plan=handout.plan,
        done=done_stops(handout.plan.schedules),
        failed=failed_stops(handout.plan.schedules),
        data=plan_data(handout.problem, handout.plan, units=handout.units) | {"streets": streets},
        script=assets.script(),
        stylesheet=assets.stylesheet(),
        licence=_LEAFLET_LICENCE.read_text(encoding="utf-8"),
    )
