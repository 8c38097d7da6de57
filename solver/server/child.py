"""The server as the dashboard starts it. A killed dashboard runs no clean-up, but its pipe closes, which ends it."""

import os
import sys
from threading import Thread

from solver.model import InputError
from solver.server.addresses import chosen
from solver.server.serving import serve
from solver.store.published import PublishedStore


def _end_with(pipe: int) -> None:
    os.read(pipe, 1)
    os._exit(0)  # whatever has been acknowledged is on the disk


def main() -> None:
    # On Windows, loading a library can hang while a thread waits on the standard input itself.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    Thread(target=_end_with, args=(pipe,), daemon=True).start()
    try:
        serve(PublishedStore(pooled=True), chosen())
    except InputError as error:
        sys.stdout.buffer.write(str(error).encode())  # for the dashboard to show
        sys.exit(2)
    except KeyboardInterrupt:
        pass


if __name__ == "__main__":
    main()
