"""The rows as they will come in, and what is wrong with them. Cells can be fixed here."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from solver.inputs.tables import Finding, Table, columns_of
from solver.model import Fault
from ui.shared.text import counted, plain
from ui.upload.state import Upload

_MOST_LISTED = 8
_MOST_ROWS = 500
_ROW_HEIGHT = 30


def preview_table(upload: Upload, faults: Sequence[Finding]) -> None:
    # The editor is given the same frame until the next version: fed its own output, it loses edits.
    if upload.preview is None or upload.preview[0] != upload.version:
        upload.preview = upload.version, *_frozen(upload, faults)
    _, frame, indexes = upload.preview
    key = f"upload-preview-{upload.version}"

    def take_edits() -> None:
        edits = st.session_state[key]["edited_rows"]
        upload.set_cells(
            {(indexes[int(at)], name): (text or "").strip() for at, row in edits.items() for name, text in row.items()}
        )

    labels = {column.name: column.label for column in columns_of(upload.name, upload.tables.geographic)}
    with st.container(key="upload-preview"):
        st.data_editor(
            frame,
            key=key,
            on_change=take_edits,
            column_config={"_index": st.column_config.Column("Row", disabled=True, width=45), **labels},
            row_height=_ROW_HEIGHT,
            height=_ROW_HEIGHT * min(len(frame), 6) + 36,
            disabled=not upload.reading.usable,
        )
    if len(frame) < len(upload.new_rows):
        st.caption(f"{len(frame):,} of {len(upload.new_rows):,} rows are shown.")
    if upload.edited:
        st.caption("These fixes start over if you change how the file is read.")


def _frozen(upload: Upload, faults: Sequence[Finding]) -> tuple[pd.DataFrame, list[int]]:
    """The frame, and each of its rows' place in the table. In a long file, faulty rows come first."""
    table, numbers = upload.tables.table(upload.name), upload.new_rows
    faulty = [fault.index for fault in faults if fault.index is not None] if len(numbers) > 6 else []
    indexes = list(dict.fromkeys([*faulty, *numbers]))[:_MOST_ROWS]
    rows = Table(table.columns, tuple(table.rows[index] for index in indexes))
    needed = {column.name for column in columns_of(upload.name, upload.tables.geographic) if column.required}
    wanted = needed.union(rows.filled_columns(), (fault.key for fault in faults))
    frame = rows.with_columns([name for name in table.columns if name in wanted and name != "_index"]).to_frame()
    return frame.set_axis([numbers[index] for index in indexes]), indexes


def findings_list(upload: Upload, faults: Sequence[Finding], warnings: Sequence[Finding]) -> None:
    reading = upload.reading
    layout_faults = [_in_words(fault) for fault in reading.faults]
    for text in layout_faults[:_MOST_LISTED]:
        st.error(plain(text), icon=":material/error:")
    _rest(layout_faults)
    if faults:
        st.markdown(f":red[:material/error: **{counted(len(faults), 'fault')}**] · Fix the cells in the table above.")
        _list(upload, faults, "fault")
    if warnings or reading.warnings:
        st.markdown(":orange[:material/warning:] **To check**")
        for text in reading.warnings:
            st.markdown(plain(text))
        _list(upload, warnings, "warning")


def _list(upload: Upload, findings: Sequence[Finding], kind: str) -> None:
    for number, finding in enumerate(findings[:_MOST_LISTED]):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(plain(_in_words(finding)), width="stretch")
            for place, fix in enumerate(finding.fixes):
                key = f"upload-{kind}-{number}-{place}-{upload.version}"
                st.button(plain(fix.label), key=key, on_click=upload.fix, args=(fix,))
    _rest([_in_words(finding) for finding in findings])


def _rest(texts: list[str]) -> None:
    if len(texts) > _MOST_LISTED:
        st.dataframe({f"{len(texts) - _MOST_LISTED:,} more": texts[_MOST_LISTED:]}, hide_index=True, height=180)


def _in_words(fault: Fault) -> str:
    text = str(replace(fault, source=""))
    return text[0].upper() + text[1:] if fault.row or fault.column else text
