"""The canonical tables of a day, their checks, and the way from them to a day."""

from solver.inputs.tables.assumed import assumptions
from solver.inputs.tables.cells import clock_cell, number_cell, parse_cell, parse_clock
from solver.inputs.tables.checks import build_day, check_tables
from solver.inputs.tables.columns import (
    TABLE_NAMES,
    VEHICLE_COLUMNS,
    Column,
    TableName,
    columns_of,
    order_columns,
    place_columns,
)
from solver.inputs.tables.day_tables import DayTables
from solver.inputs.tables.findings import Finding, Fix, Report
from solver.inputs.tables.fleet import fleet_size, vehicle_ids
from solver.inputs.tables.plan_checks import undrivable
from solver.inputs.tables.rush_hours import rush_table
from solver.inputs.tables.table import Table
from solver.inputs.tables.unused_columns import not_used
from solver.inputs.tables.writing import tables_of, template_csv
from solver.model.parts import PART_OF

__all__ = [
    "PART_OF",
    "TABLE_NAMES",
    "VEHICLE_COLUMNS",
    "Column",
    "DayTables",
    "Finding",
    "Fix",
    "Report",
    "Table",
    "TableName",
    "assumptions",
    "build_day",
    "check_tables",
    "clock_cell",
    "columns_of",
    "fleet_size",
    "not_used",
    "number_cell",
    "order_columns",
    "parse_cell",
    "parse_clock",
    "place_columns",
    "rush_table",
    "tables_of",
    "template_csv",
    "undrivable",
    "vehicle_ids",
]
