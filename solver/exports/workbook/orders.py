"""The Orders sheet, which is the table of the CSV, and the Unserved sheet."""

from solver.exports.cells import Cell, order_cells
from solver.exports.handout import Handout
from solver.exports.order_rows import order_table
from solver.exports.workbook.columns import AS_IS, load_columns, money_format
from solver.exports.workbook.writer import ALARM, Book, Column, Sheet

_WIDE = {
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
    header, rows = order_table(handout)
    columns = [
        Column(title, _WIDE.get(title, 16), AS_IS if any(_is_figure(row[at]) for row in rows) else "")
        for at, title in enumerate(header)
    ]
    sheet = Sheet(book, "Orders", columns)
    sheet.header(pinned=True)
    for row in rows:
        sheet.cells(row)
    sheet.page.autofilter(0, 0, len(rows), len(header) - 1)


def _is_figure(cell: Cell) -> bool:
    return cell is not None and not isinstance(cell, str)


def unserved_sheet(book: Book, handout: Handout) -> None:
    columns = {
        "id": Column("Order", 14),
        "name": Column("Name", 24),
        "address": Column("Address", 32),
        "phone": Column("Phone", 17),
        **load_columns(handout),
        **({"skip_cost": Column("Cost if left out", 12, money_format(handout))} if handout.plan.skip_cost else {}),
    }
    sheet = Sheet(book, "Unserved", [*columns.values(), Column("Why", 70)])
    sheet.page.set_tab_color(ALARM["font_color"])
    sheet.header(pinned=True)
    for order, reason in handout.unserved:
        sheet.cells([*map(order_cells(order).get, columns), handout.units.retold(reason)])
