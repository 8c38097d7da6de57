"""The Orders sheet, which is the table of the CSV in the user's units, and the sheets of orders on no route."""

from collections.abc import Mapping, Sequence

from solver.exports.cells import Cell, figure, order_cells
from solver.exports.handout import Handout
from solver.exports.order_rows import order_table
from solver.exports.workbook.columns import AS_IS, load_columns, money_format
from solver.exports.workbook.writer import ALARM, Book, Column, Sheet
from solver.files.names import distinct
from solver.model import Order

UNSERVED, SKIPPED = "Unserved", "Left out by choice"
_DISTANCES = ("leg_km", "route_km")
_SENTENCES = ("unserved_reason", "broken_rules")
_WIDE = {
    "status": 19,
    "name": 24,
    "address": 32,
    "notes": 32,
    "unserved_reason": 40,
    "broken_rules": 40,
    "then": 17,
    "phone": 17,
    "event_note": 32,
}


def orders_sheet(book: Book, handout: Handout) -> None:
    header, rows = _as_on_the_page(handout)
    columns = [
        Column(title, _WIDE.get(title, 16), AS_IS if any(_is_figure(row[at]) for row in rows) else "")
        for at, title in enumerate(header)
    ]
    sheet = Sheet(book, "Orders", columns)
    sheet.header(pinned=True)
    for row in rows:
        sheet.cells(row)
    sheet.page.autofilter(0, 0, len(rows), len(header) - 1)


def _as_on_the_page(handout: Handout) -> tuple[list[str], list[list[Cell]]]:
    """The CSV is for programs: it keeps kilometres, and has one status for every order on no route."""
    header, rows = order_table(handout)
    units, by_choice = handout.units, {order.id for order, _ in handout.skipped}
    place = {name: header.index(name) for name in ("id", "status", *_DISTANCES, *_SENTENCES)}
    for row in rows:
        if row[place["id"]] in by_choice:
            row[place["status"]] = SKIPPED.lower()
        for at in map(place.__getitem__, _DISTANCES):
            if isinstance(km := row[at], int | float):
                row[at] = figure(units.in_distance_unit(km), 3)
        for at in map(place.__getitem__, _SENTENCES):
            if isinstance(sentence := row[at], str):
                row[at] = units.retold(sentence)
    for name in _DISTANCES:
        header[place[name]] = name.replace("km", units.distance_unit)
    return distinct(header, taken=()), rows


def _is_figure(cell: Cell) -> bool:
    return cell is not None and not isinstance(cell, str)


def left_out_sheets(book: Book, handout: Handout) -> None:
    """Each only if it has any orders."""
    if unserved := handout.unserved:
        _reasons_sheet(book, handout, UNSERVED, unserved, {}).page.set_tab_color(ALARM["font_color"])
    if skipped := handout.skipped:
        price = {"skip_cost": Column("Cost if left out", 12, money_format(handout))}
        _reasons_sheet(book, handout, SKIPPED, skipped, price)


def _reasons_sheet(
    book: Book, handout: Handout, name: str, orders: Sequence[tuple[Order, str]], more: Mapping[str, Column]
) -> Sheet:
    columns = {
        "id": Column("Order", 14),
        "name": Column("Name", 24),
        "address": Column("Address", 32),
        "phone": Column("Phone", 17),
        **load_columns(handout),
        **more,
    }
    sheet = Sheet(book, name, [*columns.values(), Column("Why", 70)])
    sheet.header(pinned=True)
    for order, reason in orders:
        sheet.cells([*map(order_cells(order).get, columns), handout.units.retold(reason)])
    return sheet
