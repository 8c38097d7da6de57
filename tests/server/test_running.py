"""Starting the server, finding one that runs, and ending it. Every request goes to our own server, on loopback."""

import socket

import pytest

from solver.server import running
from tests.server.serving import Client, free_port, listens, wait_until


@pytest.fixture
def port(monkeypatch):
    port = free_port()
    monkeypatch.setenv("FLEETFRONT_DRIVER_PORT", str(port))
    monkeypatch.setattr(running, "_LOOK_EVERY_S", 0.05)
    yield port
    running.stop_running()


def test_it_waits_for_a_taken_port_and_says_so(office, port):
    with socket.create_server(("127.0.0.1", port)):
        running.ensure_running()
        assert wait_until(lambda: running.server_state().trouble).startswith(f"Port {port} is taken")
    wait_until(lambda: running.server_state().listening)
    assert running.server_state().base == f"http://127.0.0.1:{port}"
    tap = {"id": "1", "event": "done", "order": "a", "time": "2031-05-12T09:12:00+02:00"}
    assert Client(port).post(f"/d/{office.token('red')}/events", tap).status == 200
    assert [record.time_min for record in office.store.records(office.id)] == [552]
    running.stop_running()
    assert not listens(port) and running.server_state().listening is None
