"""Each order's link, with its phone number and its span, for the firm's own messages."""

import datetime
import io
from collections import UserString
from collections.abc import Sequence
from typing import NamedTuple

from xlsxwriter import Workbook

from solver.exports.cells import Cell, Clock
from solver.exports.csv_text import csv_bytes
from solver.exports.dialling import dialled
from solver.exports.workbook.columns import AS_IS
from solver.exports.workbook.writer import Book, Column, Sheet
from solver.model import Order

_COLUMNS = {
    "id": Column("Order", 14),
    "name": Column("Name", 24),
    "phone": Column("Phone", 20),
    "international_phone": Column("International phone", 18),
    "status": Column("Status", 14),
    "date": Column("Date", 13),
    "from": Column("From", 8, AS_IS),
    "until": Column("Until", 8, AS_IS),
    "link": Column("Link", 70),
}
_INTERNATIONAL = list(_COLUMNS).index("international_phone")


class CustomerLink(NamedTuple):
    order: Order
    status: str
    date: datetime.date
    span_min: tuple[float, float] | None  # None unless the vehicle is still to come
    url: str


def links_csv(links: Sequence[CustomerLink], country: str = "") -> bytes:
    rows: list[list[object]] = [list(_cells(link, country)) for link in links]
    for row in rows:
        # A plus and digits can run nothing. As a str it would get an apostrophe, which no messaging service takes.
        row[_INTERNATIONAL] = UserString(row[_INTERNATIONAL])
    return csv_bytes(list(_COLUMNS), rows)


def links_workbook(links: Sequence[CustomerLink], country: str = "") -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        sheet = Sheet(Book(workbook), "Links", list(_COLUMNS.values()))
        sheet.header(pinned=True)
        for link in links:
            sheet.cells(_cells(link, country))
    return content.getvalue()


def _cells(link: CustomerLink, country: str) -> list[Cell]:
    order = link.order
    numbers = (each.number.partition(",")[0] for each in dialled(order.phone, country))
    international = next((number for number in numbers if number.startswith("+")), "")
    span = [Clock(minute) for minute in link.span_min] if link.span_min else [None, None]
    return [order.id, order.name, order.phone, international, link.status, link.date.isoformat(), *span, link.url]
