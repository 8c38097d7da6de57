"""A user's own column whose name has since become that of a rule. It is kept under another name, and offered."""

from solver.inputs.tables.columns import TABLE_NAMES, TableName, every_column
from solver.inputs.tables.day_tables import DayTables
from solver.inputs.tables.findings import Findings, Fix


def not_used(name: str) -> str:
    return f"{name} (not used)"


def offer_unused_columns(found: Findings) -> None:
    for name in TABLE_NAMES:
        table = found.tables.table(name)
        for key, column in every_column(name).items():
            if not_used(key) in table.columns and any(table.column(not_used(key))) and not any(table.column(key)):
                cause = f"This column was saved as a note. It can now be a rule, {column.label}: {column.help}"
                use = _move(f"Use it as {column.label}", name, not_used(key), key)
                found.warn(cause, name, None, not_used(key), use, keep_as_note(name, key, not_used(key)))


def keep_as_note(table: TableName, key: str, held_in: str = "") -> Fix:
    return _move("Keep it as a note", table, held_in or key, f"{key} (note)")


def _move(label: str, name: TableName, old: str, new: str) -> Fix:
    def move(tables: DayTables) -> DayTables:
        table, target = tables.table(name), new
        while any(table.column(target)):
            target += "+"
        table = table.with_columns([column for column in table.columns if column != target])
        return tables.with_table(name, table.with_names({old: target}))

    return Fix(label, move)
