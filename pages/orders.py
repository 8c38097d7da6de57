import streamlit as st

from solver.inputs.tables import fleet_size
from ui.app.frame import open_page
from ui.orders.carried_line import carried_line
from ui.orders.customers_line import customers_line
from ui.orders.day_begun import day_begun_notice, forget_undone_upload, table_undo_buttons
from ui.orders.day_overview import depot_field, load_bar, preview_map
from ui.orders.editors import table_bar, table_editor
from ui.orders.findings import findings_line, findings_panel
from ui.orders.first_steps import ASKED_TOPICS, current_step, first_steps, upload_orders_button
from ui.orders.more_tables import more_tables
from ui.orders.new_day import new_day_menu
from ui.orders.table_actions import column_picker, downloads, fill_column
from ui.orders.usual_drivers import usual_drivers_button
from ui.shared.assumptions import assumptions_line
from ui.shared.navigation import heading, solve_button
from ui.shared.samples import sample_of
from ui.shared.text import counted
from ui.upload import upload_button

workspace = open_page()
tables = workspace.tables
sample = sample_of(tables)
forget_undone_upload(workspace)
step = current_step(workspace)
asked = ASKED_TOPICS if step else ()

if step:
    lead = "Your orders are in. A few questions are left before you solve."
elif sample:
    lead = findings_line(workspace) or f"Sample: {sample.title}. {sample.about}"
else:
    lead = findings_line(workspace) or "Upload or type the day's orders, check the fleet, then solve."
with heading("Orders and fleet", lead):
    table_undo_buttons(workspace)
    new_day_menu(workspace)
    solve_button(workspace, primary=not step)
# Always there, so that what comes and goes in it does not redraw the editors below.
with st.container(key="findings-top"):
    day_begun_notice(workspace)
    carried_line(workspace)
    if step:
        first_steps(workspace)
    else:
        assumptions_line(workspace)

orders, places = st.columns([3, 1])
with orders.container(gap="xsmall"):
    with table_bar("orders", counted(len(tables.order_table.filled_rows()), "order")):
        upload_orders_button(workspace)
        column_picker(workspace, "orders")
        fill_column(workspace, "orders")
        downloads(workspace, "orders")
    table_editor(workspace, "orders", rows_in_view=10)
with places.container(gap="xsmall"):
    if step != "depot":  # that step shows both itself
        preview_map(workspace, "preview-map", height=300)
        depot_field(workspace, "depot")
    with st.container(key="load"):
        load_bar(tables)
findings_panel(workspace, "orders", asked)
if not step:
    customers_line(workspace)

with st.container(gap="xsmall"):
    with table_bar("vehicles", counted(fleet_size(tables), "vehicle")):
        upload_button(tables, workspace.take_upload, "vehicles", "Upload vehicles")
        column_picker(workspace, "vehicles")
        fill_column(workspace, "vehicles")
        usual_drivers_button(workspace)
        downloads(workspace, "vehicles")
    table_editor(workspace, "vehicles")
findings_panel(workspace, "vehicles", asked)

more_tables(workspace)
