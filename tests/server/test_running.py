"""Starting the server, finding one that runs, and ending it. Every request goes to our own server, on loopback."""

import datetime
import os
import socket
import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest
from msgspec.structs import replace

from fleetfront.launcher import main
from solver.files.folders import APP_FOLDER
from solver.server import addresses, running
from solver.store.published import PublishedStore
from tests.live.days import Office
from tests.server.serving import Client, a_tap, free_port, listens, serve_command, wait_until

# It stands in for an address on the office's network.
SECOND_LOOPBACK = "127.0.0.2"


@pytest.fixture
def port(monkeypatch):
    port = free_port()
    monkeypatch.setenv("FLEETFRONT_DRIVER_PORT", str(port))
    monkeypatch.setattr(running, "_LOOK_EVERY_S", 0.05)
    yield port
    running.stop_running()


def takes_a_tap(office, port, host="127.0.0.1"):
    return Client(port, host).post(f"/d/{office.token('red')}/events", a_tap()).status == 200


def own_server():
    return running._keepers[PublishedStore().path.parent]._process


def test_it_waits_for_a_taken_port_and_is_started_again_if_it_dies(office, port):
    with socket.create_server(("127.0.0.1", port)):
        running.ensure_running()
        assert wait_until(lambda: running.server_state().trouble).startswith(f"Port {port} is taken")
        assert running.server_state().base == f"http://127.0.0.1:{port}"
    wait_until(lambda: running.server_state().listening)
    assert takes_a_tap(office, port)
    (first := own_server()).kill()
    wait_until(lambda: own_server() is not first and listens(port))
    assert takes_a_tap(office, port) and not running.server_state().trouble
    running.stop_running()
    assert not listens(port) and running.server_state().listening is None


def test_a_server_that_runs_on_the_same_data_folder_is_used_and_then_replaced(office, port, monkeypatch, capsys):
    monkeypatch.delenv("FLEETFRONT_DRIVER_PORT")
    with serve_command(port):
        wait_until(lambda: running.server_state().listening)
        running.ensure_running()
        keeper = running._keepers[office.store.path.parent]
        wait_until(lambda: keeper._choice.port == port)
        assert running.server_state().base == f"http://127.0.0.1:{port}" and own_server() is None
        assert main(["serve", f"--driver-port={port}"]) == 2
        assert f"already runs on port {port}" in capsys.readouterr().err
    wait_until(lambda: listens(port))
    assert takes_a_tap(office, port), "at the links that were given out"


def test_pages_come_from_processes_that_are_started_again_and_end_with_the_server(office, port):
    client, page = Client(port), f"/c/{office.token('a')}"
    with serve_command(port) as server:
        assert 'lang="de"' in client.get(page, {"Accept-Language": "de"}).text
        (first,) = psutil.Process(server.pid).children()
        first.kill()
        assert client.get(page).status == 503 and takes_a_tap(office, port)
        assert client.get(page).status == 200
        route = client.get(f"/d/{office.token('red')}/route?seen=1").json
        assert [report["order"] for report in route["reports"]] == ["a"]
        assert office.store.link(office.token("red"))[0].seen_version == 1
        workers = psutil.Process(server.pid).children()
    assert len(workers) == 2
    wait_until(lambda: all(map(has_ended, workers)))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_it_is_needed_only_while_some_link_is_good(port, monkeypatch):
    started = []
    monkeypatch.setattr(running, "ensure_running", started.append)
    running.ensure_running_if_needed()
    assert not PublishedStore().path.exists()
    Office(date=datetime.date(2020, 5, 12))
    running.ensure_running_if_needed()
    assert not started
    Office()
    running.ensure_running_if_needed()
    assert started


