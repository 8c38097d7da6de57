"""The start of links, and what the page says about it. Nothing is sent to these addresses."""

import pytest

from solver.model import InputError
from solver.planner.live.links import checked_base, drawbacks, link_url, why_unreachable


def test_a_link_ends_in_its_token(office):
    links = {link.subject: link_url(link, "https://x.example/vans/") for link in office.store.links(office.id)}
    assert links["red"] == f"https://x.example/vans/d/{office.token('red')}"
    assert links["a"] == f"https://x.example/vans/c/{office.token('a')}"


@pytest.mark.parametrize(
    ("typed", "base"),
    [
        (" HTTPS://Büro.example/Vans/ ", "https://xn--bro-hoa.example/Vans"),
        ("http://[::1]:8720", "http://[::1]:8720"),
        (" ", ""),
    ],
)
def test_an_address_is_taken_as_people_write_it(typed, base):
    assert checked_base(typed) == base


@pytest.mark.parametrize(
    "typed",
    [
        "x.example",
        "javascript://x",
        "https://",
        "http://x:port",
        "http://x?a",
        "http://me@x",
        "http://a b",
        "http://a..b",
    ],
)
def test_what_cannot_start_a_link_is_refused(typed):
    with pytest.raises(InputError, match="cannot be the start of a link"):
        checked_base(typed)


@pytest.mark.parametrize(
    ("base", "listens_on", "why", "to_know"),
    [
        ("http://127.0.0.1:8720", "127.0.0.1", "only on this computer", []),
        ("http://localhost:8720", "0.0.0.0", "only on this computer", []),
        ("http://[::1]:8720", None, "only on this computer", []),
        ("http://192.168.1.20:8720", "127.0.0.1", "answers only this computer", ["this network", "HTTPS"]),
        ("http://office-pc.local:8720", "0.0.0.0", "", ["this network", "HTTPS"]),
        ("http://vans.example", "127.0.0.1", "", ["HTTPS"]),
        ("https://vans.example", "127.0.0.1", "", []),
    ],
)
def test_the_dispatcher_is_told_what_a_phone_can_open(base, listens_on, why, to_know):
    said = why_unreachable(base, listens_on)
    assert why in said and bool(said) == bool(why)
    assert all(words in sentence for words, sentence in zip(to_know, drawbacks(base), strict=True))
