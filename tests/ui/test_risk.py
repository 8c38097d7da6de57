"""The row about delays, without a browser."""

import pytest
from streamlit.testing.v1 import AppTest

from solver.algorithms.progress import Result
from solver.algorithms.settings import SearchSettings
from solver.analysis.risk import PlanRisk
from solver.inputs.tables import tables_of
from solver.model import Order, Route, price_plan
from solver.store.work import Solved
from solver.travel.source import TravelChoice
from tests.days import problem_of, van
from tests.ui.workspaces import workspace_of
from ui.risk.panel import risk_in_words
from ui.risk.safer import Attempt
from ui.shared.maps import plan_map_data
from ui.shared.risk import chance_text, risk_of_front, risk_of_stops

PAGE = """
import streamlit as st
from ui.risk.panel import risk_panel

risk_panel(st.session_state.workspace)
"""
ON_THE_DOT = [Order("site", (20, 0), window_start=480, window_end=660), Order("shop", (20, 9), window_start=900)]


def planned(orders):
    problem, settings = problem_of(orders, [van()]), SearchSettings(iterations=2, threads=1)
    plan, tables = price_plan(problem, [Route("van", (tuple(order.id for order in orders),))]), tables_of(problem.day)
    return workspace_of(tables, settings, solved=Solved(problem, Result((plan,)), tables, TravelChoice(), settings))


def shown(workspace):
    app = AppTest.from_string(PAGE, default_timeout=120)
    app.session_state.workspace = workspace
    return app.run()


def made_safer(workspace):
    app = shown(workspace).button[0].click().run()
    assert workspace.notes.get(Attempt).job.wait(300)
    return app.run()


def test_a_safer_plan_is_taken_with_its_cost_told_and_can_be_undone():
    workspace = planned(ON_THE_DOT)
    app = made_safer(workspace)
    assert workspace.work.shows_edited and not workspace.stale
    assert not any(risk.fragile for risk in risk_of_stops(workspace).values())
    assert "It costs the same and takes 15 min more." in app.markdown[0].value

    app.button(key="risk-undo").click().run()
    assert workspace.work.edited is None
    assert "1 fragile stop is ringed" in app.markdown[0].value


def test_a_plan_that_cannot_be_made_safer_stays_and_says_so():
    workspace = planned([Order("far", (60, 0), window_end=60)])
    assert "No safer plan was found" in made_safer(workspace).markdown[0].value
    assert workspace.work.edited is None


def test_the_assumed_spread_changes_every_figure():
    workspace = planned([Order("a", (60, 0), window_end=70)])
    usual = risk_of_front(workspace)[0].late_stops, 1 - risk_of_stops(workspace)["a"].on_time
    shown(workspace).segmented_control(key="risk-spread").set_value("bad").run()
    bad = risk_of_front(workspace)[0].late_stops, 1 - risk_of_stops(workspace)["a"].on_time
    assert bad[0] == pytest.approx(bad[1]) and usual[0] == pytest.approx(usual[1])
    assert bad[0] > usual[0]


def test_a_day_with_no_deadline_shows_nothing():
    app = shown(planned([Order("a", (3, 4))]))
    assert not (app.exception or app.markdown or app.button)


def test_the_map_is_told_which_stops_are_fragile():
    workspace = planned(ON_THE_DOT)
    told = plan_map_data(workspace.problem, workspace.plan, None, risks=risk_of_stops(workspace))["risk"]
    assert (told["site"]["fragile"], told["shop"]["fragile"]) == (True, False)
    assert told["shop"]["detail"].startswith("On time on 100% of days. Likely arrival 11:")


def test_small_chances_are_not_rounded_away():
    assert [*map(chance_text, (0, 0.002, 0.5, 0.998, 1))] == ["0%", "under 1%", "50%", "over 99%", "100%"]
    assert "A shift overruns on under 1% of days." in risk_in_words(PlanRisk(2.0, 0.004), 0)
