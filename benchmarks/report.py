"""What the benchmarks share on the command line: their help, and tables as docs/benchmarks.md holds them."""

import argparse
from collections.abc import Iterable, Sequence


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    return argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)


def chosen_parts(parser: argparse.ArgumentParser, parts: Sequence[str]) -> tuple[argparse.Namespace, Sequence[str]]:
    """Parse the command line of a benchmark that has parts, and runs them all unless some are named."""
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(parts)}; default: all")
    args = parser.parse_args()
    if set(args.parts) - set(parts):
        parser.error(f"The parts are {', '.join(parts)}.")
    return args, args.parts or parts


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """In Markdown, each row as soon as it is made. All columns but the first hold figures."""
    print("|", " | ".join(header), "|")
    print("|---|" + "---:|" * (len(header) - 1))
    for row in rows:
        print("|", " | ".join(row), "|", flush=True)
    print()


def per_cent_over(value: float, reference: float) -> float:
    return 100 * (value / reference - 1)
