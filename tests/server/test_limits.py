"""Bodies that are too large or too slow, and too many requests. Each goes to our own server, on loopback."""

import http.client
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from threading import Event

import pytest
from starlette.responses import Response

from solver.server import limits
from solver.server.guard import GuardedRoute
from solver.server.limits import Allowance, Rate
from solver.server.pages import routes
from solver.server.refusals import Refusal
from tests.server.serving import a_picture, a_tap, served, wait_until


def begun(client, path, header, body=b""):
    """A request that is never finished."""
    connection = socket.create_connection((client.host, client.port), timeout=60)
    connection.sendall(f"POST {path} HTTP/1.1\r\nHost: x\r\n{header}\r\n\r\n".encode() + body)
    return connection


def status_on(connection):
    with connection, http.client.HTTPResponse(connection) as response:
        response.begin()
        return response.status


@pytest.mark.parametrize(
    ("path", "most"), [("events", 2**14), ("proofs/1/note", 2**14), ("proofs/1/photo", 10 * 2**20)]
)
def test_a_large_body_is_refused_before_it_has_all_come(client, office, path, most):
    path = f"/d/{office.token('red')}/{path}"
    assert status_on(begun(client, path, f"Content-Length: {most + 1}")) == 413
    chunk = f"{most + 1:x}\r\n".encode() + b" " * (most + 1) + b"\r\n"
    assert status_on(begun(client, path, "Transfer-Encoding: chunked", chunk)) == 413


def test_a_photo_at_the_limit_is_taken_and_one_over_it_is_told_the_limit(client, office):
    path, photo = f"/d/{office.token('red')}/proofs/1/photo", a_picture().ljust(10 * 2**20)
    assert client.post(path, photo + b" ").json["message"] == "That is over the limit of 10 MB."
    assert client.post(path, photo).status == 200


def test_a_wrong_token_is_refused_before_its_body_comes(client, office):
    assert status_on(begun(client, f"/d/{'a' * 32}/proofs/1/photo", "Content-Length: 1000")) == 404


def test_silence_ends_a_request(client, office, monkeypatch):
    monkeypatch.setattr(limits, "SILENCE_S", 0.5)
    with socket.create_connection((client.host, client.port), timeout=60) as headless:
        headless.sendall(b"POST /d/")
        assert status_on(begun(client, f"/d/{office.token('red')}/events", "Content-Length: 90", b"{")) == 503
        assert headless.recv(1) == b""


def test_a_driver_with_slow_photos_holds_up_nobody_and_can_still_tap(client, office):
    red = f"/d/{office.token('red')}"
    with ExitStack() as slow:
        for tap in range(limits.PICTURE_BODY.at_a_time + 2):
            slow.enter_context(begun(client, f"{red}/proofs/{tap}/photo", "Content-Length: 1000"))
        wait_until(lambda: client.post(f"{red}/proofs/9/photo", a_picture()).status == 429)
        assert client.post(f"{red}/events", a_tap()).status == 200
        assert client.post(f"/d/{office.token('blue')}/proofs/1/photo", a_picture()).status == 200
    wait_until(lambda: client.post(f"{red}/proofs/9/photo", a_picture()).status == 200)


def test_an_allowance_fills_again_with_time():
    now = 0.0
    allowance = Allowance(Rate(3, 0.5), lambda: now)

    def taken():
        for count in range(10):
            try:
                allowance.spend("red")
            except Refusal as refusal:
                return count, refusal.headers["Retry-After"]
        return None

    assert taken() == (3, "2")
    now = 3.0
    assert taken() == (1, "1")
    now = 1000.0
    assert taken() == (3, "2")


def test_a_long_queue_gets_through_and_a_flood_stops_only_its_sender(client, office):
    def statuses(token, tap):
        return (client.post(f"/d/{token}/events", tap).status for _ in range(5000))

    red = statuses(office.token("red"), a_tap())
    assert {next(red) for _ in range(limits.TAPS.at_once)} == {200}
    assert 429 in red
    assert 429 in statuses("a" * 32, a_tap())
    assert next(statuses(office.token("blue"), a_tap(order="d"))) == 200, "from the same address, as behind a proxy"


def test_pages_that_take_long_hold_up_no_tap(office, monkeypatch):
    began, may_end = Event(), Event()

    def slow_page(_):
        began.set()
        may_end.wait()
        return Response()

    slow = [GuardedRoute(kind, "/slow", slow_page) for kind in ("order", "vehicle")]
    monkeypatch.setattr(routes, "ROUTES", slow)
    paths = [f"/c/{office.token('a')}/slow", f"/d/{office.token('red')}/slow"] * 25
    with served() as client, ThreadPoolExecutor(len(paths)) as visitors:
        try:
            pages = visitors.map(client.get, paths)
            assert began.wait(60)
            assert client.post(f"/d/{office.token('red')}/events", a_tap()).status == 200
        finally:
            may_end.set()
        assert {page.status for page in pages} == {200}
