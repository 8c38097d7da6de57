"""The routes on which drivers report."""

from typing import get_args

from starlette.responses import JSONResponse, Response

from solver.planner.live.proofs import PICTURES, take_proof
from solver.planner.live.taps import take_tap
from solver.server import limits
from solver.server.guard import GuardedRoute, Visit, guard_of
from solver.server.refusals import Refusal
from solver.store.published import ProofKind


async def _tap(visit: Visit) -> Response:
    guard = guard_of(visit.request)
    body = await guard.body(visit, limits.TEXT_BODY)
    record = await guard.taps.run(take_tap, visit.store, visit.day, visit.link.subject, body)
    return JSONResponse({"id": record.id, "version": visit.day.version})


async def _proof(visit: Visit) -> Response:
    tap, kind = visit.request.path_params["tap"], visit.request.path_params["kind"]
    if kind not in get_args(ProofKind):
        raise Refusal("bad_request", f"A proof is one of {', '.join(get_args(ProofKind))}.")
    guard = guard_of(visit.request)
    body = await guard.body(visit, limits.PICTURE_BODY if kind in PICTURES else limits.TEXT_BODY)
    await guard.proofs.run(take_proof, visit.store, visit.day, visit.link.subject, tap, kind, body)
    return JSONResponse({"id": tap, "kind": kind})


ROUTES = [
    GuardedRoute("vehicle", "/events", _tap, method="POST", rate=limits.TAPS),
    GuardedRoute("vehicle", "/proofs/{tap}/{kind}", _proof, method="POST", rate=limits.PROOFS),
]
