"""Driver sheets: one HTML file that prints a vehicle a page and folds into cards on a phone."""

import hashlib
import re
from urllib.parse import quote

from solver.exports import route_picture
from solver.exports.handout import Handout, trips_of
from solver.exports.html_pages import html_page
from solver.exports.maps.data import window_text
from solver.exports.maps.palette import vehicle_colours
from solver.exports.page_fit import print_style
from solver.model import Point, Schedule

_PHONE_NUMBER = re.compile(r"\(?\+?[0-9(][0-9 ().\-/]{3,}[0-9]")
_MOST_DIGITS = 15  # of one number (E.164); a longer run is two numbers


def build(handout: Handout) -> bytes:
    colours = vehicle_colours(handout.day)
    return html_page(
        "driver_sheets.html",
        handout=handout,
        sheets=[_sheet(handout, schedule, colours[schedule.vehicle.id]) for schedule in handout.plan.schedules],
        frame=route_picture,
        directions=lambda place, address="": directions(place if handout.day.geographic else None, address),
        dialled=dialled,
    )


def _sheet(handout: Handout, schedule: Schedule, colour: str) -> dict[str, object]:
    day, trips, line = handout.day, trips_of(schedule), handout.line(schedule)
    orders = [call.order for trip in trips for call in trip.calls]
    places = [order.place for order in orders]
    return {
        "schedule": schedule,
        "vehicle": schedule.vehicle,
        "trips": trips,
        "colour": colour,
        "picture": route_picture.route_picture(line.points, day.depot, places, day.geographic),
        "picture_note": line.note,
        "has_windows": any(map(window_text, orders)),
        "spacing": print_style(schedule),
        # Ticks are remembered under this key, so those of another route or day never show here.
        "key": hashlib.sha256(repr((handout.title, schedule.route, places)).encode()).hexdigest()[:16],
    }


def directions(place: Point | None, address: str) -> dict[str, str]:
    """Links that open a navigation app, by the app's name. A planar day has only its addresses to go by."""
    if place is None and not address:
        return {}
    target = f"{place[0]:.6f},{place[1]:.6f}" if place else quote(address, safe="")
    return {
        "Google Maps": f"https://www.google.com/maps/dir/?api=1&destination={target}&travelmode=driving",
        "Apple Maps": f"https://maps.apple.com/?daddr={target}&dirflg=d",
        "Waze": f"https://waze.com/ul?{'ll' if place else 'q'}={target}&navigate=yes",
    }


def dialled(phone: str) -> str:
    """The first number in a phone cell, as a phone dials it; blank if there is no clear one."""
    found = _PHONE_NUMBER.search(phone.split(" / ")[0])
    if not found:
        return ""
    number = found[0].replace("(0)", "") if "+" in found[0] else found[0]
    number = re.sub(r"[^+0-9]", "", number)
    return number if len(number.lstrip("+")) <= _MOST_DIGITS else ""
