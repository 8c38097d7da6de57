"""The routes on which drivers report."""

from starlette.responses import JSONResponse, Response

from solver.planner.live.taps import take_tap
from solver.server import limits
from solver.server.guard import GuardedRoute, Visit


async def _tap(visit: Visit) -> Response:
    body = await limits.body_of(visit.request, limits.TEXT_BODY)
    record = await visit.lanes.taps.run(take_tap, visit.store, visit.day, visit.link.subject, body)
    return JSONResponse({"id": record.id, "version": visit.day.version})


ROUTES = [GuardedRoute("vehicle", "/events", _tap, method="POST", rate=limits.TAPS)]
