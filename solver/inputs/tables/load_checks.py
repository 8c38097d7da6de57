"""Loads that do not suit the fleet: in another unit, in a column that nothing limits, or larger than any vehicle."""

from solver.inputs.tables.cells import number_cell
from solver.inputs.tables.columns import columns_of
from solver.inputs.tables.findings import Findings, Fix
from solver.inputs.tables.fixes import set_cells
from solver.inputs.tables.rows import Rows
from solver.inputs.tables.splitting import oversize_orders, split_orders
from solver.inputs.tables.units import KILOGRAMS, scaled
from solver.model import Day
from solver.model.loads import LOAD_KINDS


def check_load_units(found: Findings, orders: Rows, vehicles: Rows) -> None:
    """Where both files named their unit, the reader has converted. Otherwise the sizes are all there is to go by."""
    loads = [row["demand"] for row in orders.values() if row.get("demand")]
    largest = max(row.get("capacity", 0) for row in vehicles.values())
    if not loads or not largest:
        return
    too_large = sum(load > largest for load in loads)
    if too_large > len(loads) / 2 and max(loads) <= 1000 * largest:
        cause = (
            f"Most loads are more than the largest vehicle carries ({number_cell(largest)}). Are the loads in kg and"
            " the capacities in tonnes? Both must be in one unit."
        )
        found.warn(cause, "orders", None, "demand", _scale("Divide the loads by 1,000", orders, 0.001, "kg-to-t"))
        return
    order_unit, fleet_unit = found.tables.order_table.load_unit, found.tables.vehicle_table.load_unit
    if (order_unit, fleet_unit) == ("kg", "") and largest <= 45 and sum(loads) > largest * len(vehicles) * 3:
        cause = f"Loads are in kg, but the largest capacity is {number_cell(largest)}. Are the capacities in tonnes?"
        found.warn(cause, "orders", None, "demand")
    elif (order_unit, fleet_unit) == ("t", "") and largest >= 200:
        cause = f"Loads are in tonnes, but the largest capacity is {number_cell(largest)}. Are the capacities in kg?"
        fix = _scale("Multiply the loads by 1,000", orders, KILOGRAMS["t"], "t-to-kg")
        found.warn(cause, "orders", None, "demand", fix)


def _scale(label: str, orders: Rows, factor: float, name: str) -> Fix:
    keys = [column.name for column in columns_of("orders") if column.load == "weight"]
    loads = {(index, key): row[key] for index, row in orders.items() for key in keys if row.get(key)}
    return set_cells(label, "orders", {cell: number_cell(scaled(load, factor)) for cell, load in loads.items()}, name)


def check_some_load_counts(found: Findings, orders: Rows, vehicles: Rows) -> None:
    """Litres of fuel are read as a volume, while the tankers' litres stand under `capacity`."""
    main, *others = LOAD_KINDS
    if any(row.get(main.delivered) for row in orders.values()):
        return
    for kind in others:
        amounts = {index: row[kind.delivered] for index, row in orders.items() if row.get(kind.delivered)}
        if amounts and not any(kind.capacity in row for row in vehicles.values()):
            cause = (
                f"Orders have a {kind.name} and no {main.name}, but no vehicle has a {kind.name} capacity."
                " So nothing limits what a vehicle carries."
            )
            cells = {(index, main.delivered): number_cell(amount) for index, amount in amounts.items()}
            cells |= {(index, kind.delivered): "" for index in amounts}
            fix = set_cells(f"Use the {kind.name} as the {main.name}", "orders", cells, "as-load")
            found.warn(cause, "orders", None, kind.delivered, fix)


def check_sizes(found: Findings, day: Day) -> None:
    oversize = oversize_orders(day)
    if not oversize:
        return
    indexes = found.tables.order_table.filled_rows()
    rows = found.rows_in_words("orders", [indexes[day.node_of[order.id] - 1] for order in oversize])
    one = len(oversize) == 1
    cause = f"The order in {rows} is" if one else f"The orders in {rows} are"
    cause += f" larger than any vehicle that may serve {'it' if one else 'them'}."
    label = "Split it into parts" if one else "Split them into parts"
    found.warn(cause, "orders", None, "", Fix(label, lambda tables: split_orders(tables, day), "split"))
