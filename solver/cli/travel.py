"""The flags that choose straight lines, roads or a matrix and find addresses, shared by the commands."""

import argparse
from dataclasses import dataclass, field, replace
from typing import get_args

from solver.cli.inputs import day_from, mended_once_located
from solver.cli.matrix import add_matrix_arguments, given_matrix, warn_of_matrix
from solver.cli.road_progress import printed_progress
from solver.inputs.addresses.depots import unlocated_depots
from solver.inputs.tables import DayTables
from solver.model import Day, InputError, Travel
from solver.travel.choice import DEFAULT_SNAP_LIMIT_M, TravelChoice
from solver.travel.configuration import checked_url, configured_roads, configured_servers, is_url, servers_from_flags
from solver.travel.extracts import extract_at
from solver.travel.source import build_travel, serves
from solver.travel.straight import DEFAULT_DETOUR, Rounding


def add_travel_arguments(parser: argparse.ArgumentParser) -> None:
    """Each is None, empty or false unless given."""
    group = parser.add_argument_group("travel")
    add = group.add_argument
    add("--detour", metavar="F", type=float, help=f"straight lines times this factor (default: {DEFAULT_DETOUR})")
    add("--round", choices=get_args(Rounding), help="rounding of straight lines (default: exact)")
    add("--roads", metavar="EXTRACT.osm.pbf|URL", help="drive on the roads of a map extract or an OSRM server")
    about = "the OSRM server for a van, a lorry or a bike; may be repeated"
    add("--roads-for", metavar="PROFILE=URL", action="append", default=[], help=about)
    about = f"leave out a stop that is farther from a road (default: {DEFAULT_SNAP_LIMIT_M:g})"
    add("--snap-limit", metavar="METRES", type=float, help=about)
    add_matrix_arguments(group)
    add_address_arguments(parser)


def add_address_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("addresses").add_argument
    add("--addresses", metavar="EXTRACT.osm.pbf", help="find addresses in this extract (default: that of --roads)")
    add("--geocoder", metavar="URL", help="send addresses that are not found otherwise to this Nominatim server")
    about = "put an order or a depot here, and remember that for its address; ID=forget undoes it; may be repeated"
    add("--place", metavar="ID=LAT,LON", action="append", default=[], help=about)


@dataclass
class TravelSource:
    """The travel that the flags ask for, on any day. A day's past may have places that its tables lack."""

    choice: TravelChoice
    servers: dict[str, str] = field(default_factory=dict)  # by profile
    _last: tuple[Day, TravelChoice, Travel] | None = None

    def on(self, day: Day) -> Travel:
        return self._built(day, self.choice)

    def on_earlier(self, day: Day) -> Travel:
        """Today's matrix need not have the orders that are gone."""
        return self._built(day, replace(self.choice, fill_missing=True) if self.choice.matrix else self.choice)

    def _built(self, day: Day, choice: TravelChoice) -> Travel:
        if not (self._last and self._last[1] is choice and serves(self._last[2], self._last[0], day)):
            with printed_progress() as monitor:
                self._last = day, choice, build_travel(day, choice, monitor.on_progress, server=self.servers)
        return self._last[2]


def day_and_travel(tables: DayTables, args: argparse.Namespace) -> tuple[Day, TravelSource]:
    return located_day(tables, args)[1:]


def located_day(tables: DayTables, args: argparse.Namespace) -> tuple[DayTables, Day, TravelSource]:
    """Locate the addresses, check the tables and choose the travel. Progress and warnings go to standard error."""
    given = {"detour": args.detour, "rounding": args.round, "snap_limit_m": args.snap_limit}
    choice = TravelChoice(**{name: value for name, value in given.items() if value is not None})
    if args.roads is not None and not args.roads.strip():
        raise InputError("--roads takes a map extract or an OSRM server's address, and is blank.")
    if matrix := given_matrix(args):
        choice = replace(choice, source="matrix", matrix=matrix, fill_missing=args.fill_missing)
    servers = servers_from_flags(args.roads_for)
    if servers and matrix:
        raise InputError("The matrix gives the distances, so leave out --roads-for.")
    if servers and args.roads and not is_url(args.roads):
        raise InputError("A map extract serves every profile, so leave out --roads-for. Or give --roads a server.")
    configured = configured_roads() if tables.geographic and args.roads is None else ""
    as_configured = tables.geographic and not (args.roads or servers or matrix) and args.detour is None
    roads = args.roads or (configured if as_configured else "")
    on_servers = bool(servers or is_url(roads) or (as_configured and not roads and configured_servers()))
    if (roads or on_servers) and choice.rounding != "exact":
        raise InputError("--round is for straight lines, not for roads.")

    with printed_progress() as monitor:
        extract = None
        if on_servers:
            choice = replace(choice, source="server")
            if args.roads:
                servers.setdefault("car", checked_url(args.roads, "OSRM server"))
        elif extract := extract_at(roads, monitor):
            choice = replace(choice, source="extract", extract=extract.id, extract_name=extract.name)
        if tables.unlocated() or args.place or unlocated_depots(tables):
            from solver.cli.addresses import located

            tables, missing = located(tables, args, extract or configured, monitor)
            if missing:
                raise InputError(missing)
        tables = mended_once_located(tables, args.mend)
        day = day_from(tables)
        if args.matrix and matrix:
            warn_of_matrix(day, matrix, args.fill_missing)
        return tables, day, TravelSource(choice, servers)
