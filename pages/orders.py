import streamlit as st

from solver.tables import fleet_size
from ui.app.frame import open_page
from ui.orders.day_overview import depot_field, load_bar, preview_map
from ui.orders.editors import table_actions, table_editor
from ui.orders.findings import findings_line, findings_panel
from ui.orders.new_day import new_day_menu
from ui.shared.navigation import heading, solve_button
from ui.shared.samples import sample_of
from ui.shared.text import counted

workspace = open_page()
tables = workspace.tables
sample = sample_of(tables)

lead = (
    f"Sample: {sample.title}. {sample.about}"
    if sample
    else "Upload or type the day's orders, check the fleet, then solve."
)
with heading("Orders and fleet", findings_line(workspace) or lead):
    new_day_menu(workspace)
    solve_button(workspace)

orders, places = st.columns([3, 1])
with orders.container(gap="xsmall"):
    with st.container(horizontal=True, vertical_alignment="center", key="orders-bar"):
        st.subheader(counted(sum(map(any, tables.order_table.rows)), "order"), anchor=False, width="content")
        table_actions(workspace, "orders")
    table_editor(workspace, "orders", rows_in_view=10)
with places.container(gap="xsmall"):
    preview_map(workspace, height=300)
    depot_field(workspace)
    with st.container(key="load"):
        load_bar(tables)
findings_panel(workspace, "orders")

with st.container(gap="xsmall"):
    with st.container(horizontal=True, vertical_alignment="center", key="vehicles-bar"):
        st.subheader(counted(fleet_size(tables), "vehicle"), anchor=False, width="content")
        table_actions(workspace, "vehicles")
    table_editor(workspace, "vehicles", rows_in_view=min(8, max(3, len(tables.vehicle_table))))
findings_panel(workspace, "vehicles")
