"""What a column's cells look like, whatever its header says."""

import re
from collections import Counter
from enum import Enum, auto
from itertools import islice, pairwise

from solver.inputs.reading.clues import clues_in
from solver.inputs.reading.coordinates import degrees_cell, split_pair
from solver.inputs.reading.dates import is_unix_time, split_dates
from solver.inputs.reading.durations import written_minutes
from solver.inputs.reading.numbers import rough_number
from solver.inputs.reading.roles import BOTH_ENDS, REFERENCES, is_figure, kind_of
from solver.inputs.reading.times import clock_minutes, day_part, looks_like_time
from solver.inputs.reading.words import HAN, cell_means, yes_or_no
from solver.inputs.tables.columns import TableName

_SAMPLE = 60  # cells
_MOST = 0.6  # the share of cells that make a look, so that a few slips do not hide it
_LONGEST_STOP_MIN = 120
_MOST_LABELS = 30
_CODE = re.compile(r"0[0-9]+|\+?[0-9]{7,}|\+[0-9 ]{7,}")
_PRICE = re.compile(r".*[$€£¥].*|[0-9]+[.,]9[059]")
_SHORT_DATE = re.compile(r"[0-3]?[0-9]/[0-3]?[0-9]|[0-3][0-9]\.[01][0-9]\.|20[2-9][0-9][01][0-9][0-3][0-9]|.+月.+日")
_CENTS = re.compile(r"[.,][0-9]{2}$")
_THREE_DECIMALS = re.compile(r"[.,](?!000)[0-9]{3}")
# Postcodes and phone numbers that would pass for two times.
_SPLIT_CODE = re.compile(r"[0-9]{3} [0-9]{2}|[0-9]{2}-[0-9]{3}|[0-9]+[ -][0-9]{6,}")
_HOUR = r"(?:[01]?[0-9]|2[0-4])(?:[:.h][0-9]{2})?"
_HOURS_IN_TEXT = re.compile(rf"(?<![\w./-]){_HOUR} ?[-–~] ?{_HOUR}(?![0-9/-])|(?<![0-9])[012]?[0-9]:[0-5][0-9]")
_MEASURE = re.compile(r"[0-9] ?([^\W\d]+3?)")
_TO_THE_SECOND = re.compile(r"[0-9]:[0-9]{2}:(?!00|59)[0-9]{2}")
_STREET = re.compile(rf"[^\W\d]{{3,}}.*[ ,]+[0-9]|[0-9]\w?[ ,]+.*[^\W\d]{{3,}}|[{HAN}]{{4,}}[0-9]")


class Look(Enum):
    NUMBER = auto()  # any that is not a code, such as a phone number
    AMOUNT = auto()  # a number that may be a load: no price, no row number
    WHOLE = auto()  # an amount without decimals
    SHORT = auto()  # a number that may be the minutes of a stop
    FLAG = auto()  # yes and no, or 1 and 0
    CLOCK = auto()  # one clock time, with or without a date
    STAMP = auto()  # a clock time to the second, as a machine records it
    SPAN = auto()  # two clock times
    DURATION = auto()  # `15 min` or `0:15`
    DATE = auto()
    SERIAL_DATE = auto()  # a number that a spreadsheet would show as a date of these years
    ANGLE = auto()  # may be a latitude or a longitude
    DEGREES = auto()  # very likely is one: many decimals, and all close together
    PAIR = auto()  # two such in one cell
    TEXT = auto()
    TIMED = auto()  # short text with hours in it, among words that are not understood: `klo 7-10`
    GOODS = auto()  # text with a load in it: `about 200 kg`, `2 pallets and 3 boxes`
    STREET = auto()  # text with a house number
    LABEL = auto()  # a few different values, as of depots or runs
    ORDER_ID = auto()  # each is the id of another row
    DEPOT_ID = auto()  # each is an id in the table of depots


def looks_of(cells: list[str]) -> frozenset[Look]:
    sample = sample_of(cells)
    if not sample:
        return frozenset()
    of_cell = {cell: cell_looks(cell) for cell in set(sample)}
    votes = Counter(look for cell in sample for look in of_cell[cell])
    looks = {look for look, count in votes.items() if count > _MOST * len(sample)}

    different = set(cells) - {""}
    if Look.FLAG in looks and different <= {"0", "1"} and len(different) == 2:
        looks -= {Look.NUMBER}
    elif Look.NUMBER in looks:
        looks -= {Look.FLAG} if different - {"1"} else set()
    numbers = [number for cell in sample if (number := rough_number(cell)) is not None]
    if Look.AMOUNT in looks and (not any(numbers) or min(numbers) < 0 or _counts_rows(cells)):
        looks.remove(Look.AMOUNT)
    if Look.AMOUNT in looks and not any(number % 1 for number in numbers) and not all(map(_CENTS.search, sample)):
        looks.add(Look.WHOLE)
    if Look.DEGREES in looks and not _close_together(sample):
        looks.remove(Look.DEGREES)
    if len(different) <= _MOST_LABELS and looks.isdisjoint({Look.CLOCK, Look.SPAN, Look.DATE, Look.DEGREES}):
        looks.add(Look.LABEL)
    return frozenset(looks)


