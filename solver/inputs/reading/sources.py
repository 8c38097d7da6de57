"""From a file's bytes, or pasted text, to the grid that holds its table."""

from collections.abc import Callable

from solver.inputs.reading.decoding import decode
from solver.inputs.reading.delimited import split_text
from solver.inputs.reading.grid import Grid
from solver.inputs.reading.log import Log
from solver.inputs.reading.workbook import Workbook
from solver.model import InputError

WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# How well a sheet suits: True, or SUITS, for the table that is wanted, and a fraction for one that may serve.
SUITS = 1.0


def read_grid(content: bytes | str, suits: Callable[[Grid], float], log: Log) -> Grid:
    """Of a workbook: the sheet that the user chose, or else the one that `suits` best."""
    if isinstance(content, str):
        return split_text(content)
    if content.startswith(WORKBOOK_STARTS):
        return _choose_sheet(Workbook(content), suits, log)
    return split_text(decode(content, log))


def _choose_sheet(book: Workbook, suits: Callable[[Grid], float], log: Log) -> Grid:
    names = {name: name for name in book.names}
    if "sheet" in log.answers:
        chosen = log.ask("sheet", "Sheet", names)
        return Grid([]) if chosen is None else book.grid(chosen)

    best: dict[str, Grid] = {}
    best_fit, filled = 0.0, 0
    refusals = []
    for name in book.visible:
        try:
            grid = book.grid(name)
        except InputError as error:
            refusals.append(error)
            continue
        if not grid.rows:
            continue
        filled += 1
        fit = suits(grid) if len(book.visible) > 1 else 0
        if fit > best_fit:
            best, best_fit = {}, fit
        if fit == best_fit:
            best[name] = grid
        if len(best) > 1 and best_fit >= SUITS:
            break
    if refusals and best_fit < SUITS:
        raise refusals[0]
    if filled + len(refusals) <= 1:
        return next(iter(best.values()), Grid([]))
    default = next(iter(best)) if len(best) == 1 else None
    chosen = log.ask("sheet", "Sheet" if default else "The workbook has several sheets. Which one?", names, default)
    return Grid([]) if chosen is None else best[chosen]
