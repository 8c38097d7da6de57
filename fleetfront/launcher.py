"""The `fleetfront` program: the dashboard when given no command, and otherwise the command line."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from solver import cli
from solver.folders import APP_FOLDER


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if words and not words[0].startswith("-"):
        return cli.main(words, prog="fleetfront")
    commands = "".join(f"\n  {name:9}{summary}" for name, summary in cli.COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="fleetfront",
        description="Open the dashboard, or run a command.",
        epilog=f"commands (see fleetfront COMMAND --help):{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--host", help="the address to listen on (default: 127.0.0.1, this machine alone)")
    parser.add_argument("--port", type=int, help="default: 8501, or the next that is free")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--data-dir", metavar="FOLDER", help="where saved days and road graphs are kept")
    parser.add_argument("--roads", metavar="EXTRACT.osm.pbf|URL", help="a map extract, or an OSRM server")
    parser.add_argument("--geocoder", metavar="URL", help="a geocoder for addresses")
    _open_dashboard(APP_FOLDER / "app.py", parser.parse_args(words))
    return 0


def _open_dashboard(app: Path, args: argparse.Namespace) -> None:
    for name in ("data_dir", "roads", "geocoder"):
        if value := getattr(args, name):
            os.environ[f"FLEETFRONT_{name.upper()}"] = value
    options = {"server.address": args.host, "server.port": args.port, "server.headless": args.no_browser or None}
    from streamlit.web.cli import main as streamlit

    flags = [f"--{name}={value}" for name, value in options.items() if value is not None]
    streamlit(["run", str(app), *flags], prog_name="streamlit")