def test_the_launcher_starts_it_with_no_browser_and_a_kill_ends_both(office, port):
    flags = ["--no-browser", f"--port={free_port()}", f"--driver-port={port}", "--driver-url=https://Vans.example/"]
    command, environment = [sys.executable, "-m", "fleetfront", *flags], os.environ | {"FLEETFRONT_DRIVER_PORT": ""}
    with subprocess.Popen(command, cwd=APP_FOLDER, env=environment, stdout=subprocess.DEVNULL) as dashboard:
        try:
            wait_until(lambda: running.server_state().listening)
            assert takes_a_tap(office, port)
            assert running.server_state().base == "https://vans.example", "so `publish` prints links that work"
        finally:
            dashboard.kill()
    wait_until(lambda: not listens(port))


@pytest.mark.skipif(not addresses.has_address(SECOND_LOOPBACK), reason="this system has one loopback address")
def test_phones_are_let_in_and_shut_out_while_it_runs(office, port):
    with serve_command(port):
        running.let_phones_in(SECOND_LOOPBACK)
        assert running.server_state().base == f"http://{SECOND_LOOPBACK}:{port}"
        wait_until(lambda: listens(port, SECOND_LOOPBACK) and listens(port))
        assert takes_a_tap(office, port, SECOND_LOOPBACK) and takes_a_tap(office, port)
        running.let_phones_in("")
        wait_until(lambda: not listens(port, SECOND_LOOPBACK) and listens(port))


def test_on_another_network_nobody_is_let_in_and_the_page_says_why(port, monkeypatch):
    monkeypatch.setattr(addresses, "has_address", lambda host: host == "192.168.1.20")
    running.let_phones_in("192.168.1.20")
    state = running.server_state()
    assert (state.base, state.why_unreachable, len(state.drawbacks)) == (f"http://192.168.1.20:{port}", "", 2)
    monkeypatch.setattr(addresses, "has_address", lambda _: False)
    assert addresses.hosts_to_listen_on("", "192.168.1.20") == ("127.0.0.1",)
    assert running.server_state().why_unreachable.startswith("This computer no longer has the address 192.168.1.20")


def test_a_flag_comes_before_the_stored_address(port, monkeypatch):
    store = PublishedStore()
    store.save_settings(replace(store.settings(), driver_url="https://stored.example"))
    assert running.server_state().base == "https://stored.example"
    monkeypatch.setenv("FLEETFRONT_DRIVER_URL", "https://flag.example/vans/")
    assert running.server_state().base == "https://flag.example/vans"


def test_the_likeliest_address_is_that_of_a_real_card_on_an_offices_network(monkeypatch):
    cards = {
        "lo": "127.0.0.1",
        "vEthernet (WSL)": "192.168.80.1",
        "docker0": "172.17.0.1",
        "Wi-Fi": "10.0.0.7",
        "Ethernet": "192.168.1.20",
        "Ethernet 2": "169.254.3.4",
        "unplugged": "192.168.2.2",
    }
    listed = {card: [SimpleNamespace(family=socket.AF_INET, address=address)] for card, address in cards.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: listed)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: {c: SimpleNamespace(isup=c != "unplugged") for c in cards})
    assert addresses.lan_addresses() == ["192.168.1.20", "10.0.0.7", "192.168.80.1", "172.17.0.1"]
    assert addresses.base_at("0.0.0.0", 8720) == "http://192.168.1.20:8720"


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("serve --driver-port 0", "from 1 to 65535, not 0"),
        ("serve --driver-port PORT", "is taken by another program"),
        ("--driver-port many", "from 1 to 65535, not many"),
        ("--driver-url vans.example", "cannot be the start of a link"),
        ("--port PORT", "cannot share port"),
    ],
)
def test_a_wrong_flag_is_named(port, monkeypatch, capsys, words, said):
    monkeypatch.setenv("FLEETFRONT_DRIVER_URL", "")  # the launcher sets it, and this puts it back
    with socket.create_server(("127.0.0.1", port)):
        assert main(words.replace("PORT", str(port)).split()) == 2
    assert said in capsys.readouterr().err
