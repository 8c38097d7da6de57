"""A day's tables as a part of a saved day.

Each table notes which of its columns were the user's own. A later version may declare a column of the same name, and
the stored one must not take on that meaning unasked.
"""

from msgspec import Struct

from solver.files.json_values import Json, Number, decode
from solver.files.names import distinct
from solver.inputs.tables import DayTables, Table, TableName, not_used
from solver.inputs.tables.columns import every_column


class _StoredTable(Struct):
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    extra: tuple[str, ...]
    load_unit: str = ""
    volume_unit: str = ""

    def __post_init__(self) -> None:
        for number, row in enumerate(self.rows, start=1):
            if len(row) != len(self.columns):
                raise ValueError(f"row {number} has {len(row)} cells for {len(self.columns)} columns")


class _TablesPart(Struct):
    orders: _StoredTable
    vehicles: _StoredTable
    depot: tuple[Number, Number] | None
    geographic: bool
    depot_address: str = ""
    depots: _StoredTable | None = None
    rush_hours: _StoredTable | None = None


def tables_json(tables: DayTables) -> Json:
    return {
        "orders": _table_json(tables.order_table, "orders"),
        "vehicles": _table_json(tables.vehicle_table, "vehicles"),
        "depot": tables.depot,
        "geographic": tables.geographic,
        "depot_address": tables.depot_address,
        "depots": _table_json(tables.depot_table, "depots"),
        "rush_hours": _table_json(tables.rush_table, "rush_hours"),
    }


def _table_json(table: Table, name: TableName) -> Json:
    declared = every_column(name)
    return {
        "columns": table.columns,
        "extra": [column for column in table.columns if column not in declared],
        "rows": table.rows,
        "load_unit": table.load_unit,
        "volume_unit": table.volume_unit,
    }


def tables_from(text: str) -> DayTables:
    part = decode(text, _TablesPart)
    return DayTables(
        order_table=_table_from(part.orders, "orders"),
        vehicle_table=_table_from(part.vehicles, "vehicles"),
        depot=part.depot,
        geographic=part.geographic,
        depot_address=part.depot_address,
        depot_table=_table_from(part.depots, "depots") if part.depots else Table(),
        rush_table=_table_from(part.rush_hours, "rush_hours") if part.rush_hours else Table(),
    )


def _table_from(stored: _StoredTable, name: TableName) -> Table:
    declared = every_column(name)
    clashing = [column for column in stored.extra if column in declared]
    renamed = dict(zip(clashing, distinct(map(not_used, clashing), taken=stored.columns), strict=True))
    columns = tuple(renamed.get(column, column) for column in stored.columns)
    return Table(columns, stored.rows, load_unit=stored.load_unit, volume_unit=stored.volume_unit)
