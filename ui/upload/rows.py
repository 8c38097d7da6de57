"""Keeping only some of a file's rows, by the values in any of its columns."""

import streamlit as st

from ui.shared.text import plain
from ui.upload.questions import reporting
from ui.upload.state import Upload

_WAYS = {True: "is", False: "is not"}


def row_filters(upload: Upload) -> None:
    columns = {column.header: column for column in upload.reading.columns if column.values}
    if not columns:
        return
    with st.expander("Keep only some rows", icon=":material/filter_alt:", expanded=bool(upload.filters)):
        for place, one in enumerate(list(upload.filters.values())):
            _filter(upload, place, one.header, columns[one.header].values)
        free = [header for header in columns if header not in upload.filters]
        widget = reporting(upload, "filter", upload.add_filter)
        about = "Choose another column" if upload.filters else "Choose a column, such as a branch or a status"
        st.selectbox("Choose rows by", free, None, placeholder=about, label_visibility="collapsed", **widget)


def _filter(upload: Upload, place: int, header: str, values: tuple[str, ...]) -> None:
    one = upload.filters[header]
    name, way, choice = st.columns([3, 2, 6], vertical_alignment="center", gap="xsmall")
    name.markdown(f"**{plain(header)}**")
    way.selectbox(
        f"Keep or leave out by {plain(header)}",
        list(_WAYS),
        int(not one.keep),
        format_func=_WAYS.__getitem__,
        label_visibility="collapsed",
        **reporting(upload, f"filter-way-{place}", lambda keep: upload.set_filter(header, one.values, keep)),
    )
    choice.multiselect(
        f"Values of {plain(header)}",
        list(dict.fromkeys([*values, *one.values, ""])),
        list(one.values),
        format_func=lambda value: value or "(blank)",
        placeholder="Any value",
        accept_new_options=True,
        label_visibility="collapsed",
        **reporting(upload, f"filter-values-{place}", lambda chosen: upload.set_filter(header, chosen, one.keep)),
    )
