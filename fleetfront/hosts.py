"""Where the dashboard listens, and under which names it answers.

A web page can point its own name at the visitor's computer (DNS rebinding), and would then be able to read the saved
days. So the dashboard answers only to names that it knows.
"""

import os
import socket
import tomllib
from collections.abc import Sequence
from urllib.parse import urlsplit

from solver.files.folders import APP_FOLDER
from solver.planner.live.links import url_host
from solver.server.addresses import EVERY_NETWORK, has_address

# No domain name ends in a number, so these match just the IPv4 addresses, which nobody can point elsewhere.
_ANY_IPV4 = [f"*.{last}" for last in range(256)]


def host_name(text: str) -> str:
    """The name alone, from a name, a name with a port, or a whole URL."""
    if text.startswith("unix://") or (text.count(":") > 1 and "/" not in text and "[" not in text):
        return text  # a socket file, or a bare IPv6 address
    name = urlsplit(text if "//" in text else f"//{text}").hostname
    if not name:
        raise ValueError(text)
    return name.encode("idna").decode()


def allowed_hosts(host: str | None, more: Sequence[str]) -> list[str]:
    settings = tomllib.loads((APP_FOLDER / ".streamlit/config.toml").read_text(encoding="utf-8"))
    names = [*settings["server"]["allowedHosts"], *os.environ.get("STREAMLIT_SERVER_ALLOWED_HOSTS", "").split(), *more]
    if host:
        names.append(host)
    if host and not host.startswith(("127.", "localhost", "::1", "unix://")):
        computer = socket.gethostname()
        short = computer.partition(".")[0]
        names += [computer, short, f"{short}.local", socket.getfqdn(), *_ANY_IPV4]
    return names


def browser_address(host: str) -> str:
    return url_host(EVERY_NETWORK.get(host, host))


def why_not_listening(host: str | None, port: int | None) -> str:
    """Blank if the dashboard can start. Streamlit would answer a wrong address with a traceback."""
    if port is not None and not 0 <= port <= 65535:
        return f"--port takes a number up to 65535, not {port}."
    if host is None or host in EVERY_NETWORK or host.startswith("unix://") or has_address(host):
        return ""
    return f"--host {host} is not an address of this computer. To listen on all its networks, use --host 0.0.0.0."
