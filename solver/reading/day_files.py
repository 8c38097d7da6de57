"""A day's tables from its files."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from solver.model import Day, Fault, InputError, Point
from solver.reading.combining import put_in
from solver.reading.limits import read_bytes
from solver.reading.log import Question
from solver.reading.reader import Reading, ReadOptions, read_table
from solver.reading.sources import WORKBOOK_STARTS
from solver.tables import DayTables, TableName, check_tables


def read_file(path: str | Path, name: TableName | None = None, options: ReadOptions | None = None) -> Reading:
    return read_table(read_bytes(path), Path(path).name, name, options)


def read_day(orders: str | Path, vehicles: str | Path | None = None, depot: Point | None = None) -> Day:
    """The day in these files, or in one VRPLIB file. Faults raise InputError; guesses and doubts are warnings."""
    if is_vrplib(orders):
        if vehicles or depot:
            raise InputError("A VRPLIB file brings its own fleet and depot, so give neither.")
        from solver.reading.vrplib_day import read_vrplib

        return read_vrplib(orders)
    readings: list[Reading] = []
    report = check_tables(read_day_tables(orders, vehicles, depot, on_read=readings.append))
    for reading in readings:
        guesses = [f"{one.text} Assumed: {one.choices[one.chosen]}." for one in reading.questions if one.chosen]
        for text in (*reading.assumed, *guesses, *reading.warnings):
            warnings.warn(f"{reading.source}: {text}", stacklevel=2)
    for warning in report.warnings:
        warnings.warn(str(warning), stacklevel=2)
    if report.day is None:
        raise InputError(report.faults)
    return report.day


def is_vrplib(path: str | Path) -> bool:
    return Path(path).suffix.lower() == ".vrp"


def read_day_tables(
    orders: str | Path,
    vehicles: str | Path | None = None,
    depot: Point | str | None = None,
    order_options: ReadOptions | None = None,
    vehicle_options: ReadOptions | None = None,
    on_read: Callable[[Reading], None] = lambda reading: None,
    how_to_answer: Callable[[Question, TableName], str] = lambda question, name: (
        f"Choices: {', '.join(question.choices)}."
    ),
) -> DayTables:
    """Tables whose cells are yet to be checked. Without `vehicles`, a sheet of the orders' workbook may serve.

    `on_read` is shown each file's reading, with what was assumed. What cannot be read is raised, all at once.
    """
    tables = DayTables()
    readings: list[Reading] = []
    refusals: list[Fault] = []
    files: list[tuple[TableName, str | Path | None, ReadOptions | None]] = [
        ("vehicles", vehicles, vehicle_options),  # first, so that loads are converted to the fleet's unit
        ("orders", orders, order_options),
    ]
    for name, path, options in files:
        try:
            reading = read_file(path, name, options) if path else _fleet_sheet(orders, options)
        except InputError as error:
            refusals += error.faults
            continue
        if reading:
            tables, notes = put_in(tables, reading)
            readings.append(reading)
            on_read(replace(reading, assumed=(*reading.assumed, *notes)))
    tables = with_given_depot(tables, depot)
    if refusals or not all(reading.usable for reading in readings):
        raise InputError([*refusals, *faults_of(readings, tables, how_to_answer)])
    return tables


def with_given_depot(tables: DayTables, depot: Point | str | None) -> DayTables:
    """A depot that is given, by its coordinates or its address, comes before the file's own."""
    return tables.with_depot_address(depot) if isinstance(depot, str) else tables.with_depot(depot or tables.depot)


def faults_of(
    readings: Sequence[Reading], tables: DayTables, how_to_answer: Callable[[Question, TableName], str]
) -> list[Fault]:
    """All that stands between these files and a day: their layout, their open questions, and their cells."""
    cells = [fault for fault in check_tables(tables).faults if fault.row is not None]
    faults: list[Fault] = []
    for reading in readings:
        faults += reading.faults
        for question in reading.open_questions:
            faults.append(Fault(f"{question.text} {how_to_answer(question, reading.name)}", reading.source))
        # Until the columns and their spelling are settled, faults in their cells would only repeat the question.
        if not reading.open_questions and all(fault.row for fault in reading.faults):
            slipped = {fault.row for fault in reading.faults}
            faults += [fault for fault in cells if fault.table == reading.name and fault.row not in slipped]
    return faults


def _fleet_sheet(path: str | Path, options: ReadOptions | None) -> Reading | None:
    try:
        content = read_bytes(path) if Path(path).is_file() else b""  # a pipe can be read once only
        reading = (
            read_table(content, Path(path).name, "vehicles", options) if content.startswith(WORKBOOK_STARTS) else None
        )
    except InputError:
        return None  # reading the orders will say why
    told = options and "sheet" in options.answers
    return reading if reading and (told or any(q.key == "sheet" and q.chosen for q in reading.questions)) else None
