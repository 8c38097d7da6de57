"""The one way to a published day: a route whose token is looked up, checked and counted before its handler runs."""

import inspect
import logging
import re
import time
from collections import Counter
from collections.abc import Awaitable, Callable
from typing import NamedTuple

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from solver.model import InputError
from solver.planner.live.links import LINK_FOLDERS
from solver.planner.live.taps import Refused
from solver.server import limits
from solver.server.lanes import Lanes
from solver.server.limits import Allowance, BodyLimit, Rate
from solver.server.refusals import Refusal, unavailable, unknown_link
from solver.store.published import Link, LinkKind, PublishedDay, PublishedStore

_TOKEN = re.compile("[a-z2-7]{32}")
_SEEN_EVERY_S = 60
_log = logging.getLogger(__name__)


class Visit(NamedTuple):
    """A request with a good token."""

    request: Request
    store: PublishedStore
    link: Link
    day: PublishedDay

    @property
    def lanes(self) -> Lanes:
        return _guard_of(self.request).lanes

    async def body(self, limit: BodyLimit) -> bytes:
        return await _guard_of(self.request).body(self, limit)

    def note_seen(self, version: int) -> None:
        """Only for what the page's script asks: a messaging app fetches the page itself, for its preview."""
        is_news = version != self.link.seen_version or abs(time.time() - (self.link.seen_at or 0)) > _SEEN_EVERY_S
        if is_news and self.request.method != "HEAD":
            self.store.note_seen(self.link.token, version)


Handler = Callable[[Visit], Response] | Callable[[Visit], Awaitable[Response]]
RefusalPage = Callable[[Request, Refusal], Response]


class Guard:
    """What one app knows about its visitors."""

    def __init__(self, store: PublishedStore) -> None:
        self.store = store
        self.lanes = Lanes()
        self._allowances = {rate: Allowance(rate) for rate in (limits.TAPS, limits.PROOFS, limits.READS)}
        self._wrong_links = Allowance(limits.WRONG_LINKS)
        self._sending = Counter[tuple[str, BodyLimit]]()

    def admit(self, request: Request, kind: LinkKind, rate: Rate) -> Visit:
        """Only wrong tokens count against an address: behind a proxy, all drivers may have the same one."""
        token = request.path_params["token"]
        # This read waits for no writer, and is quicker than handing it to a thread.
        found = self.store.link(token) if _TOKEN.fullmatch(token) else None
        if found is None or found[0].kind != kind:
            self._wrong_links.spend(request.client.host if request.client else "")
            raise unknown_link()
        self._allowances[rate].spend(token)
        link, day = found
        if time.time() >= day.expires_at:
            raise Refusal("expired", "This link has expired: its day is over.")
        return Visit(request, self.store, link, day)

    async def body(self, visit: Visit, limit: BodyLimit) -> bytes:
        """Bodies are held in memory, so one link may send only a few at a time."""
        sender = visit.link.token, limit
        if self._sending[sender] >= limit.at_a_time:
            raise Refusal("too_many", f"Send at most {limit.at_a_time} of these at a time.", retry_after_s=2)
        self._sending[sender] += 1
        try:
            return await limits.body_of(visit.request, limit)
        finally:
            self._sending -= Counter([sender])


class GuardedRoute(Route):
    """`path` is what follows the link, such as `/route`. A handler that is not `async` runs in a thread.

    A handler may raise Refusal. `refused` words one for a browser, in place of JSON.
    """

    def __init__(
        self,
        kind: LinkKind,
        path: str,
        handler: Handler,
        *,
        method: str = "GET",
        rate: Rate = limits.READS,
        refused: RefusalPage | None = None,
    ) -> None:
        self.kind = kind
        self._handler = handler
        self._rate = rate
        self._refused = refused
        super().__init__(f"/{LINK_FOLDERS[kind]}/{{token}}{path}", self._answer, methods=[method])

    async def _answer(self, request: Request) -> Response:
        try:
            visit = _guard_of(request).admit(request, self.kind, self._rate)
            if inspect.iscoroutinefunction(self._handler):
                return await self._handler(visit)
            lane = visit.lanes.drivers if self.kind == "vehicle" else visit.lanes.customers
            return await lane.run(self._handler, visit)  # type: ignore[arg-type]
        except Refusal as error:
            refusal = error
        except Refused as error:
            refusal = Refusal(error.cause, str(error))
        except InputError as error:  # its words may name files and other people's orders
            _log.warning("%s", error)
            refusal = unavailable()
        except Exception:
            _log.exception("%s failed", self.path)
            refusal = unavailable()
        return self._refused(request, refusal) if self._refused else refusal.as_json()


def _guard_of(request: Request) -> Guard:
    return request.app.state.guard
