"""Users' text stays text, and figures read the same on every page."""

import html
import re
from collections.abc import Sequence

from solver.exports.direction import with_names_isolated
from solver.model import TimeMeasure
from solver.model.clock import clock_label
from ui.shared.units import shown_units

TIME_TITLES: dict[TimeMeasure, str] = {
    "duration": "Working hours",
    "driving": "Driving hours",
    "finish": "Last finish",
    "longest": "Longest day",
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
    lines = (map(_escaped, _INSIDE_SHORTHAND.split(line.strip())) for line in _directed(text).splitlines())
    return "  \n".join(_EMPTY_SPAN.join(parts) for parts in lines)


def _directed(text: object) -> str:
    return with_names_isolated(str(text))


def _escaped(text: str) -> str:
    return _PUNCTUATION.sub(r"\\\g<0>", text)


def markup(text: object) -> str:
    """For HTML and for Plotly's labels, which also read `%{…}` as a template and `$…$` as mathematics."""
    return attribute(_directed(text))


def attribute(text: str) -> str:
    """For an id in HTML, which a script must read back exactly."""
    return html.escape(text, quote=False).translate(_ENTITIES)


def money(amount: float, decimals: int = 2) -> str:
    """Pass it through `plain` for Markdown, which takes what stands between two dollar signs for mathematics."""
    return shown_units().money(amount, decimals)


def rough_money(amount: float) -> str:
    """For sentences, where the cents of a large sum are noise."""
    return money(amount, 0 if abs(amount) >= 20 else 2)


def signed_money(amount: float) -> str:
    if abs(amount) < 0.005:
        return money(0)
    return ("+" if amount > 0 else "−") + money(abs(amount))


def money_title(title: str) -> str:
    """For a heading over bare figures: `Cost (€)`."""
    currency = shown_units().currency
    return f"{title} ({currency})" if currency else title


def distance(km: float, decimals: int = 1) -> str:
    return shown_units().distance(km, decimals)


def retold(sentence: str) -> str:
    """A reason or a broken rule, with the user's units."""
    return with_names_isolated(shown_units().retold(sentence))


def quantity(amount: float) -> str:
    return f"{amount:,.3f}".rstrip("0").rstrip(".")


def time_text(hours: float, measure: TimeMeasure) -> str:
    """A plan's time: hours, or a clock time under `finish`."""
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


def and_list(parts: Sequence[str]) -> str:
    """`a, b and c`."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
