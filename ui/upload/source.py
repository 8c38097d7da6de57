"""The first step: a file, or pasted rows."""

import streamlit as st

from solver.inputs.reading.limits import MAX_FILE_BYTES
from solver.inputs.tables import TableName, template_csv

_ABOUT = {
    "orders": "One row an order, with coordinates or an address. Your own headers will do: you see how they are read",
    "vehicles": "One row a vehicle, with its capacity, speed and cost per km. You see how the headers are read",
    "depots": "One row a depot or a driver's home, with an id and coordinates or an address. You see how it is read",
}


def choose_content(name: TableName, geographic: bool) -> tuple[str, bytes | str] | None:
    """The source's name and its content, once the user has given one."""
    st.caption(f"{_ABOUT[name]} before anything is replaced.")
    left, right = st.columns(2, gap="medium")
    file = left.file_uploader("A CSV, TSV, xlsx, xls or ods file", max_upload_size=MAX_FILE_BYTES >> 20)
    left.download_button(
        "Download a template",
        template_csv(name, geographic),
        f"{name}.csv",
        "text/csv",
        icon=":material/download:",
        type="tertiary",
        on_click="ignore",
    )
    with right.form("upload-paste", border=False):
        pasted = st.text_area("Or paste rows from a spreadsheet, with their headers", height=140)
        submitted = st.form_submit_button("Read the pasted rows")
    if submitted:
        return "Pasted rows", pasted
    return (file.name, file.getvalue()) if file else None
