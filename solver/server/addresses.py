"""Where the drivers' server is to listen. A flag or a FLEETFRONT_… setting comes before what the page has stored."""

import errno
import ipaddress
import os
import re
import socket
from typing import NamedTuple

from solver.model import InputError
from solver.planner.live.links import checked_base, url_host

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8720  # Streamlit takes the first that is free from 8501 to 8601
EVERY_NETWORK = {"0.0.0.0": LOOPBACK, "::": "::1"}  # each with the address at which this computer reaches it
NO_SERVER = "none"  # as the port: the dashboard starts none
_OFFICE_NETWORKS = [ipaddress.ip_network(each) for each in ("192.168.0.0/16", "10.0.0.0/8", "172.16.0.0/12")]
_VIRTUAL = re.compile(
    "docker|br-|bridge|veth|virbr|virtual|vbox|vmnet|vmware|wsl|tun|tap|wg|ppp|vpn|tailscale|zerotier|^zt",
    re.IGNORECASE,
)


class Chosen(NamedTuple):
    """By flags and FLEETFRONT_… settings. Blank or 0 where they say nothing."""

    host: str = ""
    port: int = 0
    url: str = ""
    no_server: bool = False


def chosen() -> Chosen:
    """Raises InputError."""
    host, port, url = (os.environ.get(f"FLEETFRONT_DRIVER_{name}", "").strip() for name in ("HOST", "PORT", "URL"))
    no_server = port.lower() == NO_SERVER
    return Chosen(host.strip("[]"), checked_port(port) if port and not no_server else 0, checked_base(url), no_server)


def checked_port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise InputError(f"The drivers' port must be a number from 1 to 65535, not {text}.")
    return int(text)


def hosts_to_listen_on(chosen_host: str, wifi_address: str) -> tuple[str, ...]:
    """The one for links first. On another network a laptop lacks its office's address, and so lets nobody in."""
    if chosen_host:
        return (chosen_host,)
    return (wifi_address, LOOPBACK) if wifi_address not in ("", LOOPBACK) and has_address(wifi_address) else (LOOPBACK,)


def base_at(host: str, port: int) -> str:
    if host in EVERY_NETWORK:
        host = next(iter(lan_addresses()), EVERY_NETWORK[host])
    return f"http://{url_host(host)}:{port}"


def lan_addresses() -> list[str]:
    """This computer's addresses on an office's network, the likeliest first. Finding them sends nothing."""
    import psutil

    found = []
    cards = psutil.net_if_stats()
    for card, addresses in psutil.net_if_addrs().items():
        for each in addresses:
            if each.family == socket.AF_INET and card in cards and cards[card].isup:
                for rank, network in enumerate(_OFFICE_NETWORKS):
                    if ipaddress.ip_address(each.address) in network:
                        found.append((bool(_VIRTUAL.search(card)), rank, each.address))
    return [address for *_, address in sorted(found)]


def has_address(host: str) -> bool:
    try:
        with socket.socket(_family(host)) as trial:
            trial.bind((host, 0))
    except (OSError, TypeError):  # the second: a name that cannot be encoded
        return False
    return True


def check_host(host: str) -> None:
    if not has_address(host):
        raise InputError(f"{host} is not an address of this computer. For all its networks, use --driver-host 0.0.0.0.")


def bound(host: str, port: int) -> socket.socket:
    """Never on another port: links that drivers have would stop working. Raises InputError."""
    check_host(host)
    try:
        return socket.create_server((host, port), family=_family(host), dualstack_ipv6=host == "::")
    except OSError as error:
        cause = "is taken by another program" if error.errno == errno.EADDRINUSE else "is not open to this program"
        raise InputError(
            f"Port {port} {cause}, so drivers and customers cannot open their links. "
            "End that program, or choose another port with --driver-port."
        ) from None


def _family(host: str) -> socket.AddressFamily:
    return socket.AF_INET6 if ":" in host else socket.AF_INET
