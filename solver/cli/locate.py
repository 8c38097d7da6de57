"""`locate`: print the orders with the coordinates of their addresses."""

import argparse
import sys
from pathlib import Path

from solver.cli import inputs
from solver.cli.addresses import located
from solver.cli.road_progress import printed_progress
from solver.cli.travel import add_address_arguments
from solver.travel.configuration import configured_roads

SOME_MISSING = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("orders", metavar="ORDERS", type=Path, help="a table of orders with addresses")
    parser.add_argument("--roads", metavar="EXTRACT.osm.pbf", help="the map extract to find them in")
    add_address_arguments(parser)
    inputs.add_reading_arguments(parser)
    parser.set_defaults(vehicles=None, vehicle_map=[], vehicle_assume=[], vehicle_sheet=None)


def run(args: argparse.Namespace) -> int:
    tables = inputs.tables_from(args)
    with printed_progress() as monitor:
        tables, missing = located(tables, args, args.roads or configured_roads(), monitor)
    orders = tables.order_table
    shown = {"lat", "lon", *orders.filled_columns()}
    sys.stdout.flush()
    sys.stdout.buffer.write(orders.with_columns([name for name in orders.columns if name in shown]).to_csv().encode())
    sys.stdout.flush()
    for fault in missing:
        print(fault, file=sys.stderr)
    if tables.unlocated() and not missing:
        print("There is nothing to look addresses up in. Give --roads EXTRACT or --geocoder URL.", file=sys.stderr)
    return SOME_MISSING if tables.unlocated() else 0
