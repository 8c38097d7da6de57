"""The pages' routes. Each one that shows anything of a day is a `GuardedRoute`.

The planner is imported by the first request that needs it, so that the server starts, and takes taps, at once.
"""

import time
from pathlib import PurePath

import msgspec
from babel import Locale
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import BaseRoute, Route

from solver.server.guard import GuardedRoute, Visit
from solver.server.pages.files import MEDIA_TYPES, files
from solver.server.pages.translations import chosen_locale
from solver.server.refusals import Refusal, unknown_link

_FOR_GOOD = {"Cache-Control": "public, max-age=31536000, immutable"}


def _driver_page(visit: Visit) -> Response:
    """With no service worker, the browser's cache is all that can open it with no signal."""
    seconds = max(0, round(visit.day.expires_at - time.time()))
    return HTMLResponse(files().by_name["driver.html"], headers={"Cache-Control": f"private, max-age={seconds}"})


def _driver_refused(_: Request, refusal: Refusal) -> Response:
    """The page says why, in the driver's language, and shows what is not sent."""
    return HTMLResponse(files().by_name["driver.html"], refusal.status, refusal.headers)


def _route(visit: Visit) -> Response:
    from solver.planner.live.driver_view import driver_view

    view = driver_view(visit.store, visit.day, visit.link.subject)
    seen = visit.request.query_params.get("seen", "")  # the publication that the driver has confirmed
    confirmed = int(seen) if seen.isdecimal() and len(seen) < 10 else 0
    visit.note_seen(max(visit.link.seen_version, min(confirmed, visit.day.version)))
    return Response(msgspec.json.encode(view), media_type="application/json")


def _customer_page(visit: Visit) -> Response:
    from solver.planner.live.customer_view import customer_view
    from solver.server.pages.customer_page import customer_page
    from solver.server.recent import recent_live_day

    store, day = visit.store, visit.day
    view = customer_view(store, day, visit.link.subject, lambda: recent_live_day(store, day), time.time())
    return HTMLResponse(customer_page(view, _locale(visit.request)))


def _customer_refused(request: Request, refusal: Refusal) -> Response:
    from solver.server.pages.customer_page import refusal_page

    return HTMLResponse(refusal_page(refusal.code, _locale(request)), refusal.status, refusal.headers)


def _locale(request: Request) -> Locale:
    return chosen_locale(request.headers.get("accept-language", ""), request.query_params.get("lang", ""))


async def _file(request: Request) -> Response:
    """A page that a phone has kept from before an update gets today's file."""
    name = request.path_params["name"]
    if name not in files().by_name:
        return unknown_link().as_json()
    headers = _FOR_GOOD if request.path_params["version"] == files().version else {}
    return Response(files().by_name[name], headers=headers, media_type=MEDIA_TYPES[PurePath(name).suffix])


async def _worker(_: Request) -> Response:
    return Response(files().worker, media_type=MEDIA_TYPES[".js"])


ROUTES: list[BaseRoute] = [
    Route("/static/{version}/{name}", _file),
    Route("/d/worker.js", _worker),  # a service worker serves only the folder that it lies in
    GuardedRoute("vehicle", "", _driver_page, refused=_driver_refused),
    GuardedRoute("vehicle", "/route", _route),
    GuardedRoute("order", "", _customer_page, refused=_customer_refused),
]
