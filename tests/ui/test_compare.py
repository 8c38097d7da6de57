"""The Compare page and the test functions' panel, without a browser."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from solver.analysis.study.runs import Failure, perform
from solver.inputs.tables import DayTables
from tests.ui.workspaces import workspace_of
from ui.compare import jobs
from ui.compare.state import Comparing, Form, comparing
from ui.shared.workspace import Workspace

APP = str(Path(__file__).parents[2] / "app.py")
TINY = {"population": 6, "generations": 3, "seeds": 2, "algorithms": ("egnsga2", "mopso")}


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """Worker processes have tests of their own. Here seed 13 always fails."""

    def run_here(log, workers, stop, turn):
        for trial in log.study.trials:
            log.record(Failure(trial, "*Unlucky*") if trial.seed == 13 else perform(log.study, trial))

    monkeypatch.setattr(jobs, "run_locally", run_here)


def page_with(workspace=None, **form):
    app = AppTest.from_file(APP, default_timeout=120)
    app.session_state.workspace = workspace = workspace or Workspace.on_sample("article")
    workspace.tab_notes.put(Comparing(Form(**TINY | form)))
    return app.switch_page("pages/compare.py").run(), workspace


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()


def compared(app, workspace):
    press(app, "Compare")
    comparing(workspace).job.wait()
    assert not app.run().exception
    return comparing(workspace).job.result


@pytest.mark.parametrize(
    "form",
    [{"problem": "today", "ablation": True}, {"problem": "zdt3", "budget": "seconds", "seconds": 0.1, "seeds": 1}],
)
def test_every_view_of_a_study_draws(form):
    app, workspace = page_with(**form)
    findings = compared(app, workspace)
    assert findings.true_front is not None and len(findings.variants) == 4 * form.get("ablation", 0)
    slider = app.slider(key="replay-at")
    assert not slider.set_value(slider.min if findings.study.by_seconds else 1).run().exception
    views = app.button_group(key="compare-view").options
    assert ("Plans" in views) == (form["problem"] == "today")
    for view in views:
        assert not app.button_group(key="compare-view").set_value(view).run().exception


def test_a_failed_run_is_named_and_changed_tables_are_noticed():
    app, workspace = page_with(problem="today", seed=12)
    assert len(compared(app, workspace).runs) == 2
    assert "2 runs failed" in app.error[0].value and r"\*Unlucky\*" in app.error[0].value
    workspace.change_tables(workspace.tables.with_depot((0.0, 0.0)))
    assert "have changed since" in app.run().warning[0].value


def test_faulty_tables_are_refused_before_anything_runs():
    app, workspace = page_with(workspace_of(DayTables()), problem="today")
    press(app, "Compare")
    assert "tables first" in app.error[0].value and comparing(workspace).job is None


def test_rules_that_the_four_lack_are_named_before_the_button_is_pressed():
    workspace = Workspace.on_sample("article")
    workspace.change_tables(workspace.tables.with_value("vehicles", "cost_per_hour", "20"))
    workspace.prefer(margin_min=10)
    app, _ = page_with(workspace, problem="today", time_measure="longest")

    def can_start():
        return not next(button for button in app.button if button.label == "Compare").disabled

    assert not can_start()
    assert all(name in app.warning[0].value for name in (r"cost\_per\_hour", "a margin", "longest"))
    app.button_group(key="form-algorithms").set_value(["hybrid"]).run()
    assert can_start() and not app.warning


def test_choosing_the_hybrid_turns_the_budget_to_seconds():
    app, workspace = page_with()
    app.button_group(key="form-algorithms").set_value(["egnsga2", "hybrid"]).run()
    assert app.button_group(key="form-budget").value == "seconds"
    assert comparing(workspace).form.settings.iterations is None
    app.selectbox(key="form-problem").set_value("zdt1").run()
    assert comparing(workspace).form.entrants == ("egnsga2",) and not app.exception


def test_the_solve_page_takes_a_test_function():
    def script():
        import streamlit as st

        from ui.compare.zdt_panel import zdt_panel

        zdt_panel(st.session_state.workspace)

    app = AppTest.from_function(script, default_timeout=120)
    app.session_state.workspace = workspace = Workspace()
    app.run().selectbox(key="zdt_form-problem").set_value("zdt2")
    app.selectbox(key="zdt_form-algorithms").set_value("nsga3")
    app.number_input(key="zdt_form-generations").set_value(2).run()
    press(app, "Solve ZDT2")
    job = comparing(workspace).zdt_job
    job.wait()
    assert (job.name, job.settings.algorithm, len(job.result.history)) == ("zdt2", "nsga3", 2)
    assert any(f"**{job.result.igd:.3g}**" in words.value for words in app.run().markdown)
