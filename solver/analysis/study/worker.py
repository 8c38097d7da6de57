"""A child process of a local study. It reads a study and then trials, and writes progress and outcomes, as pickles."""

import os
import pickle
import signal
import sys
from contextlib import suppress

from solver.analysis.study.runs import perform


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # on Windows, Ctrl-C reaches every process of the console
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a library's print must not land among the answers

    def send(message: object) -> None:
        try:
            pickle.dump(message, answers)
            answers.flush()
        except OSError:
            os._exit(1)  # the parent has gone

    with suppress(EOFError):
        study = pickle.load(sys.stdin.buffer)
        while True:
            send(perform(study, pickle.load(sys.stdin.buffer), send))


if __name__ == "__main__":
    serve()
