"""Running the app on its port, until the process is told to end."""

import logging
import re
import socket
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from threading import Event, Thread

import uvicorn
from starlette.types import ASGIApp

from solver.model import InputError
from solver.server.addresses import DEFAULT_PORT, Chosen, bound, hosts_to_listen_on
from solver.server.app import make_app
from solver.server.presence import Listening, announced, running_servers
from solver.store.published import PublishedStore

_LOOK_EVERY_S = 1
_MOST_CONNECTIONS = 2_000
_LIKE_A_TOKEN = re.compile("[a-z2-7]{32}", re.IGNORECASE)


def serve(store: PublishedStore, choice: Chosen, on_listening: Callable[[Listening], None] = lambda _: None) -> None:
    """With no host chosen it follows the page's "phones on this Wi-Fi". Raises InputError."""
    port = choice.port or DEFAULT_PORT
    if any(each.port == port for each in running_servers(store.path.parent)):
        raise InputError(f"The drivers' server already runs on port {port}, with the same data folder.")
    _log_without_tokens()
    # A tap waits for its turn after each call into SQLite. At the usual 5 ms, a page being worked out would hold it up.
    sys.setswitchinterval(0.0002)
    app = make_app(store)

    def wanted_hosts() -> tuple[str, ...]:
        return hosts_to_listen_on(choice.host, "" if choice.host else store.settings().wifi_address)

    hosts = hosts_to_listen_on(choice.host, "")
    with suppress(InputError):  # a damaged store is no reason not to listen
        hosts = wanted_hosts()
    while hosts:
        listening = Listening(hosts[0], port, choice.url, bool(choice.host))
        with ExitStack() as held:
            sockets = [held.enter_context(bound(host, port)) for host in hosts]
            held.enter_context(announced(store.path.parent, listening))
            on_listening(listening)
            hosts = _run_until_moved(uvicorn_for(app), sockets, hosts, wanted_hosts)


def uvicorn_for(app: ASGIApp) -> uvicorn.Server:
    config = uvicorn.Config(
        app,
        loop="asyncio",
        http="h11",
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


class _WithoutTokens(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _LIKE_A_TOKEN.sub("(token)", super().format(record))


def _log_without_tokens() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_WithoutTokens("%(asctime)s Drivers' server: %(message)s"))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    logging.getLogger("uvicorn").setLevel(logging.ERROR)  # anybody could fill the log with its warnings
