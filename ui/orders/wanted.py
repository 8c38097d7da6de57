"""The optional columns and tables that the user has asked to see on this day, even while they are empty."""

from dataclasses import dataclass

from ui.shared.workspace import Workspace

TABLES = "tables"  # the group of the optional tables; a column's group is its table


@dataclass(frozen=True)
class _Wanted:
    items: tuple[tuple[str, str], ...] = ()  # each with its group


def wanted(workspace: Workspace, group: str) -> list[str]:
    return [item for its_group, item in _items(workspace) if its_group == group]


def want(workspace: Workspace, group: str, item: str, shown: bool) -> None:
    others = tuple(other for other in _items(workspace) if other != (group, item))
    workspace.notes.put(_Wanted((*others, (group, item)) if shown else others))


def _items(workspace: Workspace) -> tuple[tuple[str, str], ...]:
    return (workspace.notes.get(_Wanted) or _Wanted()).items
