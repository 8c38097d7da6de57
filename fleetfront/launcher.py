"""The `fleetfront` program: the dashboard when given no command, and otherwise the command line."""

import argparse
import os
import sys
from collections.abc import Sequence

from fleetfront.hosts import allowed_hosts, browser_address, host_name, why_not_listening
from solver import cli
from solver.cli.messages import make_console_safe, say
from solver.files.folders import APP_FOLDER
from solver.model import InputError
from solver.server.addresses import DEFAULT_PORT, EVERY_NETWORK, check_host, chosen
from solver.travel.configuration import server_variable, servers_from_flags


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if words and not words[0].startswith("-"):
        return cli.main(words, prog="fleetfront")
    make_console_safe()
    args = _parser().parse_args(words)
    if why := why_not_listening(args.host, args.port):
        say(why)
        return cli.BAD_INPUT
    try:
        os.environ.update({server_variable(name): url for name, url in servers_from_flags(args.roads_for).items()})
        _choose_drivers_server(args)
    except InputError as error:
        say(str(error))
        return cli.BAD_INPUT
    _open_dashboard(args)
    return 0


def _parser() -> argparse.ArgumentParser:
    commands = "".join(f"\n  {name:11}{summary}" for name, summary in cli.COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="fleetfront",
        description="Open the dashboard, or run a command.",
        epilog=f"commands (see fleetfront COMMAND --help):{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("--host", type=host_name, help="the address to listen on (default: 127.0.0.1, this computer alone)")
    about = "also answer under this name, such as a proxy's; may be repeated"
    add("--allow-host", metavar="NAME", type=host_name, action="append", default=[], help=about)
    add("--port", type=int, help="default: 8501, or the next that is free")
    add("--no-browser", action="store_true", help="do not open a browser")
    add("--data-dir", metavar="FOLDER", help="where saved days and road graphs are kept")
    add("--roads", metavar="EXTRACT.osm.pbf|URL", help="a map extract, or an OSRM server")
    about = "the OSRM server for a van, a lorry or a bike; may be repeated"
    add("--roads-for", metavar="PROFILE=URL", action="append", default=[], help=about)
    add("--geocoder", metavar="URL", help="a geocoder for addresses")
    about = f"the port of the drivers' and customers' pages (default: {DEFAULT_PORT}); none to start no such server"
    add("--driver-port", metavar="N", help=about)
    add("--driver-host", metavar="ADDRESS", help="the address that those pages listen on (default: 127.0.0.1)")
    add("--driver-url", metavar="URL", help="the start of their links, such as a proxy's https://vans.example.com")
    return parser


def _choose_drivers_server(args: argparse.Namespace) -> None:
    """Raises InputError."""
    for name in ("driver_port", "driver_host", "driver_url"):
        if value := getattr(args, name):
            os.environ[f"FLEETFRONT_{name.upper()}"] = value
    choice = chosen()
    if choice.host:
        check_host(choice.host)
    if not choice.no_server and args.port == (choice.port or DEFAULT_PORT):
        raise InputError(f"The dashboard and the drivers' pages cannot share port {args.port}. Change --driver-port.")


def _open_dashboard(args: argparse.Namespace) -> None:
    for name in ("data_dir", "roads", "geocoder"):
        if value := getattr(args, name):
            os.environ[f"FLEETFRONT_{name.upper()}"] = value
    flags = [f"--server.allowedHosts={name}" for name in allowed_hosts(args.host, args.allow_host)]
    if args.port is not None:
        flags.append(f"--server.port={args.port}")
    if args.no_browser:
        flags.append("--server.headless=true")
    if args.host:
        flags += [f"--server.address={args.host}", f"--browser.serverAddress={browser_address(args.host)}"]
        print(f"Listening on {args.host}. There is no login: everyone who can reach it shares the saved days.")
    if args.host in EVERY_NETWORK:
        print("On another computer, put this computer's name or IP address into the URL below.")
    sys.stdout.flush()

    from solver.server.running import ensure_running

    ensure_running()  # drivers may be on the road, whether or not a browser opens

    from streamlit.web.cli import main as streamlit

    streamlit(["run", str(APP_FOLDER / "app.py"), *flags], prog_name="streamlit")
