"""Every route with every kind of bad token. The routes come from the app's own table, so none can be forgotten."""

import datetime
import re

import pytest

from solver.server.app import make_app
from solver.server.guard import GuardedRoute
from solver.store.database import DayStore
from solver.store.published import PublishedStore
from tests.live.days import Office
from tests.planner.days import on_the_street
from tests.server.serving import Client, a_picture, a_tap, free_port, listens, serve_command

ROUTES = make_app(PublishedStore()).routes
GUARDED = [route for route in ROUTES if isinstance(route, GuardedRoute)]
OWNERS = {"vehicle": "red", "order": "a"}
OTHERS = {"vehicle": "blue", "order": "d"}
each_route = pytest.mark.parametrize("route", GUARDED, ids=lambda route: route.path)


def with_names(**more):
    return Office(on_the_street(**{order: {"name": f"Customer-{order}"} for order in "abcde"}), **more)


@pytest.fixture
def office():
    return with_names()


def ask(client, route, token):
    """As red would about order a."""
    path = route.path.format(token=token, tap="1", kind="photo")
    if "GET" in route.methods:
        return client.get(path)
    return client.post(path, a_picture() if "proofs" in path else a_tap())


def contents(store):
    with store.transaction() as db:
        return list(db.iterdump()), list(store.path.parent.glob("proofs/*/*"))


def assert_is_private(answer):
    assert answer.headers["Referrer-Policy"] == "no-referrer"
    assert "noindex" in answer.headers["X-Robots-Tag"]
    assert answer.headers["X-Content-Type-Options"] == "nosniff"
    policy = answer.headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy
    assert re.search("no-store|private", answer.headers["Cache-Control"])
    assert "Location" not in answer.headers and "Set-Cookie" not in answer.headers


def test_the_only_routes_without_a_token_are_the_pages_own_files():
    assert {route.path for route in ROUTES if route not in GUARDED} <= {"/static/{version}/{name}", "/d/worker.js"}


@each_route
def test_a_route_takes_its_own_token_and_no_bad_one(client, office, route):
    subject = OWNERS[route.kind]
    past, deleted = with_names(date=datetime.date(2020, 5, 12)), with_names()
    withdrawn, of_deleted_day = office.token(subject), deleted.token(subject)
    assert ask(client, route, withdrawn).status == ask(client, route, of_deleted_day).status == 200
    office.store.renew_links(office.id, [(route.kind, subject)])
    DayStore().delete(deleted.id)
    good = office.token(subject)
    bad = {
        "wrong": ("a" * 32, 404),
        "nearly right": (good[:-1] + ("b" if good[-1] == "a" else "a"), 404),
        "cut short": (good[:16], 404),
        "a pattern": ("%25", 404),
        "no text": ("%00%ff", 404),
        "withdrawn": (withdrawn, 404),
        "of a deleted day": (of_deleted_day, 404),
        "of the other kind": (office.token("a" if route.kind == "vehicle" else "red"), 404),
        "expired": (past.token(subject), 410),
    }
    before = contents(office.store)
    for name, (token, status) in bad.items():
        answer = ask(client, route, token)
        assert answer.status == status, name
        assert "Customer-" not in answer.text and "Monday" not in answer.text, name
        assert_is_private(answer)
    assert contents(office.store) == before
    answer = ask(client, route, good)
    assert answer.status == 200
    assert_is_private(answer)


@each_route
def test_another_drivers_or_customers_token_reaches_nothing_of_ours(client, office, route):
    office.tap("08:20 red failed a", note="Red-note")
    office.store.add_proof(office.id, "red", "tap-1", "name", text="Red-proof")

    def of_red():
        links = [link for link in office.store.links(office.id) if link.subject in OWNERS.values()]
        return links, office.store.records(office.id, "red"), office.store.proofs(office.id, "red")

    before, token = of_red(), office.token(OTHERS[route.kind])
    answer = ask(client, route, token)
    assert answer.status == (403 if route.path.endswith("/events") else 200)
    assert not re.search("Customer-[abc]|Red-" + "|Customer-e" * (route.kind == "order"), answer.text)
    assert not [link for link in office.store.links(office.id) if link.token != token and link.token in answer.text]
    assert of_red() == before


def test_nothing_else_is_served(client, office):
    red = f"/d/{office.token('red')}"
    files = [f"/static/{up}{name}" for up in ("../", "%2e%2e/", "1/..%2f") for name in ("routes.py", "../app.py")]
    for path in ("/", "/_stcore/health", "/days.sqlite3", "/proofs", f"{red}/events/", f"{red}/../..", *files):
        assert client.get(path).status == 404, path
    assert (
        client.get(f"{red}/proofs/1/photo").refusal
        == client.ask("PUT", f"{red}/events").refusal
        == (405, "wrong_method")
    )


def test_a_links_preview_does_not_count_as_the_driver_having_seen_the_route(client, office):
    red = f"/d/{office.token('red')}"
    for method, path in (("GET", red), ("HEAD", red), ("HEAD", f"{red}/route")):
        client.ask(method, path)
    assert not any(link.seen_at for link in office.store.links(office.id))


def test_no_token_reaches_the_log_even_when_things_go_wrong(office, tmp_path):
    client, token = Client(free_port()), office.token("red")
    with (tmp_path / "log").open("w") as log, serve_command(client.port, log=log):
        assert not listens(client.port, "127.0.0.2"), "it listens on 127.0.0.1 alone"
        assert client.post(f"/d/{token}/events", a_tap()).status == 200
        client.get(f"/d/{token}", {"Connection": "Upgrade", "Upgrade": "websocket"})
        assert client.post(f"/d/{token}/events", b"", {"Content-Length": token}).status == 400
        with office.store.transaction(writing=True) as db:  # an error that nobody has foreseen, and that has the token
            db.execute("UPDATE records SET kind = ?", (token,))
        answer = client.post(f"/d/{token}/events", a_tap())
        assert answer.refusal == (503, "unavailable") and token not in answer.text
    logged = (tmp_path / "log").read_text()
    assert "Traceback" in logged and "'(token)' is not a valid EventKind" in logged and token not in logged
