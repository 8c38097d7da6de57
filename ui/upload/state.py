"""An upload on its way in. The day's own tables are not touched until it is accepted."""

from collections.abc import Mapping, Sequence

import pandas as pd

from solver.inputs.reading import Question, Reading, ReadOptions, RowFilter, put_in, read_table
from solver.inputs.reading.roles import IGNORE, SHARED_ROLES
from solver.inputs.reading.saved_mappings import recall_mapping, remember_mapping
from solver.inputs.tables import DayTables, Finding, Fix, Report, TableName, check_tables
from solver.inputs.tables.cells import parse_place
from solver.model import InputError

_CHANGES_HEADERS = ("sheet", "encoding", "header")


class Upload:
    def __init__(
        self, present: DayTables, name: TableName, source: str, content: bytes | str, add: bool = False
    ) -> None:
        """Raises InputError if there is no table in it."""
        self.present, self.name, self.source, self._content = present, name, source, content
        self.mapping: dict[str, str] = {}
        self.answers: dict[str, str] = {}
        self.filters: dict[str, RowFilter] = {}  # by header
        self.add = add
        self.depot_text: str | None = None  # as typed; None leaves the depot to the file and the day
        self.error = ""  # why the last choice could not be followed
        self.version = 0  # rises whenever the preview has to be drawn afresh
        self._report: Report | None = None
        self.preview: tuple[int, pd.DataFrame, list[int]] | None = None  # its version, frame and rows
        self._read_new_headers()
        self._combine()

    @property
    def ready(self) -> bool:
        return not (self.waiting or self.reading.faults or self.error or self.depot_fault)

    @property
    def waiting(self) -> list[Question]:
        """The questions to answer first. Unlike a script, a person is here to say what a doubtful column is."""
        return [one for one in self.reading.questions if one.chosen is None or one.about_columns]

    @property
    def new_rows(self) -> dict[int, int]:
        """The file's row number for each of its rows in the table."""
        origin = self.tables.table(self.name).origin
        return {index: number for index, number in enumerate(origin.rows if origin else ()) if number}

    def findings(self) -> tuple[list[Finding], list[Finding]]:
        """The faults and warnings that concern this file."""
        if self.reading.open_questions or self.reading.faults or self.error:
            return [], []
        if self._report is None:
            self._report = check_tables(self.tables)

        def own(one: Finding) -> bool:
            about_depot = one.table is None and self.name == "orders"
            return about_depot or (one.table == self.name and one.source == self.source)

        return list(filter(own, self._report.faults)), list(filter(own, self._report.warnings))

    def set_role(self, header: str, role: str) -> None:
        self.set_roles({header: role})

    def set_roles(self, roles: Mapping[str, str]) -> None:
        # Most roles have one column, so the one that the user gave it to before lets go.
        moved = set(roles.values()) - {IGNORE, *SHARED_ROLES}
        self.mapping = {header: role for header, role in self.mapping.items() if role not in moved} | dict(roles)
        self._reread()

    def take_suggestions(self) -> None:
        self.set_roles({one.header: one.suggestion for one in self.waiting if one.suggestion})

    def leave_unused(self) -> None:
        """Answer every question about a column with no."""
        asked = [[one.header] if one.header else one.choices for one in self.waiting if one.about_columns]
        self.set_roles({header: IGNORE for headers in asked for header in headers if header})

    def add_filter(self, header: str) -> None:
        self.set_filter(header, (), keep=True)

    def set_filter(self, header: str, values: Sequence[str], keep: bool) -> None:
        """With no values, every row passes."""
        self.filters[header] = RowFilter(header, tuple(values), keep)
        self._reread()

    def answer(self, question: Question, value: str) -> None:
        if question.header:
            self.set_role(question.header, value)
            return
        if question.role:
            others = {header: IGNORE for header in question.choices if header}
            self.set_roles(others | ({value: question.role} if value else {}))
            return
        if question.key in _CHANGES_HEADERS:
            self.answers = {key: self.answers[key] for key in ("sheet", "encoding") if key in self.answers}
        self.answers[question.key] = value
        self._reread(new_headers=question.key in _CHANGES_HEADERS)

    def forget_mapping(self) -> None:
        self.mapping, self.recalled = {}, False
        self._reread()

    def set_add(self, add: bool) -> None:
        self.add = add
        self._reread()

    def set_depot(self, text: str) -> None:
        self.depot_text = text
        self._place_depot()

    def set_cells(self, cells: Mapping[tuple[int, str], str]) -> None:
        self._set(self.tables.with_table(self.name, self.tables.table(self.name).with_cells(cells)))
        self.edited = True

    def fix(self, fix: Fix) -> None:
        self._set(fix.apply(self.tables))
        self.depot_text, self.depot_fault, self.edited = None, "", True
        self.version += 1

    def remember(self) -> None:
        remember_mapping(self.reading, self.mapping)

    def _reread(self, new_headers: bool = False) -> None:
        try:
            if new_headers:
                self._read_new_headers()
            else:
                self.reading = self._read()
            self._combine()
            self.error = ""
        except InputError as error:
            self.error = str(error)
        self.version += 1

    def _read(self) -> Reading:
        depots = self.present.depot_table
        depot_ids = frozenset(depots.ids() if depots.filled_rows() else ())
        filters = tuple(one for one in self.filters.values() if one.values)
        options = ReadOptions(self.mapping, self.answers, filters, depot_ids=depot_ids)
        return read_table(self._content, self.source, self.name, options)

    def _read_new_headers(self) -> None:
        self.mapping, self.filters = {}, {}
        self.reading = self._read()
        self.mapping = recall_mapping(self.reading)
        self.recalled = bool(self.mapping)
        if self.recalled:
            self.reading = self._read()
        # Settled once, so that a column does not jump away when its role is changed.
        self.headers = [column.header for column in sorted(self.reading.columns, key=lambda one: one.role == IGNORE)]

    def _combine(self) -> None:
        tables, self.notes = put_in(self.present, self.reading, self.add)
        self._set(tables)
        self.edited = False
        self._place_depot()

    def _place_depot(self) -> None:
        self.depot_fault = ""
        if self.depot_text is not None:
            try:
                place = parse_place(self.depot_text) if self.depot_text.strip() else None
            except ValueError as error:
                self.depot_fault = str(error)
                return
            if not isinstance(place, str):
                self._set(self.tables.with_depot(place))
            elif self.tables.geographic:
                self._set(self.tables.with_depot_address(place))
            else:
                self.depot_fault = "These orders have x and y, so give two numbers and not an address."

    def _set(self, tables: DayTables) -> None:
        self.tables = tables
        self._report = None
