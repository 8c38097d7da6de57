"""A table that has its headers down the first column, and one vehicle or order in each of the others."""

from itertools import zip_longest

from solver.inputs.reading.grid import Grid, Row
from solver.inputs.reading.header_row import HEADER_WITHIN
from solver.inputs.reading.headers import header_score
from solver.inputs.reading.log import Log

_FEWEST_HEADERS = 3


def upright(grid: Grid, log: Log) -> Grid:
    if not _FEWEST_HEADERS <= len(grid.rows) <= HEADER_WITHIN:
        return grid
    down = header_score([row.cells[0] for row in grid.rows])
    if down < _FEWEST_HEADERS or any(header_score(row.cells) >= down for row in grid.rows):
        return grid
    choices = {"columns": "Read each column as a row, and number it so", "rows": "Read it as it stands"}
    if log.ask("sideways", "The headers run down the first column.", choices, "columns") != "columns":
        return grid
    columns = zip_longest(*(row.cells for row in grid.rows), fillvalue="")
    rows = [Row(number, list(cells)) for number, cells in enumerate(columns, 1) if any(cells)]
    return Grid(rows, grid.separator, title=grid.title)
