"""The canonical tables of orders and vehicles, their checks, and the way from them to a day."""

from solver.tables.cells import clock_cell, number_cell, parse_cell, parse_clock
from solver.tables.checks import build_day, check_tables
from solver.tables.columns import VEHICLE_COLUMNS, Column, TableName, columns_of, order_columns, place_columns
from solver.tables.day_tables import DayTables
from solver.tables.findings import Finding, Fix, Report
from solver.tables.table import Table
from solver.tables.totals import fleet_size
from solver.tables.writing import tables_of, template_csv

__all__ = [
    "VEHICLE_COLUMNS",
    "Column",
    "DayTables",
    "Finding",
    "Fix",
    "Report",
    "Table",
    "TableName",
    "build_day",
    "check_tables",
    "clock_cell",
    "columns_of",
    "fleet_size",
    "number_cell",
    "order_columns",
    "parse_cell",
    "parse_clock",
    "place_columns",
    "tables_of",
    "template_csv",
]
