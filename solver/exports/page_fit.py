"""Choosing the roomiest print style in which a route fits on one page. The sizes follow `driver_sheets.css`."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from solver.exports.handout import Handout
from solver.exports.itinerary import Halt, Visit
from solver.exports.loading import GoodsList
from solver.exports.wording import attempt_text, conditions, doubt_text, record_text

_PAGE_MM = 250  # within the margins of US Letter, which is shorter than A4, with a little to spare
_PICTURE_MM = 58
_QR_MM = 25


class _Style(NamedTuple):
    classes: str
    line_mm: float
    padding_mm: float  # of a row
    loading_columns: int
    letters_a_line: int | None  # None where an address and notes get lines of their own


_STYLES = (
    _Style("roomy", 4.4, 3.5, 2, None),
    _Style("dense", 4.2, 2.0, 2, 70),
    _Style("dense densest", 3.7, 1.3, 3, 80),
)


def print_style(
    handout: Handout, entries: Sequence[Visit | Halt], lists: Sequence[GoodsList], alerts: int, hints: int, has_qr: bool
) -> str:
    """`alerts` is the number of lines in the boxes under the heading. `hints` is that of other lines there."""

    def height_mm(style: _Style) -> float:
        head_lines = 5 + hints + (2 + alerts if alerts else 0)
        loading_lines = sum(2 + 1.05 * math.ceil(len(each.parcels) / _columns(each, style)) for each in lists)
        rows = [1, *(_lines(handout, entry, style) if isinstance(entry, Visit) else 1 for entry in entries)]
        # The code stands beside the heading, which wraps, and its link takes a line or two below.
        head_mm = max((head_lines + has_qr) * style.line_mm, _QR_MM * has_qr) + 2 * has_qr * style.line_mm
        top = max(_PICTURE_MM, head_mm + loading_lines * style.line_mm)
        return top + sum(rows) * style.line_mm + len(rows) * style.padding_mm

    return next((style for style in _STYLES if height_mm(style) <= _PAGE_MM), _STYLES[-1]).classes


def _columns(goods: GoodsList, style: _Style) -> int:
    """A remark needs a wider column."""
    return style.loading_columns - any(parcel.remark for parcel in goods.parcels)


def _lines(handout: Handout, visit: Visit, style: _Style) -> int:
    order, stop = visit.order, visit.stop
    remarks = [record_text(stop), attempt_text(visit)]
    remarks += [] if visit.is_over else [conditions(handout.day, order), order.notes, doubt_text(order)]
    remarks += [] if visit.is_over else [" · ".join(handout.extras(order))]
    if style.letters_a_line is None:
        details = sum(math.ceil(len(text) / 65) for text in (order.address, *remarks))
        return 1 + max(details, stop.late_min > 0 or stop.wait_min >= 1, order.window2_start < math.inf)
    place = len(order.address) or 16  # its coordinates stand in for it
    letters = len("".join([order.name, order.id, order.phone, *remarks])) + place + 6
    return max(math.ceil(letters / style.letters_a_line), 1 + (order.window2_start < math.inf))