def sample_of(cells: list[str]) -> list[str]:
    """Cells from all over the column that say something."""
    filled = [cell for cell in cells if cell]
    spread = filled[:: len(filled) // _SAMPLE + 1]
    return [cell for cell in spread if any(map(str.isalnum, cell)) and cell.lower() not in ("n/a", "null", "nan")]


def cell_looks(cell: str) -> set[Look]:
    if len(cell) > 120:
        return {Look.TEXT}
    looks = {Look.FLAG} if yes_or_no(cell) is not None else set()
    if _is_date(cell) or _SHORT_DATE.fullmatch(cell) or (cell[0].isalpha() and cell_means(cell, "weekday")):
        return {Look.DATE}
    if day_part(cell):
        return {Look.SPAN, Look.TEXT}
    if is_unix_time(cell):
        return {Look.CLOCK}
    if (angle := degrees_cell(cell)) and abs(float(angle)) <= 180:
        looks.add(Look.ANGLE)
        if round(float(angle), 2) != float(angle) or _THREE_DECIMALS.search(cell):
            looks.add(Look.DEGREES)
    if (number := rough_number(cell)) is not None:
        if not _CODE.fullmatch(cell) or len(cell) == 4:  # 0830 is a time
            looks |= {Look.NUMBER} if _PRICE.fullmatch(cell) else {Look.NUMBER, Look.AMOUNT}
        if 0 <= number < _LONGEST_STOP_MIN:
            looks.add(Look.SHORT)
        return looks | {Look.SERIAL_DATE} if 44_000 < number < 50_000 else looks
    if (minutes := written_minutes(cell)) is not None and minutes < _LONGEST_STOP_MIN:
        looks.add(Look.DURATION)
    if clock_minutes(cell) is not None:
        looks |= {Look.CLOCK, Look.STAMP} if _TO_THE_SECOND.search(cell) else {Look.CLOCK}
    elif (pair := split_pair(cell)) and all(Look.DEGREES in cell_looks(part) for part in pair):
        looks.add(Look.PAIR)
    elif looks_like_time(cell, both_ends=True) and any(map(str.isdigit, cell)) and not _SPLIT_CODE.fullmatch(cell):
        looks.add(Look.SPAN)
    return looks or _text_looks(cell)


def _text_looks(cell: str) -> set[Look]:
    if not any(map(str.isalpha, cell)):
        return set()
    if _mentions_a_load(cell):
        return {Look.TEXT, Look.GOODS}
    looks = {Look.TEXT, Look.TIMED} if len(cell) < 40 and _HOURS_IN_TEXT.search(cell) else {Look.TEXT}
    return looks | {Look.STREET} if _STREET.search(cell) and len(cell) > 8 else looks


def _mentions_a_load(cell: str) -> bool:
    # A lone letter after a number is as likely a flat's: 12 G.
    words = [word for word in _MEASURE.findall(cell) if len(word) > 1]
    return any(clues_in(word).ideas in ({"weight"}, {"volume"}, {"count"}) for word in words[:4])


def fits_role(role: str, cells: list[str], table: TableName) -> bool:
    """Whether half of the cells could be read in this role: enough to bear out a header that names it."""
    sample = list(islice(filter(None, cells), 40))
    return sum(_cell_fits(role, cell, table) for cell in sample) >= len(sample) / 2 > 0


def _cell_fits(role: str, cell: str, table: TableName) -> bool:
    if role == "coordinates":
        return split_pair(cell) is not None
    if role == "date":
        return _is_date(cell)
    if kind_of(role, table) == "clock":
        return looks_like_time(cell, both_ends=role in BOTH_ENDS)
    if kind_of(role, table) == "yes_no":
        return yes_or_no(cell) is not None
    if role == "id":
        return bool(re.fullmatch(r"\w{0,4}[-#]?[0-9]+", cell))
    if role == "postcode":
        return bool(re.fullmatch(r"[0-9]{5}", cell))
    if role in ("pickup", "setup_min", "skip_cost"):
        return rough_number(cell) is not None or (role == "setup_min" and Look.DURATION in cell_looks(cell))
    if is_figure(role, table):
        return bool(re.match(r"\W{0,2}[0-9]", cell))
    return role in REFERENCES or any(map(str.isalpha, cell))


def _is_date(cell: str) -> bool:
    dates, rest = split_dates(cell)
    return bool(dates) and not rest.strip(" 0:")


def _counts_rows(cells: list[str]) -> bool:
    """Whether it runs 1, 2, 3 and on, for longer than loads would by chance."""
    head = cells[:_SAMPLE]
    if len(head) < 5 or not all(cell.isascii() and cell.isdigit() and len(cell) < 12 for cell in head):
        return False
    return all(int(second) == int(first) + 1 for first, second in pairwise(head))


def _close_together(cells: list[str]) -> bool:
    """One day's stops lie within a few degrees, and seldom near 0, where loads in tonnes do."""
    angles = sorted(float(angle) for cell in cells if (angle := degrees_cell(cell)))
    middle = angles[len(angles) // 10 : len(angles) - len(angles) // 10]
    fine = any(round(angle, 3) != angle for angle in angles) or abs(middle[0]) > 5
    return fine and middle[-1] - middle[0] < 8
