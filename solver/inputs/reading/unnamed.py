"""What a column may be by its cells alone, when its header says nothing of use."""

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import permutations
from typing import NamedTuple

from solver.inputs.reading.clues import TOPICS, clues_in
from solver.inputs.reading.coordinates import degrees_cell
from solver.inputs.reading.dates import days_apart, split_dates
from solver.inputs.reading.layout import Sheet
from solver.inputs.reading.looks import Look, sample_of
from solver.inputs.reading.numbers import rough_number
from solver.inputs.reading.roles import SPANS, SpanRoles
from solver.inputs.reading.times import clock_minutes
from solver.inputs.tables.columns import TableName

_ROWS = 200  # that are compared
_MOST_PAIRED = 12  # columns, since each is compared with every other
_FEWEST_ORDERED_ROWS = 5  # with this many rows, one column is not below another by chance
_OF_A_WINDOW = frozenset({"plain", "delivery", "start", "end", "max", "time", "hour", "window"})
_OF_A_COUNT = frozenset({"plain", "code", "count", "tally", "window"})  # the last for "available"
_FAR_SOUTH, _FAR_NORTH = -56, 72  # the latitudes between which goods are delivered


class Offer(NamedTuple):
    header: str
    roles: list[str]  # several where the cells cannot tell
    needed: bool = False  # the user has to answer


