"""The drivers' server as the dashboard and the commands see it: starting it, its state, and the start of its links."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from threading import Event, Lock, Thread
from typing import NamedTuple

from msgspec.structs import replace

from solver.model import InputError
from solver.planner.live import links
from solver.server.addresses import DEFAULT_PORT, LOOPBACK, Chosen, base_at, bound, chosen, hosts_to_listen_on
from solver.server.addresses import lan_addresses as lan_addresses
from solver.server.presence import Listening, running_servers
from solver.store.published import PublishedStore

_LOOK_EVERY_S = 2.0
_LONGEST_PAUSE_S = 60.0  # between starts of a server that keeps ending


class ServerState(NamedTuple):
    base: str  # the start of every link: see `links.link_url`
    listening: Listening | None  # None while none runs
    trouble: str  # why none runs, or not on the Wi-Fi. Blank while one is starting
    wifi_address: str  # as stored; blank if phones on this Wi-Fi are not let in
    host_is_chosen: bool  # by a flag, so `let_phones_in` changes nothing
    url_is_chosen: bool  # by a flag, so `PhoneSettings.driver_url` changes nothing

    @property
    def why_unreachable(self) -> str:
        """Blank unless it is sure that a phone cannot open the links."""
        return self.trouble or links.why_unreachable(self.base, self.listening.host if self.listening else None)

    @property
    def drawbacks(self) -> list[str]:
        return links.drawbacks(self.base)


def server_state(store: PublishedStore | None = None) -> ServerState:
    """Cheap enough for every click. Raises InputError."""
    store = store or PublishedStore()
    choice, settings = chosen(), store.settings()
    listening = _serving(store.path.parent, choice)
    expected_host = hosts_to_listen_on(choice.host, settings.wifi_address)[0]
    where = listening or Listening(expected_host, choice.port or DEFAULT_PORT, host_is_chosen=bool(choice.host))
    host = where.host if where.host_is_chosen else expected_host  # it moves there within a second or two
    url = choice.url or where.url
    trouble = ""
    if listening is None and choice.no_server:
        trouble = "The drivers' server is not running. Start it with the command: fleetfront serve"
    elif listening is None and (keeper := _keepers.get(store.path.parent)):
        trouble = keeper.trouble
    elif settings.wifi_address not in ("", host) and not (where.host_is_chosen or url or settings.driver_url):
        trouble = (
            f"This computer no longer has the address {settings.wifi_address}, so phones cannot open their links. "
            "Join that network again. Or let phones in at the new address, and give out the links again."
        )
    base = url or settings.driver_url or base_at(host, where.port)
    listening = listening and replace(listening, host=host)
    return ServerState(base, listening, trouble, settings.wifi_address, where.host_is_chosen, bool(url))


def let_phones_in(address: str, store: PublishedStore | None = None) -> None:
    """At one of `lan_addresses()`; blank shuts them out again. A running server follows. Raises InputError."""
    store = store or PublishedStore()
    store.save_settings(replace(store.settings(), wifi_address=address))


def ensure_running(store: PublishedStore | None = None) -> None:
    """From now on, and until this process ends, keep a server running. It neither waits nor raises."""
    folder = (store or PublishedStore()).path.parent
    with _starting, suppress(InputError):  # `server_state` names a wrong setting
        if folder not in _keepers and not (choice := chosen()).no_server:
            _keepers[folder] = _Keeper(folder, choice)


def ensure_running_if_needed(store: PublishedStore | None = None) -> None:
    """If any link is good."""
    store = store or PublishedStore()
    with suppress(InputError):
        if store.path.parent not in _keepers and any(not day.has_expired() for day in store.days()):
            ensure_running(store)


def stop_running(store: PublishedStore | None = None) -> None:
    """End the server that this process has started, if any."""
    with _starting:
        if keeper := _keepers.pop((store or PublishedStore()).path.parent, None):
            keeper.stop()


def _serving(folder: Path, choice: Chosen) -> Listening | None:
    """Any on this data folder will do, unless a port was chosen."""
    fitting = [each for each in running_servers(folder) if choice.port in (0, each.port)]
    return min(fitting, key=lambda each: each.port != DEFAULT_PORT, default=None)


class _Keeper:
    """A thread that starts the server whenever none runs."""

    def __init__(self, folder: Path, choice: Chosen) -> None:
        self.trouble = ""
        self._folder = folder
        self._choice = choice
        self._process: subprocess.Popen[bytes] | None = None
        self._stopped = Event()
        self._thread = Thread(target=self._keep, name="drivers' server", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopped.set()
        while self._thread.is_alive():
            if self._process and self._process.stdin:
                self._process.stdin.close()
            self._thread.join(0.05)

    def _keep(self) -> None:
        pause_s = 0.0
        while not self._stopped.wait(pause_s):
            started = time.monotonic()
            try:
                if other := _serving(self._folder, self._choice):
                    # If that one ends, the links that have been given out go on working.
                    self._choice = self._choice._replace(port=other.port)
                    pause_s = _LOOK_EVERY_S
                    continue
                bound(self._choice.host or LOOPBACK, self._choice.port or DEFAULT_PORT).close()  # cheaper than a start
            except InputError as error:
                self._report(str(error))
                pause_s = _LOOK_EVERY_S
                continue
            self._run()
            ran_long = time.monotonic() - started > _LONGEST_PAUSE_S
            pause_s = 0.0 if ran_long else min(_LONGEST_PAUSE_S, 2 * pause_s or 0.25)

    def _run(self) -> None:
        host, port, url, _ = self._choice
        settings = {
            "FLEETFRONT_DATA_DIR": str(self._folder),
            "FLEETFRONT_DRIVER_HOST": host,
            "FLEETFRONT_DRIVER_PORT": str(port or DEFAULT_PORT),
            "FLEETFRONT_DRIVER_URL": url,
            "PYTHONPATH": os.pathsep.join(sys.path),  # it finds what its parent finds
        }
        command = [sys.executable, "-P", "-m", f"{__package__}.child"]
        self.trouble = ""
        try:
            with subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | settings,
                process_group=0,  # Ctrl-C is for the dashboard to act on
            ) as self._process:
                assert self._process.stdout
                last_words = self._process.stdout.read().decode(errors="replace")
                self._process.wait()
        except OSError as error:
            self._report(f"The drivers' server cannot be started: {error.strerror or error}.")
        else:
            if self._process.returncode:
                self._report(last_words or "The drivers' server has stopped, and is being started again.")

    def _report(self, trouble: str) -> None:
        if trouble != self.trouble:
            print(trouble, file=sys.stderr)
        self.trouble = trouble


_keepers: dict[Path, _Keeper] = {}
_starting = Lock()
