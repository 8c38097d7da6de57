"""What commands tell the user besides their output."""

import sys

SOME_UNSERVED = 3  # the exit status when a plan leaves orders out


def say(line: str) -> None:
    print(line, file=sys.stderr)
