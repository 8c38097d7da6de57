"""A table's cells as values, and the ids of its rows."""

from dataclasses import replace
from typing import Any

from solver.inputs.tables.cells import parse_cell, quoted
from solver.inputs.tables.columns import Column, TableName, columns_of, is_unlimited, place_columns
from solver.inputs.tables.findings import Findings
from solver.inputs.tables.fixes import set_cells

Rows = dict[int, dict[str, Any]]  # by row, the values of the cells that are neither blank nor faulty


def parse_rows(found: Findings, name: TableName) -> Rows:
    table, geographic = found.tables.table(name), found.tables.geographic
    rows: Rows = {index: {} for index in table.filled_rows()}
    for column in columns_of(name, geographic):
        cells = table.ids() if column.name == "id" else table.column(column.name)
        if column in place_columns(geographic):
            # A latitude past the pole is judged with its longitude, since the two may be swapped.
            column = replace(column, least=-1e9, most=1e9, required=False)
        if not any(cells) and not column.required:
            continue
        if not any(cells) and rows and name == "vehicles":
            found.fault(f"{column.label} is needed for every vehicle.", name, None, column.name)
            continue
        known: dict[str, Any] = {}
        for index, row in rows.items():
            text = cells[index].strip()
            if not text and column.required:
                found.fault(f"{column.label} is missing.", name, index, column.name)
            elif text and not is_unlimited(column, text):
                try:
                    if text not in known:
                        known[text] = parse_cell(column, text)
                    row[column.name] = known[text]
                except ValueError as error:
                    found.fault(str(error), name, index, column.name)
    return rows


def check_value(column: Column, text: str) -> None:
    """Raises ValueError if this text cannot stand in the column."""
    if not text and column.required:
        raise ValueError(f"{column.label} cannot be blank.")
    if text and not is_unlimited(column, text):
        parse_cell(column, text)


def check_ids(found: Findings, table: TableName, ids: list[tuple[int, str]]) -> None:
    first: dict[str, int] = {}
    repeats = {index: name for index, name in ids if first.setdefault(name, index) != index}
    cells, taken = found.tables.table(table).column("id"), set(first)
    renamed: dict[tuple[int, str], str] = {}
    last: dict[str, int] = {}
    for index, name in repeats.items():
        base, number = cells[index] or name, last.get(name, 2)
        while f"{base} ({number})" in taken:
            number += 1
        last[name] = number
        renamed[index, "id"] = f"{base} ({number})"
        taken.add(renamed[index, "id"])
    fix = set_cells("Number the repeats", table, renamed, "number-ids")
    for index, name in repeats.items():
        cause = f"The id {quoted(name)} is repeated: {found.row_in_words(table, first[name])} has it too."
        if not cells[index] or not cells[first[name]]:
            cause += " A blank id stands for the row's place in the table."
        elif cells[index] != name or cells[first[name]] != name:
            cause += " A count names its vehicles id-1, id-2 and so on."
        found.fault(cause, table, index, "id", fix)
