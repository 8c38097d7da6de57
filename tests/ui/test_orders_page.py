"""The Orders page's rules, and its questions after a first upload, without a browser."""

from streamlit.testing.v1 import AppTest

from solver.inputs.tables import Table
from tests.tables.days import day
from tests.ui.workspaces import workspace_of
from ui.orders.first_steps import current_step, take_orders
from ui.shared.navigation import ROOT
from ui.shared.samples import without_sample_places
from ui.shared.workspace import Workspace

OWN_ORDERS = [{"lat": "51.75", "lon": "-1.26", "demand": "4"}, {"lat": "51.76", "lon": "-1.25", "demand": "6"}]


def opened(workspace):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.session_state.workspace = workspace
    return run(app.switch_page("pages/orders.py"))


def run(app_or_widget):
    app = app_or_widget.run()
    assert not app.exception
    return app


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def press(app, label):
    run(labelled(app.button, label).click())


def titles(app):
    return [title.value for title in app.subheader]


def words(app):
    return "\n".join(each.value for each in (*app.markdown, *app.error)).replace("\\", "")


def after_upload(orders, sample="city"):
    workspace = Workspace.on_sample(sample)
    before = workspace.tables
    take_orders(workspace, before, without_sample_places(before).with_orders(Table.from_records(orders)))
    return workspace


def test_depots_and_rush_hours_show_only_on_a_day_that_has_them_or_when_asked_for():
    assert titles(opened(Workspace.on_sample("regional")))[2:] == ["Depots", "Rush hours"]
    app = opened(Workspace.on_sample("city"))
    assert titles(app) == ["150 orders", "11 vehicles"] and "assumes" not in words(app)
    assert titles(run(app.checkbox("vehicles-wanted-tables-rush_hours").check()))[2:] == ["Rush hours"]
    app.session_state.workspace.become(Workspace.on_sample("article"))
    assert titles(run(app)) == ["20 orders", "4 vehicles"]


def test_one_value_fills_a_column_and_a_wrong_one_changes_nothing():
    workspace = workspace_of(day({"service_min": "3"}, {}))
    app = opened(workspace)

    def fill(text):
        app.text_input("orders-fill-value").input(text)
        app.checkbox("orders-fill-blanks").check()
        run(app.button("orders-fill-send").click())
        return workspace.tables.order_table.column("service_min")

    assert fill("soon") == ["3", ""] and "is not a number" in words(app)
    assert fill("10") == ["3", "10"]


def test_a_break_preset_and_a_split_take_one_click_each():
    workspace = workspace_of(day({"demand": "15"}))
    app = opened(workspace)
    run(app.selectbox("break-preset").select("30 minutes after at most 6 hours of work"))
    press(app, "Split it into parts")
    built = workspace.report.day
    assert ([order.demand for order in built.orders], built.vehicles[0].break_after_h) == ([10, 5], 6)


def test_the_first_upload_leads_to_a_day_with_nothing_of_the_sample():
    workspace = after_upload(OWN_ORDERS, "regional")
    app = opened(workspace)
    assert "Step 1 of 3" in titles(app)[0] and labelled(app.button, "Solve this day").disabled
    run(app.text_input("first-depot").input("51.7, -1.2"))
    press(app, "Next")

    labelled(app.text_input, "Each carries").input("much")
    press(app, "Use these vehicles")
    assert 'Each carries: "much" is not a number' in words(app)
    labelled(app.text_input, "Each carries").input("8")
    press(app, "Use these vehicles")
    press(app, "Use this time")

    built = workspace.report.day
    assert (built.depot, built.depots, built.rush_hours) == ((51.7, -1.2), (), ())
    assert ([van.capacity for van in built.vehicles], [order.service_min for order in built.orders]) == ([8], [5, 5])
    assert titles(app) == ["2 orders", "1 vehicle"]


def test_a_samples_fleet_that_is_kept_is_named_before_the_search():
    workspace = after_upload([order | {"service_min": "5"} for order in OWN_ORDERS], "regional")
    workspace.change_tables(workspace.tables.with_depot((51.7, -1.2)))
    app = opened(workspace)
    press(app, "Next")
    press(app, "Keep the sample's 6 vehicles")
    assert "This is the sample's fleet." in words(app)


def test_a_sample_that_comes_back_edited_keeps_its_depot_and_asks_nothing():
    sample = Workspace.on_sample().tables
    workspace = after_upload(sample.order_table.records()[5:])
    assert (workspace.tables.depot, current_step(workspace)) == (sample.depot, "")


def test_the_next_days_upload_is_offered_the_same_time_at_a_stop():
    workspace = workspace_of(day({"service_min": "12"}, {"service_min": "12"}, {"service_min": "40"}))
    take_orders(workspace, workspace.tables, day({"x": "7"}))
    press(opened(workspace), "Use this time")
    assert workspace.tables.order_table.column("service_min") == ["12"]
