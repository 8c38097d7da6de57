"""Coordinates: degrees in their several spellings, and two in one cell."""

import re

from solver.inputs.reading.log import Log
from solver.inputs.reading.words import words_of
from solver.inputs.tables.cells import number_cell, plain_characters, quoted

_DECIMAL = r"[0-9]+(?:[.,][0-9]+)?"
_PLAIN = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?")
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[-+])?(?P<degrees>{_DECIMAL}) ?(?:° ?(?:(?P<minutes>{_DECIMAL}) ?['′’] ?"
    rf"(?:(?P<seconds>{_DECIMAL}) ?(?:\"|”|''|′′)?)?)?)? ?(?P<after>[NSEW])?"
)


def degrees_cell(cell: str, axis: str = "") -> str | None:
    """`47.1411` from `47,1411` or `47°08'28"N`. Degrees have no thousands, so any mark is decimal."""
    if _PLAIN.fullmatch(cell):
        return number_cell(float(cell.replace(",", "."))) or None
    angle = _ANGLE.fullmatch(plain_characters(cell.replace("º", "°")).upper().lstrip("'"))
    if not angle:
        return None
    degrees, minutes, seconds = (
        float((angle[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    side = angle["before"] or angle["after"] or ""
    if max(minutes, seconds) >= 60 or side not in {"lat": "NS", "lon": "EW"}.get(axis, "NSEW"):
        return None
    value = round(degrees + minutes / 60 + seconds / 3600, 9)
    return number_cell(-value if angle["sign"] == "-" or side in ("S", "W") else value) or None


def split_pair(cell: str) -> tuple[str, str] | None:
    """The two numbers of `(48, 15)`, `47,14; 9,52` or `POINT (9.52 47.14)`."""
    text = re.sub(r"^POINT", "", plain_characters(cell[:100]), flags=re.IGNORECASE).strip("()[] ")
    for separator in (r"[;/|]", r", ", r",", r" +(?![NSEW]\b|[0-9.,]+['′\"])", r"(?<=[NS]) "):
        parts = [degrees_cell(part.strip()) for part in re.split(separator, text)]
        if len(parts) == 2 and parts[0] and parts[1]:
            return parts[0], parts[1]
    return None


def read_pairs(cells: list[str], header: str, unit: str, log: Log) -> dict[str, list[str]]:
    """The columns lat and lon, or x and y. A cell that is no pair goes into the first as it is."""
    pairs = [split_pair(cell) if cell else ("", "") for cell in cells]
    numbers = [(float(pair[0]), float(pair[1])) for pair in pairs if pair and pair[0]]
    words = " ".join(words_of(header))
    named = re.findall(r"lat|lon|lng", words)
    form: str | None
    if unit or words.startswith("x"):
        form = "x,y"
    elif len(named) == 2:
        form = "lat,lon" if named[0] == "lat" else "lon,lat"
    else:
        in_range = all(max(abs(a), abs(b)) <= 180 for a, b in numbers)
        fine = any(round(a, 2) != a for a, _ in numbers) or re.search("gps|经纬|°", words + "".join(cells[:5]))
        lon_first = any(abs(a) > 90 for a, _ in numbers) or "经纬" in words or "POINT" in "".join(cells[:5]).upper()
        likely = "x,y" if not (in_range and fine) else "lon,lat" if lon_first else "lat,lon"
        choices = {"lat,lon": "Latitude, longitude", "lon,lat": "Longitude, latitude", "x,y": "x, y in km"}
        form = log.ask("coordinates", f"The pairs in {quoted(header)}", choices, likely)
    first, second = (form or "x,y").split(",")
    return {
        first: [pair[0] if pair else cell for pair, cell in zip(pairs, cells, strict=True)],
        second: [pair[1] if pair else "" for pair in pairs],
    }
