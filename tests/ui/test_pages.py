"""The Orders, Solve and Choose pages, without a browser."""

import tomllib
from dataclasses import replace
from pathlib import Path
from threading import Event

import pytest
from streamlit.testing.v1 import AppTest

from solver.algorithms.progress import Result
from solver.algorithms.settings import SearchSettings
from solver.dispatch.insights import least_late
from solver.inputs.reading import read_day_tables
from solver.inputs.tables import DayTables, Table
from solver.model import Route, price_plan
from solver.planner import editing
from solver.store.work import Solved
from tests.days import article_problem, exact_front
from tests.ui.workspaces import put, workspace_of
from ui.shared import engine
from ui.shared.jobs import Job
from ui.shared.navigation import ROOT
from ui.shared.samples import sample_tables
from ui.shared.text import plain
from ui.shared.workspace import Workspace

ORDER_FILES = Path(__file__).parents[1] / "fixtures" / "order-files"
BRIEF = SearchSettings(iterations=3, threads=1)


def opened(page, workspace=None):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    if workspace:
        app.session_state.workspace = workspace
    return sound(app.switch_page(f"pages/{page}.py").run())


def sound(app):
    assert not app.exception
    return app


def button(app, label):
    return next(each for each in app.button if each.label == label)


def words(app):
    shown = [each.value for kind in ("markdown", "caption", "error", "warning", "info") for each in app.get(kind)]
    return "\n".join(shown + [each.proto.body for each in app.get("html")]).replace("\\", "")


def tables_from(orders, vehicles="vehicles.csv"):
    return read_day_tables(ORDER_FILES / orders, ORDER_FILES / vehicles, (0, 0)).without_origin()


def solved(tables, **fields):
    workspace = workspace_of(tables, BRIEF, **fields)
    workspace.start_run()
    assert workspace.run.wait(300) and workspace.collect_run(), workspace.run_error
    return workspace


def on_exact_front():
    workspace, problem = Workspace.on_sample("article"), article_problem()
    put(workspace, solved=Solved(problem, Result(exact_front(problem)), workspace.tables, workspace.travel, BRIEF))
    return workspace


def test_it_listens_on_loopback_and_sends_no_statistics():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    assert config["server"]["address"] == "127.0.0.1"
    assert config["browser"]["gatherUsageStats"] is False


def test_one_tab_never_has_two_runs_at_once():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    assert config["runner"]["fastReruns"] is False


def test_the_page_is_not_drawn_where_a_fragment_has_left_off():
    def after_a_fragment():
        import streamlit as st

        from ui.app.frame import run_app

        st.sidebar.container().__enter__()  # as a fragment's run leaves its thread
        run_app()

    app = sound(AppTest.from_function(after_a_fragment, default_timeout=60).run())
    assert app.main.title and not app.sidebar.title


def test_it_opens_on_a_generated_day_one_click_from_a_result():
    app = opened("orders")
    workspace = app.session_state.workspace
    assert "City day (generated)" in words(app)
    workspace.prefer(settings=BRIEF)
    sound(button(app, "Solve this day").click().run())
    assert workspace.run is None or workspace.run.wait(300)
    assert "150 orders served" in words(sound(app.switch_page("pages/plan.py").run()))


@pytest.mark.parametrize("table", ["orders", "vehicles"])
def test_an_empty_table_is_named_and_blocks_the_search(table):
    app = opened("orders", workspace_of(sample_tables("article").with_table(table, Table())))
    for page in ("orders", "solve"):
        sound(app.switch_page(f"pages/{page}.py").run())
        assert f"There are no {table}" in words(app)
        assert button(app, "Solve this day").disabled
    assert "There is no plan yet" in words(sound(app.switch_page("pages/plan.py").run()))


def test_a_day_with_nothing_in_it_opens():
    assert "3 things to fix" in words(opened("orders", workspace_of(DayTables(geographic=True))))


def test_one_order_gives_one_plan():
    shown = words(opened("plan", solved(tables_from("overnight.csv"))))
    assert all(part in shown for part in ("One plan", ">20.00<", "first leaves 22:40", ">23:20<", "1 order served"))


def test_orders_at_one_address_share_a_route():
    shown = words(opened("plan", solved(tables_from("one-address.csv"))))
    assert all(part in shown for part in (">10.00<", ">0.67 h<", "1 vehicle", "4 orders served"))


def test_an_unserved_order_is_shown_with_its_reason():
    shown = words(opened("plan", solved(tables_from("oversize.csv"))))
    assert "1 order not served" in shown and "Order b: Its load of 106" in shown


def test_a_plan_that_serves_nobody_is_drawn():
    tables = tables_from("oversize.csv")
    shown = words(opened("plan", solved(tables.with_orders(tables.order_table.without_rows([0, 2])))))
    assert "nobody leaves" in shown and "0 orders served" in shown


