"""A process that works out pages. In a thread, that work would hold Python's lock, and taps would wait for it."""

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from solver.server.logs import log_without_tokens
from solver.server.refusals import unavailable

T = TypeVar("T")


class Worker:
    """For one thread at a time. It starts when it is first needed, and ends when its pipe closes, even after a kill."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def call(self, function: Callable[..., T], *arguments: Any) -> T:
        """Raises Refusal if the process ends meanwhile. The next call starts another."""
        job = pickle.dumps((function, arguments))
        try:
            self._process = self._process or subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},  # it finds what its parent finds
            )
            assert self._process.stdin and self._process.stdout
            self._process.stdin.write(job)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.end()
            raise unavailable() from None

    def end(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:  # leaving closes the pipes and waits
                process.kill()


def _work() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server to act on
    log_without_tokens()
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that a stray print cannot get among the answers
    with suppress(EOFError, OSError), answers:
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            answers.write(pickle.dumps(function(*arguments)))
            answers.flush()


if __name__ == "__main__":
    _work()
