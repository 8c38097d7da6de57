"""All that a user can say about how a file is to be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from solver.inputs.tables.columns import TABLE_NAMES, TableName


@dataclass(frozen=True)
class RowFilter:
    """Keep, or else leave out, the rows whose cell in this column is one of these, in any letter case."""

    header: str
    values: tuple[str, ...]  # with none, every row passes
    keep: bool = True


@dataclass(frozen=True)
class Join:
    """A second table, whose columns are added to the rows with the same id."""

    file: str = ""  # blank for another sheet of the same workbook
    content: bytes = field(default=b"", repr=False)
    mapping: Mapping[str, str] = field(default_factory=dict)
    filters: tuple[RowFilter, ...] = ()


@dataclass(frozen=True)
class Answers:
    mapping: Mapping[str, str] = field(default_factory=dict)  # a role, or "ignore", by header
    answers: Mapping[str, str] = field(default_factory=dict)  # by the question's key, such as sheet, date, encoding
    filters: tuple[RowFilter, ...] = ()  # a row has to pass them all
    values: Mapping[str, str] = field(default_factory=dict)  # for all rows, by column
    fills: Mapping[str, str] = field(default_factory=dict)  # for the blank cells, by column
    joins: tuple[Join, ...] = ()
    mends: tuple[str, ...] = ()  # the names of fixes to accept, once the table has been checked

    @property
    def has_answers(self) -> bool:
        return any((self.mapping, self.answers, self.filters, self.values, self.fills, self.joins, self.mends))


@dataclass(frozen=True, kw_only=True)
class Recipe(Answers):
    """The answers for one layout, and enough of the file that they were given for to notice a change."""

    layout: str  # the kind of table, and a digest of the headers
    name: str = ""
    headers: tuple[str, ...] = ()  # unknown for the columns that earlier releases remembered
    used: Mapping[str, str] = field(default_factory=dict)  # the role of each column that was in use, by header
    said: Mapping[str, str] = field(default_factory=dict)  # each answer with its question, in words, by key
    seen: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # the sheets, runs and values to choose from

    @property
    def kind(self) -> str:
        """Orders, vehicles, depots or customers."""
        return self.layout.partition("-")[0]

    @property
    def table(self) -> TableName:
        return next((name for name in TABLE_NAMES if name == self.kind), "orders")


@dataclass(frozen=True, kw_only=True)
class ReadOptions(Answers):
    recipes: tuple[Recipe, ...] = ()  # for `read_file` to choose from
    recipe: Recipe | None = None  # it settles what the other answers do not
    for_date: str = ""  # the date of delivery, if known. It chooses among the days of a file with several
    depot_ids: frozenset[str] = frozenset()  # of the day's table of depots, which the rows may name
    customers: Literal["", "used", "listed"] = ""  # a customer list will fill the blanks; or the file is such a list
