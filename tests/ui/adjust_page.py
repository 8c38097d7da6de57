"""The Adjust page without a browser, on a street of five orders."""

from pathlib import Path

from streamlit.testing.v1 import AppTest

from solver.algorithms.progress import Result
from solver.algorithms.settings import SearchSettings
from solver.inputs.tables import tables_of
from solver.store.work import Solved
from tests.days import van
from tests.dispatch.plans import plan_of, street
from tests.ui.workspaces import put, workspace_of

APP = str(Path(__file__).parents[2] / "app.py")


def on_the_street():
    problem = street(van("red", capacity=6), van("blue", capacity=6), van("spare", fixed_cost=50))
    front = plan_of(problem, red="ab", blue="cde"), plan_of(problem, red="abc", blue="de")
    work = workspace_of(tables_of(problem.day), SearchSettings(iterations=2, threads=1))
    put(work, solved=Solved(problem, Result(front), work.tables, work.travel, work.settings))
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
