"""The flags that say how to read a table, and the messages that point to them."""

import argparse
from collections.abc import Sequence

from solver.cli.messages import quote_argument, say
from solver.inputs.reading import Question, Reading, ReadOptions, RowFilter
from solver.inputs.tables import TableName
from solver.inputs.tables.cells import quoted
from solver.model import InputError
from solver.model.parts import PART_OF

_PREFIXES = {"orders": "--", "vehicles": "--vehicle-", "depots": "--depot-"}
_OWN_FLAGS = ("sheet", "date", "encoding")  # answers that have a flag of their own
_PLACEHOLDERS = {"header": "ROW", "encoding": "NAME", "sheet": "NAME", "run": "NAME"}  # too many to list


def add_table_flags(group: argparse._ArgumentGroup, name: TableName = "orders") -> None:
    """The orders' flags have no prefix. They also serve a command that reads one table of any kind."""

    def add(flag: str, metavar: str, about: str, repeated: bool = False) -> None:
        about = about + "; may be repeated" * repeated if name == "orders" else f"--{flag} for the {name}"
        action = "append" if repeated else "store"
        group.add_argument(_PREFIXES[name] + flag, metavar=metavar, action=action, help=about)

    add("map", "HEADER=COLUMN", "what a column is, as in Kilos=demand or Size=ignore", repeated=True)
    add("assume", "KEY=VALUE", "the answer to a question that the reader asked, as in decimal=comma", repeated=True)
    add("keep", "HEADER=VALUE", "keep only the rows with this value, as in Branch=North", repeated=True)
    add("skip", "HEADER=VALUE", "leave out the rows with this value, as in Status=done", repeated=True)
    add("sheet", "NAME", "the workbook's sheet")
    if name == "orders":
        add("date", "YYYY-MM-DD", "the day to take from a file with several, or 'all'")
        add("encoding", "NAME", "of a text file, such as cp1250 (default: detected)")


def options_from(args: argparse.Namespace, name: TableName = "orders") -> ReadOptions:
    prefix = _PREFIXES[name]
    given = {f"--{key.replace('_', '-')}": value for key, value in vars(args).items() if value is not None}
    mapping = pairs(given.get(f"{prefix}map", ()), f"{prefix}map")
    answers = pairs(given.get(f"{prefix}assume", ()), f"{prefix}assume")
    answers |= {key: given[prefix + key] for key in _OWN_FLAGS if prefix + key in given}
    if "number-ids" in given.get("--mend", ()):
        answers.setdefault("run", "all")  # the user knows that ids repeat, and wants them all
    filters = [one for flag in ("keep", "skip") for one in _filters(given.get(prefix + flag, ()), prefix + flag)]
    filled = frozenset(word.partition("=")[0].strip() for word in given.get(f"{prefix}set", ()))
    return ReadOptions(mapping, answers, tuple(filters), filled)


def _filters(words: Sequence[str], flag: str) -> list[RowFilter]:
    """A row may have any of the values that are given for one header. A value may be blank."""
    values: dict[str, list[str]] = {}
    for word in words:
        header, equals, value = word.partition("=")
        if not equals or not header.strip():
            raise InputError(f"{flag} takes a header and a value joined by =, not {quoted(word)}.")
        values.setdefault(header.strip(), []).append(value.strip())
    return [RowFilter(header, tuple(cells), keep=flag.endswith("keep")) for header, cells in values.items()]


def pairs(words: Sequence[str], flag: str) -> dict[str, str]:
    parts = [word.rpartition("=") for word in words]
    for word, (left, _, right) in zip(words, parts, strict=True):
        if not left.strip() or not right.strip():
            raise InputError(f"{flag} takes two words joined by =, not {quoted(word)}.")
    return {left.strip(): right.strip() for left, _, right in parts}


def tell_assumptions(reading: Reading, options: ReadOptions, name: TableName = "orders") -> None:
    """`name` says whose flags the messages point to."""
    prefix = _PREFIXES[name]
    renamed = [f"{quoted(c.header)} is {c.role}" for c in reading.columns if c.role not in (c.header, "ignore")]
    unused = [
        quoted(column.header) for column in reading.columns if column.role == "ignore" and column.header != PART_OF
    ]
    notes = [f"{what}: {', '.join(names)}." for what, names in (("Columns", renamed), ("Not used", unused)) if names]
    notes += reading.assumed
    warnings = list(reading.warnings)
    for question in reading.questions:
        if question.chosen is not None and question.key not in options.answers:
            taken = question.choices[question.chosen]
            flag = _flag(question, prefix, _PLACEHOLDERS.get(question.key))
            text = question.text if question.text[-1] in ".?" else f"{question.text}."
            (warnings if question.doubtful else notes).append(f"{text} Assumed: {taken}. To change that: {flag}")
    if reading.usable:
        asked = {*_OWN_FLAGS, "run", *(question.key for question in reading.questions)}
        warnings += [f"{prefix}assume {key} answers no question." for key in options.answers if key not in asked]
    for note in notes:
        say(f"{reading.source}: {note}")
    for warning in warnings:
        say(f"Warning: {reading.source}: {warning}")


def how_to_answer(question: Question, name: TableName = "orders") -> str:
    prefix = _PREFIXES[name]
    if not question.choices:
        return f"give it with {_flag(question, prefix, 'NUMBER')}"
    ways = (
        _flag(question, prefix, value) + ("" if words == value else f" for {quoted(words)}")
        for value, words in list(question.choices.items())[:40]
    )
    return f"Answer with {', or '.join(ways)}."


def _flag(question: Question, prefix: str, value: str | None) -> str:
    """The flag that gives this answer; without one, those that are left."""
    if value is None:
        return " or ".join(_flag(question, prefix, other) for other in question.choices if other != question.chosen)
    if question.role:
        roles = {value: question.role} if value else {header: "ignore" for header in question.choices if header}
        return " ".join(f"{prefix}map {quote_argument(f'{header}={role}')}" for header, role in roles.items())
    if question.header:
        return f"{prefix}map {quote_argument(f'{question.header}={value}')}"
    if question.key == "sheet" or (question.key in _OWN_FLAGS and prefix == "--"):
        return f"{prefix}{question.key} {quote_argument(value)}"
    return f"{prefix}assume {quote_argument(f'{question.key}={value}')}"
