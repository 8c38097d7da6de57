"""Running the app on its port, until the process is told to end."""

import asyncio
import socket
from collections.abc import Callable
from contextlib import ExitStack, suppress
from threading import Event, Thread

import uvicorn
from starlette.types import ASGIApp
from uvicorn.protocols.http.h11_impl import H11Protocol

from solver.model import InputError
from solver.server import limits
from solver.server.addresses import DEFAULT_PORT, Chosen, bound, hosts_to_listen_on
from solver.server.app import make_app
from solver.server.logs import log_without_tokens
from solver.server.presence import Listening, announced, running_servers
from solver.server.workers import Worker
from solver.store.published import PublishedStore

_LOOK_EVERY_S = 1
_MOST_CONNECTIONS = 2_000


def serve(store: PublishedStore, choice: Chosen, on_listening: Callable[[Listening], None] = lambda _: None) -> None:
    """With no host chosen it follows the page's "phones on this Wi-Fi". Raises InputError."""
    port = choice.port or DEFAULT_PORT
    if any(each.port == port for each in running_servers(store.path.parent)):
        raise InputError(f"The drivers' server already runs on port {port}, with the same data folder.")

    def wanted_hosts() -> tuple[str, ...]:
        return hosts_to_listen_on(choice.host, "" if choice.host else store.settings().wifi_address)

    hosts = hosts_to_listen_on(choice.host, "")
    with suppress(InputError):  # a damaged store is no reason not to listen
        hosts = wanted_hosts()
    app = make_app(store, {"vehicle": Worker(), "order": Worker()})
    while hosts:
        listening = Listening(hosts[0], port, choice.url, bool(choice.host))
        with ExitStack() as held:
            sockets = [held.enter_context(bound(host, port)) for host in hosts]
            held.enter_context(announced(store.path.parent, listening))
            log_without_tokens()
            on_listening(listening)
            hosts = _run_until_moved(uvicorn_for(app), sockets, hosts, wanted_hosts)


def uvicorn_for(app: ASGIApp) -> uvicorn.Server:
    config = uvicorn.Config(
        app,
        loop="asyncio",
        http=_ImpatientProtocol,
        ws="none",
        lifespan="off",
        log_config=None,
        access_log=False,  # every address holds a token
        server_header=False,
        limit_concurrency=_MOST_CONNECTIONS,
        timeout_graceful_shutdown=2,
    )
    return uvicorn.Server(config)


def _run_until_moved(
    server: uvicorn.Server, sockets: list[socket.socket], hosts: tuple[str, ...], wanted: Callable[[], tuple[str, ...]]
) -> tuple[str, ...]:
    """Gives the hosts to listen on next; none if the process is to end."""
    ended = Event()
    moved_to: list[str] = []

    def watch() -> None:
        while not moved_to and not ended.wait(_LOOK_EVERY_S):
            with suppress(InputError):
                if (now_wanted := wanted()) != hosts:
                    moved_to.extend(now_wanted)
                    server.should_exit = True

    Thread(target=watch, name="address", daemon=True).start()
    try:
        server.run(sockets)
    finally:
        ended.set()
    return tuple(moved_to)


class _ImpatientProtocol(H11Protocol):
    """uvicorn would wait for ever for a request's headers, and for the rest of a body that has been refused."""

    _timer: asyncio.TimerHandle | None = None

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        with suppress(OSError):  # asyncio does this only for sockets that it has made. Without, answers wait 40 ms
            transport.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._wait_for_request()

    def on_response_complete(self) -> None:
        self._wait_for_request()
        super().on_response_complete()

    def _wait_for_request(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = self.loop.call_later(limits.SILENCE_S, self._close_if_idle)

    def _close_if_idle(self) -> None:
        if self.cycle is None or self.cycle.response_complete:
            self.transport.close()
