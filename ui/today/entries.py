"""The lists beside the map, as HTML. All their words are escaped here."""

from collections.abc import Iterable
from typing import NamedTuple

from ui.shared.text import attribute, markup

NO_COLOUR = "#c5ccd6"


class Entry(NamedTuple):
    title: str
    about: str = ""
    colour: str = NO_COLOUR  # of its vehicle
    badge: str = ""
    look: str = ""  # of the badge: good, warn or bad
    dial: str = ""  # the badge is a link to this number


def entries_html(entries: Iterable[Entry]) -> str:
    return f'<ul class="entries">{"".join(map(_entry_html, entries))}</ul>'


def title_html(title: str, count: int | None = None, look: str = "") -> str:
    badge = "" if count is None else f'<u class="{look}">{count:,}</u>'
    return f'<h2 class="list-title">{markup(title)}{badge}</h2>'


def _entry_html(entry: Entry) -> str:
    badge = f'<u class="{entry.look}">{markup(entry.badge)}</u>' if entry.badge else ""
    if entry.dial:
        badge = f'<a href="tel:{attribute(entry.dial)}">{markup(entry.badge)}</a>'
    title = f"<b>{markup(entry.title)}</b>" if entry.title else ""
    return f'<li style="--colour:{entry.colour}"><p>{title}<small>{markup(entry.about)}</small></p>{badge}</li>'
