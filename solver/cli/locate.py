"""`locate`: print the orders with the coordinates of their addresses."""

import argparse
from pathlib import Path

from solver.cli import inputs
from solver.cli.addresses import located
from solver.cli.messages import print_utf8, say
from solver.cli.outcome import check_output
from solver.cli.road_progress import printed_progress
from solver.cli.travel import add_address_arguments
from solver.files.atomic import write_whole
from solver.travel.configuration import configured_roads

SOME_MISSING = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("orders", metavar="ORDERS", type=Path, help="a table of orders with addresses")
    parser.add_argument("--roads", metavar="EXTRACT.osm.pbf", help="the map extract to find them in")
    parser.add_argument("--out", metavar="FILE", type=Path, help="write the CSV here (default: print it)")
    add_address_arguments(parser)
    inputs.add_reading_arguments(parser)
    parser.set_defaults(vehicles=None, vehicle_map=[], vehicle_assume=[], vehicle_sheet=None)


def run(args: argparse.Namespace) -> int:
    if args.out:
        check_output(args.out, args)
    tables = inputs.tables_from(args)
    with printed_progress() as monitor:
        tables, missing = located(tables, args, args.roads or configured_roads(), monitor)
    orders = tables.order_table
    shown = {"lat", "lon", *orders.filled_columns()}
    text = orders.with_columns([name for name in orders.columns if name in shown]).to_csv()
    if args.out:
        write_whole(args.out, text.encode())
    else:
        print_utf8(text)
    for fault in missing:
        say(str(fault))
    if tables.unlocated() and not missing:
        say("There is nothing to look addresses up in. Give --roads EXTRACT or --geocoder URL.")
    return SOME_MISSING if tables.unlocated() else 0
