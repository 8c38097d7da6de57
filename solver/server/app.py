"""The app: its routes, and what surrounds them."""

from collections.abc import Mapping

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import Request
from starlette.responses import Response

from solver.server import reports
from solver.server.guard import Guard
from solver.server.headers import with_safe_headers
from solver.server.pages import routes as pages
from solver.server.refusals import Refusal, unknown_link
from solver.server.workers import Worker
from solver.store.published import LinkKind, PublishedStore


def make_app(store: PublishedStore, workers: Mapping[LinkKind, Worker] | None = None) -> Starlette:
    """With no workers, pages are worked out in threads."""
    app = Starlette(
        routes=[*reports.ROUTES, *pages.ROUTES],
        middleware=[Middleware(with_safe_headers), Middleware(GZipMiddleware, compresslevel=5)],
        exception_handlers={HTTPException: _no_such_route},
    )
    app.router.redirect_slashes = False  # a redirect would repeat the token, under a name that the sender chose
    app.state.guard = Guard(store, workers or {})
    return app


async def _no_such_route(_: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    if error.status_code != 405:
        return unknown_link().as_json()
    response = Refusal("wrong_method", "This address does not take that method.").as_json()
    response.headers.update(error.headers or {})
    return response
