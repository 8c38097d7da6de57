"""The flags that say how to read a table, and the messages that point to them."""

import argparse
from pathlib import Path

from solver.cli.flag_words import pairs, row_filters
from solver.cli.join_flags import joins_from
from solver.cli.messages import quote_argument, say
from solver.cli.recipe_flags import recipes_from
from solver.inputs.reading import Question, Reading, ReadOptions
from solver.inputs.reading.log import with_values
from solver.inputs.reading.needs import supplies
from solver.inputs.tables import TableName
from solver.inputs.tables.cells import quoted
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


def options_from(args: argparse.Namespace, file: Path, name: TableName = "orders") -> ReadOptions:
    """`file` is that of the orders."""
    prefix = _PREFIXES[name]
    given = {f"--{key.replace('_', '-')}": value for key, value in vars(args).items() if value is not None}
    answers = pairs(given.get(f"{prefix}assume", ()), f"{prefix}assume")
    answers |= {key: given[prefix + key] for key in _OWN_FLAGS if prefix + key in given}
    if "number-ids" in args.mend:
        answers.setdefault("run", "all")  # the user knows that ids repeat, and wants them all
    joins, join_answers = joins_from(args) if name == "orders" else ((), {})
    values = (word.partition("=") for word in given.get(f"{prefix}set", ()))
    return ReadOptions(
        pairs(given.get(f"{prefix}map", ()), f"{prefix}map"),
        answers | join_answers,
        row_filters(given.get(f"{prefix}keep", ()), given.get(f"{prefix}skip", ()), prefix),
        {key.strip(): text.strip() for key, _, text in values},
        joins=joins,
        mends=tuple(args.mend) if name == "orders" else (),
        recipes=recipes_from(args, file, len(joins)),
        for_date=given.get("--delivery-date", "") if name == "orders" else "",
        customers="used" if name == "orders" and args.with_customers else "",
    )


def tell_assumptions(reading: Reading, name: TableName = "orders", briefly: bool = False) -> None:
    """`name` says whose flags the messages point to. `briefly` leaves out the summary of a canonical file."""
    prefix, answers = _PREFIXES[name], reading.options.answers
    canonical = all(column.header in (column.role, PART_OF) for column in reading.columns)
    notes = [] if not reading.columns or (briefly and canonical) else _summary(reading, prefix)
    notes += reading.assumed
    warnings = list(reading.warnings)
    recipe = reading.options.recipe
    recalled = recipe.answers if recipe else {}
    found = [join for join in reading.options.joins if recipe and join.content and join in recipe.joins]
    notes += [f"By the recipe, the columns of {join.file} are added. To give another: --join FILE" for join in found]
    for question in reading.questions:
        if question.chosen is not None and question.key not in answers:
            taken = question.choices.get(question.chosen, question.chosen)
            flag = _flag(question, prefix, _PLACEHOLDERS.get(question.key) if question.choices else "NUMBER")
            text = question.text if question.text[-1] in ".?:" else f"{question.text}."
            why = "By the recipe" if question.key in recalled else "Assumed"
            (warnings if question.doubtful else notes).append(
                f"{text} {why}: {taken}." + f" To change that: {flag}" * bool(flag)
            )
    if reading.usable:
        asked = {*_OWN_FLAGS, "run", "join-sheet", *(question.key for question in reading.questions)}
        warnings += [f"{prefix}assume {key} answers no question." for key in answers if key not in asked]
    for note in notes:
        say(f"{reading.source}: {note}")
    for warning in warnings:
        say(f"Warning: {reading.source}: {warning}")


def _summary(reading: Reading, prefix: str) -> list[str]:
    """What the page's preview shows: each need, the other columns in use, and those that are left."""
    needs = supplies(reading)
    lines = [f"{supply.need.title}: {supply}." for supply in needs]
    roles = {role for supply in needs for role in supply.need.roles}
    if others := [f"{quoted(c.header)} is {c.role}" for c in reading.columns if c.used and c.role not in roles]:
        lines.append(f"Also used: {', '.join(others)}.")
    if unused := [with_values(c.header, c.values) for c in reading.columns if not c.used and c.header != PART_OF]:
        lacking = not all(supply.source for supply in needs)
        lines.append(f"Not used: {', '.join(unused)}." + f" To use one: {prefix}map HEADER=COLUMN" * lacking)
    if any(question.role == "demand" and len(question.headers) > 1 for question in reading.questions):
        lines.append(f"To add several columns up as the load, give {prefix}map HEADER=load_part for each.")
    return lines


def how_to_answer(question: Question, name: TableName = "orders") -> str:
    prefix = _PREFIXES[name]
    if not question.choices:
        return f"give it with {_flag(question, prefix, 'NUMBER')}"
    ways = (
        _flag(question, prefix, value)
        + ("" if words == value or value in question.headers else f" for {quoted(words)}")
        for value, words in list(question.choices.items())[:40]
    )
    return f"Answer with {', or '.join(ways)}."


def _flag(question: Question, prefix: str, value: str | None) -> str:
    """The flag that gives this answer; without one, those that are left."""
    if value is None:
        return " or ".join(_flag(question, prefix, other) for other in question.choices if other != question.chosen)
    if question.role:
        roles = {value: question.role} if value else dict.fromkeys(question.headers, "ignore")
        return " ".join(f"{prefix}map {quote_argument(f'{header}={role}')}" for header, role in roles.items())
    if question.key == "join-sheet":
        return f"--join-sheet {quote_argument(value)}"
    if question.key == "sheet" or (question.key in _OWN_FLAGS and prefix == "--"):
        return f"{prefix}{question.key} {quote_argument(value)}"
    return f"{prefix}assume {quote_argument(f'{question.key}={value}')}"
