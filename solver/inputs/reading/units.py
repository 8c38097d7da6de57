"""Units that a column's own header does not settle."""

from contextlib import suppress

from solver.inputs.reading.clues import clues_in
from solver.inputs.reading.draft import Draft
from solver.inputs.reading.log import Log
from solver.inputs.reading.numbers import rough_number
from solver.inputs.reading.roles import LOAD_UNITS, load_roles, unit_sizes
from solver.inputs.reading.words import UNIT_OF, key_of
from solver.inputs.tables.cells import number_cell, parse_number, quoted
from solver.inputs.tables.columns import TableName
from solver.inputs.tables.units import scaled

_CODES = {"to": "t", "kgm": "kg", "tne": "t", "mtq": "m3"}  # as business software writes them
_LONGEST_DAY_KM = 5_000


def join_unit_columns(draft: Draft, table: TableName, log: Log) -> None:
    """A column of kg, g and t says row by row what the weight's number counts. So do hours and minutes."""
    roles = {kind: role for kind in LOAD_UNITS for role in load_roles(table, kind)[:1]} | {"duration": "service_min"}
    for kind, role in roles.items():
        sizes = unit_sizes(role, table)
        if role not in draft.cells or draft.units[role]:
            continue
        for header, cells in draft.extra.items():
            values = set(cells) - {""}
            units = {cell: _unit_in(cell) for cell in values} if len(values) <= len(sizes) else {}
            # L alone is more often a size than litres, and G or T a grade.
            spelt = any(len(cell) > 1 for cell in units) or kind in clues_in(header).ideas
            if units and spelt and all(unit in sizes for unit in units.values()):
                draft.cells[role] = [
                    type(cell)(f"{cell} {units[unit]}") if unit and cell[-1:].isdigit() else cell
                    for cell, unit in zip(draft.cells[role], cells, strict=True)
                ]
                log.assumed.append(f"The unit of {quoted(draft.headers[role])} is taken from {quoted(header)}.")
                break


def names_units(cells: list[str]) -> bool:
    """Whether every cell is the name of a unit, and nothing else."""
    values = set(cells) - {""}
    return 0 < len(values) < 10 and all(cell[0].isalpha() and _unit_in(cell) for cell in values)


def _unit_in(cell: str) -> str:
    return _CODES.get(cell.lower()) or UNIT_OF.get(key_of(cell[:20]), "")


def ask_range_unit(draft: Draft, log: Log) -> None:
    if "max_km" in draft.cells and not draft.units["max_km"]:
        longest = max((rough_number(cell) or 0 for cell in draft.cells["max_km"]), default=0)
        if longest > _LONGEST_DAY_KM:
            text = f"{quoted(draft.headers['max_km'])} holds numbers such as {longest:.0f}. In what unit?"
            choices = {"m": "Metres", "km": "Kilometres"}
            draft.units["max_km"] = log.ask("max_km", text, choices, "m" if longest >= 20_000 else "km", True) or ""


def share_load_units(draft: Draft, table: TableName, log: Log) -> None:
    """A pickup in kg beside a load in tonnes would be added to it as it stands."""
    for kind, (_, sizes) in LOAD_UNITS.items():
        first, *others = [role for role in load_roles(table, kind) if draft.units.get(role)] or [""]
        for role in others:
            unit, wanted = draft.units[role], draft.units[first]
            if unit != wanted:
                draft.cells[role] = scaled_cells(draft.cells[role], sizes[unit] / sizes[wanted])
                log.assumed.append(f"{quoted(draft.headers[role])} is converted from {unit} to {wanted}.")


def scaled_cells(cells: list[str], factor: float) -> list[str]:
    """A cell that is no number stays as it is."""

    def one(cell: str) -> str:
        with suppress(ValueError):
            return number_cell(scaled(parse_number(cell), factor)) or cell
        return cell

    return list(map(one, cells))
