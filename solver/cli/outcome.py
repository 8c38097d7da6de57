"""What the commands share about their results: where they may be written, and the exit status."""

import argparse
from pathlib import Path

from solver.cli.messages import SOME_UNSERVED, warn_that
from solver.exports.outcomes import left_out, unserved
from solver.files.atomic import check_writable
from solver.model import Day, Fault, InputError, Plan

_INPUT_FLAGS = ("plans", "orders", "vehicles", "depots", "matrix", "events")


def check_output(path: Path, args: argparse.Namespace) -> None:
    """Raise before any work if the file cannot be written, or must not be."""
    check_writable(path)
    given = (getattr(args, flag, None) for flag in _INPUT_FLAGS)
    inputs = [each for value in given for each in (value if isinstance(value, list) else [value]) if each]
    if path.is_file() and any(each.exists() and path.samefile(each) for each in inputs):
        raise InputError(Fault("It is one of the inputs. Choose another place with --out.", str(path)))


def warn_of_plan(day: Day, plan: Plan) -> None:
    for fault in plan.faults:
        warn_that(f"The plan breaks a rule. {fault}")
    if orders := left_out(day, plan):
        warn_that(f"Orders that are on no route: {len(orders):,}.")


def exit_status(day: Day, plan: Plan) -> int:
    """An order that is left out at its `skip_cost` is no failure."""
    return SOME_UNSERVED if unserved(day, plan) else 0
