"""The addresses that drivers and customers are given, and whether a phone can open them."""

import ipaddress
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from solver.model import InputError

if TYPE_CHECKING:  # every command starts through here, and most need no store
    from solver.store.published import Link

LINK_FOLDERS = {"vehicle": "d", "order": "c"}
_HOW_TO_REACH = "Let phones on this Wi-Fi in, or give a public address."


def link_url(link: "Link", base: str) -> str:
    return f"{base.rstrip('/')}/{LINK_FOLDERS[link.kind]}/{link.token}"


def checked_base(text: str) -> str:
    """The start of every link, from what somebody typed. Blank stays blank. Raises InputError."""
    if not (text := text.strip()):
        return ""
    refusal = InputError(
        f'"{text}" cannot be the start of a link. Write one such as https://vans.example.com or http://192.168.1.20:8720.'
    )
    try:
        parts = urlsplit(text)
        name, port = (parts.hostname or "").encode("idna").decode(), parts.port
    except ValueError:
        raise refusal from None
    odd = any(letter.isspace() or not letter.isprintable() or letter in "?#@\\\"'<>" for letter in text)
    if parts.scheme not in ("http", "https") or not name or odd or port == 0:
        raise refusal
    return f"{parts.scheme}://{url_host(name)}{f':{port}' if port else ''}{parts.path.rstrip('/')}"


def url_host(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def is_loopback(host: str) -> bool:
    """Whether this name or address means "the device that I am on"."""
    if address := _ip_address(host):
        return address.is_loopback
    return f".{host.lower()}".endswith(".localhost")


def why_unreachable(base: str, listens_on: str | None = None) -> str:
    """Blank unless it is sure that a phone cannot open such a link. `listens_on` is the server's address, if known."""
    parts = urlsplit(base)
    host = parts.hostname or ""
    address = _ip_address(host)
    if is_loopback(host) or (address and address.is_unspecified):
        return f"These links open only on this computer, and not on a phone. {_HOW_TO_REACH}"
    # A proxy on this computer may pass requests on. One that speaks plain HTTP on an odd port is unlikely.
    is_direct = parts.scheme == "http" and parts.port not in (None, 80) and (address or _is_local_name(host))
    if is_direct and listens_on and is_loopback(listens_on):
        return (
            f"The links name {host}, but the drivers' server answers only this computer. Let phones on this Wi-Fi in."
        )
    return ""


def drawbacks(base: str) -> list[str]:
    """What to know about links that do open on a phone."""
    parts = urlsplit(base)
    host = parts.hostname or ""
    if is_loopback(host):
        return []
    found = []
    address = _ip_address(host)
    if (address and not address.is_global) or (not address and _is_local_name(host)):
        found.append(
            "These links open only on this network. On the road, taps wait on the phone until it is back, "
            "and customers cannot open their links."
        )
    if parts.scheme == "http":
        found.append(
            "These links do not use HTTPS. Others on the network can read them, "
            "and a driver's page may not open again where there is no signal."
        )
    return found


def _ip_address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def _is_local_name(host: str) -> bool:
    return "." not in host or host.endswith((".local", ".lan", ".internal", ".home.arpa"))
