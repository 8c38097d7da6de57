"""The command line. Each command is a module with `add_arguments(parser)` and `run(args)`, which returns the status."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from solver.cli.messages import make_console_safe, say
from solver.model import InputError

BAD_INPUT = 2
COMMANDS = {
    "solve": "plan a day and write its front as a plans file",
    "read": "print a table as it is understood, as canonical CSV",
    "locate": "find the orders' addresses and print the table with coordinates",
    "compare": "run algorithms over seeds and compare them",
    "customers": "import, search, change and export the customer list, and give standing orders",
    "export": "write driver sheets and tables from a plans file",
    "publish": "give a plan to drivers and customers, and print their links as CSV",
    "report": "print a published day's CSV with what happened, and write its report",
    "serve": "serve the drivers' and customers' pages, with no dashboard",
}


def main(argv: Sequence[str] | None = None, prog: str = "python -m solver") -> int:
    make_console_safe()
    words = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog=prog, description="Plan a mixed fleet's day.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        sentence = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=sentence, allow_abbrev=False)
        # Only the chosen command is imported, which keeps start-up short.
        if words[:1] == [name]:
            module = import_module(f"{__name__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run, finish=lambda: None)
    args = parser.parse_args(_join_negative_values(words))
    try:
        status = int(args.run(args))
        args.finish()
        return status
    except InputError as error:
        say(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        say("Interrupted.")
        return 130


def _join_negative_values(words: list[str]) -> list[str]:
    """argparse takes the `-3,4` of `--depot -3,4` for a flag, unless the two are one word."""
    joined: list[str] = []
    for word in words:
        if joined[-1:] in (["--depot"], ["--time-zone"]) and not word.startswith("--"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
