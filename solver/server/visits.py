"""What a route's handler is given, and how whatever it raises becomes an answer."""

import logging
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from starlette.requests import Request
from starlette.responses import Response
from starlette.types import Scope

from solver.model import InputError
from solver.planner.live.taps import Refused
from solver.server.refusals import Refusal, unavailable
from solver.store.published import Link, PublishedDay, PublishedStore

_SEEN_EVERY_S = 60
_PLAIN_DATA = ("type", "method", "path", "headers", "query_string", "path_params")  # of a request
_log = logging.getLogger(__name__)
RefusalPage = Callable[[Request, Refusal], Response]


class Visit(NamedTuple):
    """A request with a good token. It can be pickled, without its body."""

    request: Request
    store: PublishedStore
    link: Link
    day: PublishedDay

    def note_seen(self, version: int) -> None:
        """Only for what the page's script asks: a messaging app fetches the page itself, for its preview."""
        is_news = version != self.link.seen_version or abs(time.time() - (self.link.seen_at or 0)) > _SEEN_EVERY_S
        if is_news and self.request.method != "HEAD":
            self.store.note_seen(self.link.token, version)

    def __reduce__(self) -> tuple[Any, ...]:
        scope = {key: self.request.scope[key] for key in _PLAIN_DATA}
        return _unpickled, (scope, self.store.path.parent, self.link, self.day)


def answered(handler: Callable[[Visit], Response], visit: Visit, refused: RefusalPage | None) -> Response:
    try:
        return handler(visit)
    except Exception as error:
        return refusal_for(error, visit.request, refused)


def refusal_for(error: Exception, request: Request, refused: RefusalPage | None) -> Response:
    if isinstance(error, Refusal):
        refusal = error
    elif isinstance(error, Refused):
        refusal = Refusal(error.cause, str(error))
    else:  # its words may name files and other people's orders, so only the log has them
        _log.error("%s", error, exc_info=None if isinstance(error, InputError) else error)
        refusal = unavailable()
    return refused(request, refusal) if refused else refusal.as_json()


def _unpickled(scope: Scope, folder: Path, link: Link, day: PublishedDay) -> Visit:
    return Visit(Request(scope), _store_in(folder), link, day)


@cache
def _store_in(folder: Path) -> PublishedStore:
    return PublishedStore(folder, pooled=True)
