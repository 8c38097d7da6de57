"""Where the dashboard listens, and which names it answers to. Every request goes to our own server, on loopback."""

import errno
import http.client
import os
import socket
import subprocess
import sys
import tomllib
from contextlib import closing

import pytest
from streamlit.testing.v1.util import patch_config_options
from streamlit.web.server.starlette.starlette_websocket import is_host_allowed

from fleetfront import hosts
from fleetfront.launcher import main
from solver.files.folders import APP_FOLDER


def answers_to(name, port):
    """Whether the page's own connection, which carries all the data, is accepted."""
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        headers = upgrade | {"Host": f"{name}:{port}", "Sec-WebSocket-Key": "A" * 22 + "=="}
        connection.request("GET", "/_stcore/stream", headers=headers)
        return {101: True, 403: False}[connection.getresponse().status]


def test_the_dashboard_answers_only_to_names_that_it_knows():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    flags = ["--no-browser", f"--port={port}", "--host=localhost", "--allow-host=https://Dispatch.example/"]
    command = [sys.executable, "-m", "fleetfront", *flags]
    environment = os.environ | {"PYTHONUNBUFFERED": "1"}
    with subprocess.Popen(command, cwd=APP_FOLDER, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout.readline().startswith("Listening on localhost.")
            assert next(line for line in server.stdout if "URL" in line).split()[-1] == f"http://localhost:{port}"
            for name in ("127.0.0.1", "localhost", "[::1]", "dispatch.example"):
                assert answers_to(name, port), name
            for name in ("other.example", "localhost.other.example", "127.0.0.1.other.example"):
                assert not answers_to(name, port), name
        finally:
            server.kill()


def accepted(allowed, names):
    with patch_config_options({"server.allowedHosts": allowed}):
        return [name for name in names if is_host_allowed(f"{name}:8501")]


def test_a_plain_streamlit_run_is_guarded_too():
    settings = tomllib.loads((APP_FOLDER / ".streamlit/config.toml").read_text(encoding="utf-8"))
    assert accepted(settings["server"]["allowedHosts"], ["localhost", "other.example"]) == ["localhost"]


def test_on_a_network_the_computers_own_names_and_any_number_work(monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "Office-PC")
    monkeypatch.setattr(socket, "getfqdn", lambda: "office-pc.firm.example")
    monkeypatch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", "a.example b.example")
    good = ["office-pc", "office-pc.local", "office-pc.firm.example", "192.0.2.7", "b.example"]
    assert accepted(hosts.allowed_hosts("0.0.0.0", []), [*good, "other.example", "192.0.2.7.other.example"]) == good


@pytest.mark.parametrize(
    ("given", "name", "in_url"),
    [
        ("0.0.0.0", "0.0.0.0", "127.0.0.1"),
        ("::", "::", "[::1]"),
        ("[::1]:8501", "::1", "[::1]"),
        ("Büro.example:443", "xn--bro-hoa.example", "xn--bro-hoa.example"),
    ],
)
def test_a_host_is_taken_as_people_write_it(given, name, in_url):
    assert hosts.host_name(given) == name
    assert hosts.browser_address(name) == in_url


def test_an_address_that_this_computer_lacks_is_named(monkeypatch, capsys):
    def refuse(*_):
        raise OSError(errno.EADDRNOTAVAIL, "Cannot assign requested address")

    monkeypatch.setattr(socket.socket, "bind", refuse)
    assert main(["--host", "127.0.0.9"]) == 2
    assert main(["--port", "85010"]) == 2
    address, port = capsys.readouterr().err.splitlines()
    assert address.startswith("--host 127.0.0.9 is not an address of this computer.")
    assert "85010" in port
