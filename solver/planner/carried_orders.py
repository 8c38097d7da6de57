"""Orders that a day has taken over from an earlier one. They stay when its other orders are replaced."""

from collections.abc import Collection
from dataclasses import replace

from solver.files.names import distinct
from solver.inputs.customers.loads import in_units, units_of
from solver.inputs.tables import DayTables, Table
from solver.inputs.tables.columns import CARRIED_OVER, CARRIED_WHY


def carried_in(tables: DayTables) -> Table:
    table = tables.order_table
    return table.without_rows(row for row, mark in enumerate(table.column(CARRIED_OVER)) if not mark)


def without_carried(tables: DayTables) -> DayTables:
    table = tables.order_table
    if CARRIED_OVER not in table.columns:
        return tables
    table = table.without_rows(row for row, mark in enumerate(table.column(CARRIED_OVER)) if mark)
    own_columns = [name for name in table.columns if name not in (CARRIED_OVER, CARRIED_WHY)]
    return replace(tables, order_table=table.with_columns(own_columns))


def has_only_carried(tables: DayTables) -> bool:
    return 0 < len(carried_in(tables)) == len(tables.order_table.filled_rows())


def with_carried(tables: DayTables, carried: Table, *, keep_ids: bool = False) -> DayTables:
    """After the day's own orders, in its units, and each only once. One whose id is taken gets another."""
    table = tables.order_table
    present = set(table.column(CARRIED_OVER))
    records = [record for record in carried.records() if record[CARRIED_OVER] not in present]
    if not records:
        return tables
    own_units = units_of(carried)
    units = own_units | units_of(table, tables.vehicle_table)
    new_ids = {} if keep_ids else _free_ids([record["id"] for record in records], table.ids())
    rows = []
    for record in records:
        cells = in_units({name: text for name, text in record.items() if text} | own_units, units)
        rows.append(
            {**cells, **{name: new_ids[cells[name]] for name in ("id", "collect_at") if cells.get(name) in new_ids}}
        )
    both = Table.from_records([*table.records(), *rows])
    both = Table(both.columns, both.rows, None, units.get("load_unit", ""), units.get("volume_unit", ""))
    return replace(tables, order_table=both)


def _free_ids(ids: Collection[str], taken: Collection[str]) -> dict[str, str]:
    """For those that clash."""
    taken = set(taken)
    clashing = [name for name in ids if name in taken]
    return dict(zip(clashing, distinct((f"{name} (carried)" for name in clashing), {*taken, *ids}), strict=True))


def maybe_sent_again(tables: DayTables) -> list[str]:
    """Carried orders whose old id the day has again at the same place. It may be the same goods, or a daily order."""
    table = tables.order_table
    places = zip(*map(table.column, ("x", "y", "lat", "lon")), strict=True)
    rows = list(zip(table.ids(), places, table.column(CARRIED_OVER), strict=True))
    own = {(name, place) for name, place, mark in rows if not mark}
    return [name for name, place, mark in rows if mark and (mark.rpartition(" of ")[0], place) in own]
