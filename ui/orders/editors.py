"""The editable tables of orders and vehicles."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from secrets import token_hex
from typing import Any

import streamlit as st

from solver.exports.csv_text import csv_bytes
from solver.tables import Column, Table, TableName, columns_of, template_csv
from solver.tables.columns import heading_of
from ui.shared.fields import bound
from ui.shared.text import plain
from ui.shared.workspace import Workspace
from ui.upload import upload_button

_ROW_PX = 30


@dataclass
class _Sheet:
    """The editor reports its edits against the table that it was first given, so that table is kept frozen."""

    frozen: Table
    latest: Table  # with the edits
    wanted: list[str]
    key: str


def table_editor(workspace: Workspace, name: TableName, rows_in_view: int) -> None:
    table = workspace.tables.table(name)
    wanted = st.session_state.get(f"{name}-wanted", [])
    sheet: _Sheet | None = st.session_state.get(f"{name}-sheet")
    if not sheet or sheet.key not in st.session_state or sheet.latest != table or sheet.wanted != wanted:
        # A key never used before: after a restart, the browser sends its old edits again under the old one.
        sheet = st.session_state[f"{name}-sheet"] = _Sheet(table, table, wanted, f"{name}-editor-{token_hex(4)}")

    def edited() -> None:
        edits = st.session_state[sheet.key]
        if workspace.tables.table(name) == sheet.latest:
            workspace.tables = workspace.tables.with_table(name, with_edits(sheet.frozen, edits))
            # Once rows are deleted their numbers are out of date, and a new editor numbers them afresh.
            sheet.latest = Table() if edits["deleted_rows"] else workspace.tables.table(name)

    known = {column.name: column for column in columns_of(name, workspace.tables.geographic)}
    hidden = {column.name for column in _unused(sheet.frozen, list(known.values()))} - set(wanted)
    shown = [(place, key) for place, key in enumerate(sheet.frozen.columns) if key not in hidden]
    # A column that was just asked for comes beside the names, not out of sight at the far right.
    shown.sort(key=lambda column: (column[1] not in ("id", "name"), column[1] not in wanted))
    # Columns go by their place, since an upload's extra ones may have any name.
    config = {
        str(place): _column(known[key]) if key in known else st.column_config.TextColumn(key) for place, key in shown
    }
    frame = sheet.frozen.to_frame().set_axis(list(map(str, range(len(sheet.frozen.columns)))), axis=1)[list(config)]
    frame.insert(0, "row", range(1, len(frame) + 1))
    st.container(key=f"{name}-table").data_editor(
        frame,
        key=sheet.key,
        on_change=edited,
        num_rows="dynamic",
        hide_index=True,
        column_config={"row": st.column_config.NumberColumn("Row", width=44, disabled=True, format="%d"), **config},
        height=35 + _ROW_PX * (rows_in_view + 1) + 3,
        row_height=_ROW_PX,
        placeholder="",
    )


def with_edits(table: Table, edits: Mapping[str, Any]) -> Table:
    """Apply what the editor reports: cells by row and by their column's place, then rows deleted and added."""
    changes = {int(row): cells for row, cells in edits["edited_rows"].items()}
    changes |= dict(enumerate(edits["added_rows"], start=len(table)))
    blank_rows = (("",) * len(table.columns),) * len(edits["added_rows"])
    cells = {
        (row, table.columns[int(place)]): "" if text is None else str(text).strip()
        for row, changed in changes.items()
        for place, text in changed.items()
        if place.isdigit()
    }
    longer = replace(table, rows=table.rows + blank_rows, origin=None)
    return longer.with_cells(cells).without_rows(edits["deleted_rows"])


def table_actions(workspace: Workspace, name: TableName) -> None:
    upload_button(workspace.tables, workspace.take_upload, name, f"Upload {name}")
    _column_picker(workspace, name)
    _downloads(workspace, name)


def _column_picker(workspace: Workspace, name: TableName) -> None:
    """Optional columns stay out of the table until they hold something or are asked for here."""
    key = f"{name}-wanted"
    optional = [column for column in columns_of(name) if _optional(column)]
    unused = {column.name for column in _unused(workspace.tables.table(name), optional)}

    def want(column: str, shown: bool) -> None:
        others = [other for other in st.session_state.get(key, []) if other != column]
        st.session_state[key] = [*others, column] if shown else others

    with st.popover("More columns", icon=":material/add_column_right:", type="tertiary", key=f"{name}-columns"):
        for column in optional:
            in_use = column.name not in unused
            shown = in_use or column.name in st.session_state.get(key, [])
            field = bound(f"{key}-{column.name}", shown, partial(want, column.name))
            st.checkbox(f"**{column.label}:** :gray[{plain(column.help)}]", disabled=in_use, **field)


def _downloads(workspace: Workspace, name: TableName) -> None:
    table = workspace.tables.table(name)

    def as_csv() -> bytes:
        filled = table.with_columns(table.filled_columns())
        return csv_bytes(filled.columns, filled.rows)

    files: dict[str, tuple[Any, str]] = {
        "This table": (as_csv, name),
        "Template": (template_csv(name, workspace.tables.geographic), f"{name}-template"),
    }
    with st.popover("Download", icon=":material/download:", type="tertiary", key=f"{name}-downloads"):
        for label, (content, stem) in files.items():
            st.download_button(
                f"{label} (CSV)",
                content,
                f"{stem}.csv",
                "text/csv",
                key=f"{stem}-file",
                on_click="ignore",
                width="stretch",
            )


def _optional(column: Column) -> bool:
    return column.purpose != "basics"


def _unused(table: Table, columns: list[Column]) -> list[Column]:
    return [column for column in columns if _optional(column) and not any(table.column(column.name))]


def _column(column: Column) -> Any:
    """Every cell is text, so that a faulty one can stay in view until it is fixed."""
    notes = [column.help]
    if column.kind == "clock":
        notes.append("A clock time such as 08:30; 25:30 is on the next day.")
    notes.append("Required." if column.required else f"Blank means {column.default}." if column.default else "")
    label = heading_of(column)
    return st.column_config.TextColumn(
        f"{label} ({column.unit})" if column.unit not in ("", "°") else label,
        help=plain(" ".join(notes)),
        alignment="right" if column.kind in ("number", "whole", "clock") else "left",
    )
