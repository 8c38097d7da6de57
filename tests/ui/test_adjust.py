"""The Adjust page and the explanations, without a browser."""

from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from solver.algorithms.progress import Result
from solver.algorithms.settings import SearchSettings
from solver.dispatch import lock_route
from solver.dispatch.table_changes import add_orders
from solver.inputs.tables import tables_of
from solver.travel.matrix import DistanceMatrix
from solver.travel.source import TravelChoice
from tests.days import van
from tests.dispatch.plans import plan_of, spelt, street
from ui.adjust.steps import history_of, plan_before
from ui.shared.workspace import Solved, Workspace

APP = str(Path(__file__).parents[2] / "app.py")


@pytest.fixture
def workspace():
    problem = street(van("red", capacity=6), van("blue", capacity=6), van("spare", fixed_cost=50))
    front = plan_of(problem, red="ab", blue="cde"), plan_of(problem, red="abc", blue="de")
    work = Workspace(tables_of(problem.day), SearchSettings(iterations=2, threads=1))
    work.solved = Solved(problem, Result(front), work.tables, work.travel, work.settings)
    return work


class Page:
    def __init__(self, workspace, tool="Move"):
        self.app = AppTest.from_file(APP, default_timeout=120)
        self.app.session_state.workspace = workspace
        self.app.session_state["adjust-tool"] = tool
        self.run(self.app.switch_page("pages/adjust.py"))

    def run(self, changed=None):
        (changed or self.app).run()
        assert not self.app.exception

    def press(self, label):
        self.run(next(button for button in self.app.button if button.label == label).click())

    def choose(self, key, value):
        self.run(self.app.selectbox(key=key).set_value(value))

    @property
    def words(self):
        parts = (*self.app.markdown, *self.app.caption, *self.app.error, *self.app.warning)
        return " ".join(part.value for part in parts).replace("\\", "")


def test_steps_are_undone_and_redone_and_the_edit_is_a_plan_of_its_own(workspace):
    page = Page(workspace)
    page.choose("adjust-order", "c")
    page.press("Take off")
    assert "taken off by hand" in page.words
    page.press("Move")
    assert (workspace.shows_edited, len(workspace.plan.unserved)) == (True, 0)
    page.press("Undo")
    assert spelt(workspace.plan) == {"red": "ab", "blue": "de"}
    page.press("Undo")
    assert workspace.edited is None
    page.press("Redo")
    assert "What changed for 1 driver" in page.words
    page.press("They have been told")
    assert "What changed" not in page.words


def test_a_swap_that_breaks_a_rule_says_so_before_and_after(workspace):
    workspace.tables = tables_of(day := replace(workspace.problem.day, vehicles=(van("red", capacity=4), van("blue"))))
    workspace.edit(plan_of(problem := replace(workspace.problem, day=day), red="ab", blue="cde"), problem)
    page = Page(workspace, "Swap")
    assert "This breaks a rule" in page.words
    page.press("Swap anyway")
    assert "This plan breaks 1 rule" in page.words


def test_late_changes_wait_in_the_tables_until_they_are_fitted_and_can_be_undone(workspace):
    tables = workspace.tables
    workspace.locks = (lock_route(workspace.plan, "blue"),)
    page = Page(workspace, "Late changes")
    page.run(page.app.multiselect(key="cancel-orders").set_value(["d"]))
    page.press("Cancel it")
    page.choose("out", "red")
    page.press("Take out")
    assert "Cancelled order: d. Removed vehicle: red. Order d is cancelled and off the locked route" in page.words
    page.press("Fit them in")
    assert (spelt(workspace.plan)["blue"], sorted(spelt(workspace.plan)["spare"])) == ("ce", ["a", "b"])
    assert not workspace.stale
    for _ in range(3):
        page.press("Undo")
    assert (workspace.tables, workspace.locks[0].route.orders) == (tables, ("c", "d", "e"))


def test_after_a_breakdown_no_spare_vehicle_leaves_in_the_past(workspace):
    page = Page(workspace, "Late changes")
    page.app.text_input[0].set_value("0:35")
    page.press("Set")
    assert ([lock.stops for lock in workspace.locks], workspace.stale) == ([2, 2], False)
    page.choose("out", "blue")
    page.press("Take out")
    page.press("Fit them in")
    assert spelt(workspace.plan) == {"red": "ab", "blue": "cd", "spare": "e"}
    assert workspace.plan.schedules[-1].depart_min == 35
    for _ in range(3):
        page.press("Undo")
    assert (workspace.now_min, workspace.locks) == (0, ())


def test_a_present_time_that_was_too_late_can_be_put_back(workspace):
    page = Page(workspace, "Lock")
    for text, stops in (("5:00", [2, 3]), ("0:05", [1, 1]), ("", [])):
        page.app.text_input[0].set_value(text)
        page.press("Lock all")
        assert [lock.stops for lock in workspace.locks] == stops


def test_a_time_that_is_none_is_refused(workspace):
    page = Page(workspace, "Lock")
    page.app.text_input[0].set_value("soon")
    page.press("Lock all")
    assert "Nothing was changed" in page.words
    assert history_of(workspace).to_undo is None


def test_a_group_is_given_to_a_vehicle_and_its_route_tidied_by_buttons(workspace):
    page = Page(workspace)
    page.app.session_state["adjust-chosen"] = ("a", "b")
    page.run()
    page.choose("group-vehicle", "spare")
    assert "+50.00" in page.words
    page.press("Move them")
    assert sorted(spelt(workspace.plan)) == ["blue", "spare"]
    workspace.edit(plan_of(workspace.problem, red="bac", blue="de"))
    page.run()
    page.choose("tidy-vehicle", "red")
    page.press("Tidy this route")
    assert workspace.plan.schedules[0].km == 60


def test_a_lock_made_on_another_plan_must_be_settled_before_a_move(workspace):
    workspace.locks = (lock_route(workspace.plan, "red"),)
    workspace.choose(1)
    page = Page(workspace)
    assert "does not keep the locks yet" in page.words
    page.press("Fit them in")
    assert spelt(workspace.plan)["red"] == "ab"


def test_a_search_from_here_is_compared_with_its_start_and_can_be_undone(workspace):
    start = workspace.plan
    workspace.locks = (lock_route(start, "red"),)
    workspace.tables = add_orders(workspace.tables, [{"x": "5", "y": "5"}])
    history_of(workspace)
    workspace.start_run(start)
    assert workspace.run.wait(300) and workspace.collect_run()
    assert plan_before(workspace) is start
    page = Page(workspace)
    assert "What changed for" in page.words
    page.press("Undo")
    assert workspace.plan is start
    assert len(workspace.tables.order_table) == 6


def test_a_late_order_that_the_users_matrix_lacks_is_estimated_on_request(workspace):
    km = workspace.problem.travel.matrices(range(6))[0]
    workspace.travel = TravelChoice("matrix", matrix=DistanceMatrix(("depot", *"abcde"), km))
    workspace.tables = add_orders(workspace.tables, [{"id": "late", "x": "5", "y": "0"}])
    page = Page(workspace)
    assert 'These ids are not in it: "late"' in page.words
    page.press("Estimate them")
    page.press("Fit them in")
    assert "12 pairs estimated" in workspace.problem.travel.label and not workspace.plan.unserved