class UnnamedColumns:
    def __init__(
        self,
        sheet: Sheet,
        table: TableName,
        looks: Mapping[str, frozenset[Look]],
        is_free: Callable[[str], bool],
        header_of: Callable[[str], str],
    ) -> None:
        self._sheet, self._table, self._is_free, self._header_of = sheet, table, is_free, header_of
        self._left = dict(looks)

    def offers(self) -> Iterator[Offer]:
        """Each column is offered once, for the first role that it suits."""
        steps = {
            "orders": (
                self._coordinates,
                self._address,
                self._times,
                self._dates,
                self._loads,
                self._other_times,
                self._lone_times,
                self._stop_times,
                self._names,
            ),
            "vehicles": (self._times, self._capacities, self._counts, self._costs, self._names),
            "depots": (self._coordinates, self._address, self._names),
        }
        for step in steps[self._table]:
            for offer in list(step()):
                del self._left[offer.header]
                yield offer

    def _with(self, look: Look, unless: frozenset[str] = frozenset()) -> list[str]:
        """The columns of this look, but for those whose header has one of these ideas."""
        return [h for h, looks in self._left.items() if look in looks and unless.isdisjoint(clues_in(h).ideas)]

    def _coordinates(self) -> Iterator[Offer]:
        needed = not self._header_of("address")
        degrees = self._with(Look.DEGREES, TOPICS | {"weight", "volume"})
        missing = [axis for axis in ("lat", "lon") if self._is_free(axis)]
        if len(degrees) >= len(missing) > 0:
            if len(missing) == 2 and not all(_FAR_SOUTH < angle < _FAR_NORTH for angle in self._angles(degrees[0])):
                missing.reverse()
            yield from (Offer(header, [axis], needed) for header, axis in zip(degrees, missing, strict=False))
        elif self._is_free("coordinates"):
            yield from (Offer(header, ["coordinates"], needed) for header in self._with(Look.PAIR, TOPICS))

    def _angles(self, header: str) -> list[float]:
        return [float(angle) for cell in sample_of(self._sheet.columns[header]) if (angle := degrees_cell(cell))]

    def _address(self) -> Iterator[Offer]:
        if self._is_free("address"):
            streets = self._with(Look.STREET, TOPICS)
            streets = [header for header in streets if Look.TIMED not in self._left[header]] or streets
            placed = bool(self._header_of("city") or self._header_of("postcode"))
            yield from (Offer(header, ["address"], not placed) for header in streets)

    def _times(self) -> Iterator[Offer]:
        span, second = SPANS[self._table][:2]
        durations = self._with(Look.DURATION, TOPICS) if self._is_free("service_min") else []
        clocks = [
            header for header in self._with(Look.CLOCK) if header not in durations and not self._is_record(header)
        ]
        yield from (Offer(header, ["service_min"]) for header in durations)

        if self._is_free(span.both):
            yield from (Offer(header, [span.both]) for header in self._with(Look.SPAN))
            pair = self._earlier_and_later(clocks) or self._plain_times()
            yield from self._pair_offers(pair, span)
            for header in (header for header in clocks if header not in pair and Look.STAMP not in self._left[header]):
                ideas = clues_in(header).ideas
                if "record" in ideas:
                    continue
                said = not pair and "delivery" in ideas and clues_in(header).complete
                yield Offer(header, [second.start, second.end] if pair else [span.start, span.end], said)
        elif ends := [role for role in (span.start, span.end) if self._is_free(role)]:
            other_end = "start" if ends[0] == span.end else "end"
            for header in clocks:
                # "Latest start" speaks of both ends.
                if clues_in(header).ideas & {"start", "end"} != {other_end} and self._completes(header, ends[0], span):
                    yield Offer(header, ends)
        elif self._table == "orders" and self._is_free(second.both):
            pair = self._earlier_and_later([h for h in clocks if self._completes(h, span.end, span, after=span.end)])
            yield from self._pair_offers(pair, second)

    def _is_record(self, header: str) -> bool:
        """Whether it tells when something was done. Without dates, "Confirmed from" may well open a window."""
        dated = any(split_dates(cell)[0] for cell in sample_of(self._sheet.columns[header]))
        return "record" in clues_in(header).ideas and (dated or Look.STAMP in self._left[header])

    def _pair_offers(self, pair: tuple[str, ...], span: SpanRoles) -> Iterator[Offer]:
        ideas = [clues_in(header).ideas for header in pair]
        said = all(one & {"time", "window", "start", "end"} and not one & TOPICS for one in ideas)
        return (Offer(header, [role], said) for header, role in zip(pair, (span.start, span.end), strict=False))

    def _completes(self, header: str, role: str, span: SpanRoles, after: str = "") -> bool:
        """Whether its times lie on the right side of those that are in use."""
        known = self._header_of(after or (span.start if role == span.end else span.end))
        if not known:
            return not after
        return self._share_in_order(*((known, header) if role == span.end else (header, known))) != 0

    def _earlier_and_later(self, clocks: list[str]) -> tuple[str, ...]:
        """The two columns that best make a span. A few rows may run past midnight."""
        headers = list(self._sheet.columns)

        def merit(pair: tuple[str, ...]) -> tuple[float, int]:
            return self._share_in_order(*pair), -abs(headers.index(pair[1]) - headers.index(pair[0]) - 1)

        best = max(permutations(clocks[:_MOST_PAIRED], 2), key=merit, default=())
        return best if best and merit(best)[0] > 0.6 else ()

    def _share_in_order(self, earlier: str, later: str) -> float:
        rows = self._both(earlier, later, clock_minutes)
        return sum(start <= end for start, end in rows) / len(rows) if rows else -1

    def _plain_times(self) -> tuple[str, ...]:
        """Two columns of numbers that may be hours, minutes or seconds of a day, the first never above the second."""
        numbers = self._with(Look.NUMBER, TOPICS | {"weight", "count", "volume", "amount", "capacity"})
        likeness = {}
        for pair in permutations(numbers[:_MOST_PAIRED], 2):
            rows = self._both(pair[0], pair[1], rough_number)
            if rows and all(0 <= start <= end for start, end in rows) and any(start < end for start, end in rows):
                named = "start" in clues_in(pair[0]).ideas or "end" in clues_in(pair[1]).ideas
                round_figures = _round_times([value for row in rows for value in row])
                if named or round_figures or _likely_windows(rows):
                    closeness = sum(start for start, _ in rows) / sum(end for _, end in rows)
                    likeness[pair] = named, round_figures, closeness
        return max(likeness, key=likeness.__getitem__, default=())

    def _both(self, first: str, second: str, value: Callable[[str], float | None]) -> list[tuple[float, float]]:
        cells = zip(self._sheet.columns[first][:_ROWS], self._sheet.columns[second][:_ROWS], strict=True)
        values = ((value(a), value(b)) for a, b in cells if a and b)
        return [(a, b) for a, b in values if a is not None and b is not None]

    def _dates(self) -> Iterator[Offer]:
        if self._is_free("date"):
            for header in self._with(Look.DATE, frozenset({"record", "money"})):
                yield Offer(header, ["date"])
            for header in self._with(Look.SERIAL_DATE, TOPICS):
                if days_apart(sample_of(self._sheet.columns[header])) < 31 and not self._is_free("quantity"):
                    yield Offer(header, ["date"])

    def _loads(self) -> Iterator[Offer]:
        if self._is_free("quantity"):
            yield from (Offer(header, ["demand"]) for header in (*self._amounts(), *self._with(Look.GOODS, TOPICS)))
        elif self._is_free("demand"):
            # Beside a count of pieces, amounts with decimals may be their weight. A "capacity" may be the site's own.
            doubtful = "capacity" in clues_in(self._header_of("quantity")).ideas
            for header in self._amounts():
                if doubtful or any((rough_number(cell) or 0) % 1 for cell in sample_of(self._sheet.columns[header])):
                    yield Offer(header, ["demand"])

    def _other_times(self) -> Iterator[Offer]:
        """While no window is in use, no column that may hold it goes unnamed."""
        span = SPANS["orders"][0]
        if not any(map(self._header_of, span)):
            yield from (Offer(header, [span.both]) for header in self._with(Look.TIMED, frozenset({"record", "other"})))
            for header in self._with(Look.CLOCK, frozenset({"record"})):
                if Look.STAMP not in self._left[header]:
                    yield Offer(header, [span.start, span.end])

    def _lone_times(self) -> Iterator[Offer]:
        """Plain numbers that may be one end of a window, under a header that says nothing else."""
        ends = [role for role in ("window_end", "window_start") if self._is_free(role)]
        for header in self._with(Look.NUMBER) if ends else ():
            if clues_in(header).ideas <= _OF_A_WINDOW and may_be_times(self._sheet.columns[header]):
                short = Look.SHORT in self._left[header] and self._is_free("service_min")
                yield Offer(header, ends + ["service_min"] * short)

    def _stop_times(self) -> Iterator[Offer]:
        """Small numbers in steps of five are likely minutes."""
        for header in self._with(Look.SHORT) if self._is_free("service_min") else ():
            values = [rough_number(cell) or 0 for cell in sample_of(self._sheet.columns[header])]
            in_steps = len(values) > 1 and any(values) and not any(value % 5 for value in values)
            if in_steps and clues_in(header).ideas <= _OF_A_WINDOW:
                yield Offer(header, ["service_min"])

    def _capacities(self) -> Iterator[Offer]:
        if self._is_free("capacity"):
            yield from (Offer(header, ["capacity"]) for header in self._amounts())

    def _counts(self) -> Iterator[Offer]:
        """A list of kinds of vehicle usually says how many there are of each."""
        first, names = next(iter(self._sheet.columns.items()))
        numbered = sum(any(map(str.isdigit, name)) for name in names) > len(names) / 2  # as plates are
        if self._is_free("count") and ("kind" in clues_in(first).ideas or not numbered):
            for header in self._with(Look.WHOLE):
                if Look.SHORT in self._left[header] and clues_in(header).ideas <= _OF_A_COUNT:
                    yield Offer(header, ["count"])

    def _costs(self) -> Iterator[Offer]:
        """A cost whose header does not say what it is for."""
        roles = [role for role in ("fixed_cost", "cost_per_km", "cost_per_hour") if self._is_free(role)]
        for header in self._with(Look.NUMBER, TOPICS - {"money"}) if roles else ():
            if "money" in clues_in(header).ideas:
                yield Offer(header, roles)

    def _amounts(self) -> Iterator[str]:
        first, cells = next(iter(self._sheet.columns.items()))
        numbering = cells in ([str(start + at) for at in range(len(cells))] for start in (0, 1)) and len(cells) > 1
        for header in self._with(Look.AMOUNT):
            ideas = clues_in(header).ideas
            price = "money" in ideas and (clues_in(header).complete or ideas & {"per", "each"})
            if price or (header == first and numbering):
                continue
            if ideas & {"weight", "count"} or ideas.isdisjoint(TOPICS | {"time", "hour", "duration", "date"}):
                yield header

    def _names(self) -> Iterator[Offer]:
        """In a file with no header, the first column that tells the rows apart, and then the first of words."""
        if self._sheet.has_header:
            return
        texts = self._with(Look.TEXT)
        first = next(iter(self._sheet.columns))
        cells = self._sheet.columns[first]
        is_id = first in self._left and len(set(cells)) == len(cells) and Look.FLAG not in self._left[first]
        if is_id and self._is_free("id") and not any(" " in cell for cell in cells):
            yield Offer(first, ["id"])
            texts = [header for header in texts if header != first]
        if texts and self._is_free("name"):
            yield Offer(texts[0], ["name"])


