"""Loads that have to be added up: those of several cells, and sums in one, such as `2 x 19kg + 1 x 47kg`."""

import re
from collections.abc import Sequence

from solver.inputs.reading.words import UNIT_OF, key_of
from solver.inputs.tables.cells import number_cell, parse_number, plain_characters

# No figure has three decimals, since 1,250 can be read in two ways.
_TERM = re.compile(
    r"(?:(?P<times>[0-9]{1,4}) ?[x×*х] ?)?(?P<figure>[0-9]{1,7}(?:[.,][0-9]{1,2})?) ?(?P<unit>[^\W\d]+3?)?",
    re.IGNORECASE,
)
_LIST_OF_ONE = re.compile(r"\[([0-9.]+)\]")  # as routing programs write a load
_FRACTIONS = {"¼": 0.25, "½": 0.5, "¾": 0.75, "1/4": 0.25, "1/2": 0.5, "3/4": 0.75}
_FRACTION = re.compile(rf"(?:([0-9]{{1,4}})(?: |(?![0-9])))?({'|'.join(_FRACTIONS)})")
_SIGN = re.compile(r"[0-9] ?[x×*х] ?[0-9]|.\+", re.IGNORECASE)


def worked_out(cell: str) -> str:
    """The total of a sum or of `1 1/2`, with its unit, and any other cell as it is."""
    if listed := _LIST_OF_ONE.fullmatch(cell):
        return listed[1]
    if fraction := _FRACTION.fullmatch(cell):
        return number_cell(int(fraction[1] or 0) + _FRACTIONS[fraction[2]])
    if len(cell) > 120 or not _SIGN.search(cell):
        return cell
    total, units = 0.0, set()
    for text in plain_characters(cell).split("+"):
        term = _TERM.fullmatch(text.strip())
        if not term:
            return cell
        unit = UNIT_OF.get(key_of(term["unit"])) if term["unit"] else ""
        if unit is None or (term["times"] and not unit):  # 40 x 60 is a size
            return cell
        total += int(term["times"] or 1) * float(term["figure"].replace(",", "."))
        units.add(unit)
    return f"{number_cell(round(total, 2))} {units.pop()}".strip() if len(units) == 1 else cell


def total_of(cells: list[str], times: Sequence[str] = ()) -> str:
    """A cell that is not an amount stands for the whole sum, so that the checks name it."""
    if (len(cells) == 1 and not any(times)) or not any(cells):
        return cells[0]
    total = 0.0
    for at, cell in enumerate(cells):
        amount = 1.0
        for text in (cell or "0", (times and times[at]) or "1"):
            try:
                amount *= parse_number(str(text))
            except ValueError:
                return str(text)
            if amount < 0:
                return str(text)
        total += amount
    return number_cell(float(f"{total:.12g}")) or "inf"
