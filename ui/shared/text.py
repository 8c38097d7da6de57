"""Users' text stays text, and figures read the same on every page."""

import html
import re

from solver.model import TimeMeasure
from solver.model.clock import clock_label

TIME_TITLES: dict[TimeMeasure, str] = {
    "duration": "Working hours",
    "driving": "Driving hours",
    "finish": "Last finish",
}

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit looks for emoji, icons, links and arrows after escapes are resolved. An empty span inside each hides it.
_INSIDE_SHORTHAND = re.compile(
    r"(?<=:)(?=[\w+-]+:|//)|(?<=\w@)|(?<=www)(?=\.)|(?<=[<-])(?=-)|(?<=-)(?=>)|(?<=[<>~])(?==)", re.IGNORECASE
)
_EMPTY_SPAN = ":gray[]"
_ENTITIES = {ord(mark): f"&#{ord(mark)};" for mark in "\"'{}`$%\\"}


def plain(text: object) -> str:
    """For wherever Streamlit reads Markdown: messages, captions, help, and the labels of widgets and pills."""
    lines = (map(_escaped, _INSIDE_SHORTHAND.split(line.strip())) for line in str(text).splitlines())
    return "  \n".join(_EMPTY_SPAN.join(parts) for parts in lines)


def _escaped(text: str) -> str:
    return _PUNCTUATION.sub(r"\\\g<0>", text)


def markup(text: object) -> str:
    """For HTML and for Plotly's labels, which also read `%{…}` as a template and `$…$` as mathematics."""
    return html.escape(str(text), quote=False).translate(_ENTITIES)


def money(amount: float) -> str:
    return f"{amount:,.2f}"


def rough_money(amount: float) -> str:
    """For sentences, where the cents of a large sum are noise."""
    return f"{amount:,.0f}" if abs(amount) >= 20 else f"{amount:.2f}"


def quantity(amount: float) -> str:
    return f"{amount:,.3f}".rstrip("0").rstrip(".")


def time_text(hours: float, measure: TimeMeasure) -> str:
    """A plan's time: a sum of hours, or a clock time under `finish`."""
    return clock_label(hours * 60) if measure == "finish" else f"{hours:,.2f} h"


def span_text(hours: float) -> str:
    """A difference in time, without its sign."""
    minutes = abs(hours) * 60
    if minutes < 0.5:
        return "under a minute"
    return f"{minutes:.0f} min" if minutes < 59.5 else f"{abs(hours):,.1f} h"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def signed(amount: float, layout: str = ",.2f") -> str:
    """`+4.20` or `−4.20`, with no sign for what rounds to zero."""
    size = format(abs(amount), layout)
    if not size.strip("0."):
        return size
    return ("+" if amount > 0 else "−") + size
