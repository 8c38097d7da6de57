"""`serve`: the drivers' and customers' pages, with no dashboard."""

import argparse

from solver.cli.messages import say
from solver.planner.live.links import why_unreachable
from solver.server.addresses import DEFAULT_PORT, LOOPBACK, base_at, checked_port, chosen
from solver.server.presence import Listening
from solver.server.serving import serve
from solver.store.published import PublishedStore


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--driver-port", metavar="N", help=f"default: {DEFAULT_PORT}")
    about = f"the address to listen on (default: {LOOPBACK}, this computer alone; 0.0.0.0 for all its networks)"
    parser.add_argument("--driver-host", metavar="ADDRESS", help=about)


def run(args: argparse.Namespace) -> int:
    choice = chosen()
    if args.driver_port is not None:
        choice = choice._replace(port=checked_port(args.driver_port))
    if args.driver_host:
        choice = choice._replace(host=args.driver_host.strip("[]"))
    try:
        serve(PublishedStore(pooled=True), choice, _greet)
    except KeyboardInterrupt:
        say("Stopped.")
    return 0


def _greet(listening: Listening) -> None:
    base = base_at(listening.host, listening.port)
    say(f"Serving drivers and customers at {base}. Ctrl+C ends it.")
    if why_unreachable(base):
        say("Only this computer can reach that. For phones, use --driver-host, or put a proxy in front.")
