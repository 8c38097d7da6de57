"""How much one link may send, and how often."""

import asyncio
import time
from collections import OrderedDict
from collections.abc import Callable
from typing import NamedTuple

from starlette.requests import ClientDisconnect, Request

from solver.server.refusals import Refusal


class Rate(NamedTuple):
    at_once: int
    per_second: float


class BodyLimit(NamedTuple):
    most_bytes: int
    words: str  # for that size
    most_s: float
    at_a_time: int  # from one link


TAPS = Rate(300, 10)  # a day's taps may have waited for a signal
PROOFS = Rate(200, 2)
READS = Rate(120, 2)
WRONG_LINKS = Rate(200, 2)  # by the sender's address
TEXT_BODY = BodyLimit(16 * 2**10, "16 kB", 15, 50)
PICTURE_BODY = BodyLimit(10 * 2**20, "10 MB", 180, 4)
SILENCE_S = 15  # within a body, and for all of a request's headers
_MOST_SENDERS = 50_000


class Allowance:
    """A token bucket for each sender."""

    def __init__(self, rate: Rate, clock: Callable[[], float] = time.monotonic) -> None:
        self._rate = rate
        self._clock = clock
        self._left: OrderedDict[str, tuple[float, float]] = OrderedDict()  # how many, and when that was

    def spend(self, sender: str) -> None:
        """Raises Refusal if nothing is left."""
        now = self._clock()
        left, then = self._left.pop(sender, (self._rate.at_once, now))
        left = min(self._rate.at_once, left + (now - then) * self._rate.per_second)
        self._left[sender] = left - 1 if left >= 1 else left, now
        if len(self._left) > _MOST_SENDERS:
            self._left.popitem(last=False)
        if left < 1:
            at_once, per_second = self._rate
            message = f"Too many requests: the limit is {at_once} at once, and then {per_second:g} a second."
            raise Refusal("too_many", message, retry_after_s=(1 - left) / per_second)


async def body_of(request: Request, limit: BodyLimit) -> bytes:
    """Refuses as soon as the body is known to be too large or too slow, whether or not it states its length."""
    too_large = Refusal("too_large", f"That is over the limit of {limit.words}.")
    if int(request.headers.get("content-length", 0)) > limit.most_bytes:
        raise too_large
    body = bytearray()
    clock = asyncio.get_running_loop().time
    deadline = clock() + limit.most_s
    try:
        async with asyncio.timeout(min(SILENCE_S, limit.most_s)) as patience:
            async for chunk in request.stream():
                body += chunk
                if len(body) > limit.most_bytes:
                    raise too_large
                patience.reschedule(min(deadline, clock() + SILENCE_S))
    except (TimeoutError, ClientDisconnect):
        # A weak signal is no fault of the phone's, so this is a refusal after which it sends again.
        raise Refusal("unavailable", "That took too long to arrive. Send it again.", retry_after_s=5) from None
    return bytes(body)