def may_be_times(cells: list[str]) -> bool:
    """Whether plain numbers may be times of day: in hours, minutes or seconds, as 830, or as fractions of the day."""
    values = [value for cell in sample_of(cells) if (value := rough_number(cell)) is not None]
    if not values or min(values) < 0 or any(re.search(r"[^0-9.,]", cell) for cell in sample_of(cells)):
        return False
    if max(values) <= 1:
        return min(values) >= 1 / 6 and _round_times([round(value * 1440, 1) for value in values])
    whole_minutes = min(values) >= 60 and 240 <= max(values) <= 1440 and not any(value % 1 for value in values)
    return whole_minutes or _round_times(values)


def _likely_windows(rows: list[tuple[float, float]]) -> bool:
    """Whether pairs in order are likely times: they are minutes of a day, or in order although their ranges overlap."""
    starts, ends = zip(*rows, strict=True)
    overlap = max(starts) > min(ends) and not any(value % 1 for value in (*starts, *ends))
    return len(rows) >= _FEWEST_ORDERED_ROWS and (overlap or 240 <= max(ends) <= 2880)


def _round_times(values: list[float]) -> bool:
    """Quarters of an hour, as 8.5 or 8.30; or five minutes, counted in minutes or seconds or written as 830."""
    latest = max(values)
    if latest <= 24:
        parts = {round(value % 1 * 100, 3) for value in values}
        quarters = parts <= {0, 25, 50, 75} or parts <= {0, 15, 30, 45}
        return latest >= 7 and quarters and not any(0 < value < 4 for value in values)
    step = 5 if latest <= 2880 else 300
    return 240 <= latest <= 172_800 and all(value % step == 0 for value in values)
