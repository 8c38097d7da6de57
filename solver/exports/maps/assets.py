"""Leaflet and the drawing script as text, to be put inside a page so that it needs no network."""

from functools import cache
from pathlib import Path

_HERE = Path(__file__).parent


@cache
def script() -> str:
    """It defines `L` and `drawDayMap`."""
    return _joined("leaflet/leaflet.js", "marks.js", "labels.js", "backdrop.js", "day_map.js")


@cache
def stylesheet() -> str:
    return _joined("leaflet/leaflet.css", "day_map.css")


def _joined(*names: str) -> str:
    text = "\n".join((_HERE / name).read_text(encoding="utf-8") for name in names)
    return text.replace("//# sourceMappingURL=leaflet.js.map", "")
