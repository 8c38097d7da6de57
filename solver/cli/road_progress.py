"""How a command shows its progress on roads and addresses."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from solver.travel.monitor import Monitor


@contextmanager
def printed_progress() -> Iterator[Monitor]:
    """On a terminal, a line that shows how far the step is. Elsewhere, each step's name once."""
    last = ""

    def show(step: str, done: float) -> None:
        nonlocal last
        if sys.stderr.isatty():
            # The cursor goes back, so that whatever is printed next takes the line over.
            print(f"{f'{step}: {done:.0%}':<72}", end="\r", file=sys.stderr, flush=True)
        elif step != last:
            print(f"{step}.", file=sys.stderr)
        last = step

    try:
        yield Monitor(show)
    finally:
        if last:
            clear_progress()


def clear_progress() -> None:
    if sys.stderr.isatty():
        print(" " * 72, end="\r", file=sys.stderr, flush=True)
