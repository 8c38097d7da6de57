"""Workspaces in a given state."""

from dataclasses import fields, replace

from solver.model import Terms
from solver.planner.planner import Change
from solver.store.work import DayWork
from ui.shared.workspace import Workspace

_TERMS = {field.name for field in fields(Terms)}


def _with(work, values):
    terms = {name: values.pop(name) for name in _TERMS & values.keys()}
    return replace(work.with_terms(**terms), **values)


def workspace_of(tables, settings=None, time_measure="duration", **values):
    work = DayWork(tables, settings) if settings else DayWork(tables)
    return Workspace(_with(work, values | {"time_measure": time_measure}))


def put(workspace, **values):
    """Set fields of its work or of its terms, with no step for Undo."""
    workspace.do(lambda work: Change(_with(work, values)))
