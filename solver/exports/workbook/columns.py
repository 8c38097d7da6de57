"""Columns and number formats that several sheets share."""

from solver.exports.handout import Handout
from solver.exports.workbook.writer import Column

TENTHS, HUNDREDTHS, AS_IS = "#,##0.0", "0.00", "General"


def load_columns(handout: Handout) -> dict[str, Column]:
    """By the order's column."""
    columns = {}
    for at, kind in handout.load_kinds.items():
        unit = f" ({handout.load_unit})" if handout.load_unit and at == 0 else ""
        columns[kind.delivered] = Column(kind.name.capitalize() + unit, 10, AS_IS)
    return columns


def money_format(handout: Handout) -> str:
    before, after = (sign and f'"{sign}"' for sign in handout.units.around_money)
    return f"{before}#,##0.00{after}"
