"""The tables' faults and warnings, each with the quickest way to mend it."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from solver.tables import DayTables, Finding, Mend, TableName, columns_of
from ui.orders.editors import heading_of
from ui.shared.fields import bound
from ui.shared.navigation import page_button
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace

_MOST_LISTED = 6


def findings_panel(workspace: Workspace, table: TableName) -> None:
    """To stand under a table, where it cannot push the cell being typed out of view. The depot's go with the orders."""
    report, suffix = workspace.report, "" if table == "orders" else f"-{table}"
    faults, warnings = (
        [one for one in found if (one.table or "orders") == table] for found in (report.faults, report.warnings)
    )
    with st.container(key=f"findings-{table}"):
        if faults:
            with st.container(key=f"faults{suffix}", gap="xsmall"):
                st.markdown(f":red[:material/error: **{counted(len(faults), 'thing')} to mend**]")
                _list(workspace, faults, f"fault{suffix}")
        if warnings:
            with st.container(key=f"warnings{suffix}", gap="xsmall"):
                st.markdown(f":material/warning: **{counted(len(warnings), 'thing')} worth a look**")
                _list(workspace, warnings, f"warning{suffix}")


def findings_line(workspace: Workspace) -> str:
    """How much there is to see to, as Markdown; blank if nothing."""
    faults, warnings = len(workspace.report.faults), len(workspace.report.warnings)
    if faults:
        return f":red-badge[:material/error: {counted(faults, 'thing')} to mend before solving] See under the tables."
    return f":orange-badge[{counted(warnings, 'thing')} worth a look] See under the tables." if warnings else ""


def in_words(finding: Finding) -> str:
    """With its column named as the table heads it."""
    columns = (*columns_of(finding.table or "orders", True), *columns_of(finding.table or "orders"))
    label = next((heading_of(column) for column in columns if column.name == finding.key), finding.column)
    return str(replace(finding, column=label))


def _list(workspace: Workspace, findings: Sequence[Finding], kind: str) -> None:
    for number, finding in enumerate(findings[:_MOST_LISTED]):
        key = f"{kind}-{number}"
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(plain(in_words(finding)), width="stretch")
            for place, mend in enumerate(finding.mends):
                st.button(
                    plain(mend.label),
                    key=f"{key}-mend-{place}",
                    on_click=_mend,
                    args=(workspace, mend, workspace.tables),
                )
            if finding.topic == "unlocated":
                page_button("roads", "Locate the addresses", primary=True, key=f"{key}-locate")
            elif finding.topic == "depot" and workspace.tables.geographic:
                page_button("roads", "Place it on a map", key=f"{key}-locate")
            elif kind.startswith("fault") and finding.table and finding.index is not None and finding.key:
                _cell_field(workspace, finding)
    if len(findings) > _MOST_LISTED:
        with st.expander(f"{len(findings) - _MOST_LISTED:,} more"):
            st.dataframe({"What and where": list(map(in_words, findings[_MOST_LISTED:]))}, hide_index=True)


def _cell_field(workspace: Workspace, finding: Finding) -> None:
    """The faulty cell itself, which saves hunting for it in a long table."""
    name, index, column = finding.table, finding.index, finding.key
    assert name and index is not None

    def write(text: str) -> None:
        table = workspace.tables.table(name).with_cells({(index, column): text.strip()})
        workspace.tables = workspace.tables.with_table(name, table)

    key = f"cell-{name}-{index}-{column}-{finding.cause}"
    cell = workspace.tables.table(name).column(column)[index]
    st.text_input(
        f"Row {index + 1}, {column}", cell, label_visibility="collapsed", width=130, **bound(key, cell, write)
    )


def _mend(workspace: Workspace, mend: Mend, found_in: DayTables) -> None:
    if workspace.tables == found_in:
        workspace.tables = mend.apply(found_in)