def test_faults_are_listed_by_row_and_column_and_fixed_where_they_are_listed():
    tables = sample_tables("article")
    faulty = tables.order_table.with_cells({(2, "demand"): "**two**", (4, "window_end"): "08:61"})
    app = opened("orders", workspace_of(tables.with_orders(faulty)))
    assert plain('Orders, row 3, column Load: "**two**" is not a number.') in [each.value for each in app.markdown]
    assert "Orders, row 5, column Closes" in words(app)
    for fixed in ("5.6", "15:00"):
        sound(next(each for each in app.text_input if each.key.startswith("cell-")).set_value(fixed).run())
    assert app.session_state.workspace.tables == tables
    assert not button(app, "Solve this day").disabled


def test_a_depot_that_is_not_two_numbers_is_refused():
    app = opened("orders", Workspace.on_sample("article"))
    assert "not moved" in words(sound(app.text_input("depot").set_value("north").run()))
    assert app.session_state.workspace.tables.depot == (55, 45)
    app.text_input("depot").set_value("-3.5, 4").run()
    assert app.session_state.workspace.tables.depot == (-3.5, 4)


def test_settings_outlast_a_page_switch():
    app = opened("solve", Workspace.on_sample("article"))
    app.selectbox("setting-algorithm").set_value("egnsga2").run()
    app.number_input("setting-group_size").set_value(200).run()
    app.selectbox("time-measure").set_value("finish").run()
    sound(app.switch_page("pages/orders.py").run().switch_page("pages/solve.py").run())
    workspace = app.session_state.workspace
    assert (workspace.settings.algorithm, workspace.terms.time_measure) == ("egnsga2", "finish")
    assert app.number_input("setting-group_size").value == workspace.settings.group_size == 200


def test_a_search_that_ends_before_its_page_is_drawn_still_leads_to_the_plans():
    workspace = workspace_of(sample_tables("article"), BRIEF)
    workspace.start_run()
    assert workspace.run.wait(300)
    assert opened("solve", workspace).title[0].value == "Choose a plan"


def test_a_search_says_that_it_waits_for_the_compiler_and_can_be_stopped(monkeypatch):
    compiled = Event()
    compiling = Job(lambda monitor: compiled.wait())
    monkeypatch.setattr(engine, "warm_up", lambda: compiling)
    app = opened("solve", Workspace.on_sample("article"))
    assert engine.NOTICE in words(app)
    sound(button(app, "Solve this day").click().run())
    run = app.session_state.workspace.run
    assert not run.wait(0.3) and run.phase == "compiling"
    assert engine.NOTICE in app.run().get("progress")[0].proto.text
    button(app, "Stop").click().run()
    assert run.wait(60) and (run.solved, run.error) == (None, "")
    compiled.set()


def test_the_slider_and_the_named_plans_choose_and_the_trade_is_said():
    app = opened("plan", on_exact_front())
    assert "The cheapest of 16 plans.** No other plan saves enough time" in words(app)
    trade = "1.3 h less for 344 more than the cheapest. It has 1 more late stop and 2 min more lateness."
    assert trade in words(sound(app.slider("plan-number").set_value(8).run()))
    assert ">35,075.61<" in words(sound(app.button_group("named-plan").set_value("Quickest").run()))
    assert app.slider("plan-number").value == 16


def test_a_plan_is_out_of_date_just_while_its_inputs_differ():
    workspace = on_exact_front()
    app, tables = opened("plan", workspace), workspace.tables
    workspace.change_tables(tables.with_depot((0, 0)))
    assert "This plan is out of date.** The depot changed" in words(sound(app.run()))
    workspace.change_tables(tables)
    workspace.prefer(settings=replace(workspace.settings, seconds=99))
    assert "is out of date" not in words(sound(app.run()))


def test_an_edited_plan_shows_its_broken_rule_and_outlasts_another_choice():
    workspace = on_exact_front()
    workspace.do(
        editing.take_plan,
        "Moved order b",
        price_plan(workspace.problem, [Route("1", (tuple(map(str, range(1, 21))),))]),
    )
    app = opened("plan", workspace)
    assert "over the capacity of 20" in app.error[0].value.replace("\\", "")
    assert not sound(app.button_group("named-plan").set_value("Cheapest").run()).error
    assert sound(app.button_group("named-plan").set_value("Edited").run()).error


def test_the_day_is_explained_and_two_plans_are_compared():
    def panel():
        import streamlit as st

        from ui.plan.explain import explain_panel

        explain_panel(st.session_state.workspace, st.session_state.workspace.plan, None)

    app = AppTest.from_function(panel, default_timeout=120)
    app.session_state.workspace = workspace = on_exact_front()
    workspace.do(editing.choose, 7)
    cheapest, chosen = workspace.front[0], workspace.plan
    assert "Hours between drivers" in words(sound(app.run())) and "on another vehicle" in words(app)
    figures = ["Total cost", f"{cheapest.cost:,.2f}", f"{chosen.cost:,.2f}", f"+{chosen.cost - cheapest.cost:,.2f}"]
    assert app.dataframe[0].value.iloc[0].tolist() == figures
    sound(app.button[0].click().run())
    assert workspace.work.chosen == least_late(workspace.front) != 7
