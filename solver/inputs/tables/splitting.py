"""Splitting an order that is larger than any vehicle into parts that the fleet can carry."""

import math
from dataclasses import replace
from itertools import compress

from solver.inputs.tables.cells import number_cell
from solver.inputs.tables.day_tables import DayTables
from solver.inputs.tables.part_sizes import CAPACITY_FOR, MOST_PARTS, share_taken, size_parts, takes
from solver.inputs.tables.table import Table
from solver.model import Day, Order
from solver.model.access import Access
from solver.model.day import MAX_ORDERS
from solver.model.loads import capacity_of, fits
from solver.model.parts import PART_OF

RowCells = dict[str, str]


def oversize_orders(day: Day) -> list[Order]:
    """The orders that no vehicle which may serve them can take whole, but which can be split."""
    access, one_a_size = Access(day.vehicles), {capacity_of(vehicle): vehicle for vehicle in day.vehicles}
    sizes = list(map(capacity_of, day.vehicles))
    smallest = {
        key: min((getattr(vehicle, capacity) for vehicle in day.vehicles), default=math.inf)
        for key, capacity in CAPACITY_FOR.items()
    }

    def too_large(order: Order) -> bool:
        amounts = {key: getattr(order, key) for key in CAPACITY_FOR}
        if all(fits(amounts[key], capacity) for key, capacity in smallest.items()):
            return False
        allowed = [one_a_size[size] for size in set(compress(sizes, access.allowed(order).tolist()))]
        if any(takes(vehicle, amounts) for vehicle in allowed):
            return False
        return any(share_taken(vehicle, amounts) >= 1 / MOST_PARTS for vehicle in allowed)

    return list(filter(too_large, day.orders))


def split_orders(tables: DayTables, day: Day) -> DayTables:
    """`day` is that of the tables. The parts of order `b` are `b/1`, `b/2` and so on, and stand in its place."""
    table = tables.order_table
    indexes = dict(zip(day.order_by_id, table.filled_rows(), strict=True))
    records = table.records()
    # A blank id stands for the row's number, which is about to change.
    rows = {name: [records[index] | {"id": name}] for name, index in indexes.items()}
    ids, new_name = set(rows), {}

    def part_of(record: RowCells, name: str, number: int) -> RowCells:
        part = f"{name}/{number}"
        while part in ids:
            part += "+"
        ids.add(part)
        return record | {"id": part, PART_OF: record.get(PART_OF) or name}

    for name, shares in size_parts(day, oversize_orders(day)).items():
        order = day.order_by_id[name]
        if len(ids) + 2 * len(shares) > MAX_ORDERS:
            break
        parts = []
        for number, share in enumerate(shares, start=1):
            part = part_of(records[indexes[order.id]], order.id, number)
            part |= {key: number_cell(amount) for key, amount in share.items()}
            if order.collect_at and number > 1:
                call = part_of(_further_call(records[indexes[order.collect_at]]), order.collect_at, number)
                part["collect_at"] = call["id"]
                parts.append(call)
            parts.append(part)
        rows[order.id], new_name[order.id] = parts, parts[-1]["id"]

    numbered = [(indexes[name], record) for name, parts in rows.items() for record in parts]
    for _, record in numbered:
        record["collect_at"] = new_name.get(record["collect_at"].strip(), record["collect_at"])
    split = Table.from_records(record for _, record in numbered)
    origin = table.origin and replace(table.origin, rows=tuple(table.origin.rows[index] for index, _ in numbered))
    return tables.with_orders(replace(table, columns=split.columns, rows=split.rows, origin=origin))


def _further_call(collection: RowCells) -> RowCells:
    """Each part is collected by a call of its own. What else happens at that stop happens once, on the first."""
    once = dict.fromkeys([*CAPACITY_FOR, "collect_at"], "")
    return collection | once | {"skip_cost": collection["skip_cost"] and "0"}
