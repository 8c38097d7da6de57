"""The one way to a published day: a route whose token is looked up, checked and counted before its handler runs."""

import inspect
import re
from collections import Counter
from collections.abc import Awaitable, Callable, Mapping

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from solver.planner.live.links import LINK_FOLDERS
from solver.server import limits
from solver.server.lanes import Lane
from solver.server.limits import Allowance, BodyLimit, Rate
from solver.server.refusals import Refusal, unknown_link
from solver.server.visits import RefusalPage, answered, refusal_for
from solver.server.visits import Visit as Visit
from solver.server.workers import Worker
from solver.store.published import LinkKind, PublishedStore

_TOKEN = re.compile("[a-z2-7]{32}")
Handler = Callable[[Visit], Response] | Callable[[Visit], Awaitable[Response]]


class Guard:
    """What one app knows about its visitors, and the queues in which they wait."""

    def __init__(self, store: PublishedStore, workers: Mapping[LinkKind, Worker]) -> None:
        self.taps = Lane(1000)  # SQLite has one writer at a time, and a queue is fairer than its retries
        self.proofs = Lane(100)
        self.pages = {"vehicle": Lane(500, workers.get("vehicle")), "order": Lane(200, workers.get("order"))}
        self._store = store
        self._allowances = {rate: Allowance(rate) for rate in (limits.TAPS, limits.PROOFS, limits.READS)}
        self._wrong_links = Allowance(limits.WRONG_LINKS)
        self._sending = Counter[tuple[str, BodyLimit]]()

    def admit(self, request: Request, kind: LinkKind, rate: Rate) -> Visit:
        """Only wrong tokens count against an address: behind a proxy, all drivers may have the same one."""
        token = request.path_params["token"]
        # This read waits for no writer, and is quicker than handing it to a thread.
        found = self._store.link(token) if _TOKEN.fullmatch(token) else None
        if found is None or found[0].kind != kind:
            self._wrong_links.spend(request.client.host if request.client else "")
            raise unknown_link()
        self._allowances[rate].spend(token)
        link, day = found
        if day.has_expired():
            raise Refusal("expired", "This link has expired: its day is over.")
        return Visit(request, self._store, link, day)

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
    """`path` is what follows the link, such as `/route`. A handler that is not `async` may run in another process.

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
        guard = guard_of(request)
        try:
            visit = guard.admit(request, self.kind, self._rate)
            if inspect.iscoroutinefunction(self._handler):
                return await self._handler(visit)
            return await guard.pages[self.kind].run(answered, self._handler, visit, self._refused)
        except Exception as error:
            return refusal_for(error, request, self._refused)


def guard_of(request: Request) -> Guard:
    return request.app.state.guard
