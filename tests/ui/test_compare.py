"""The Compare page and the test functions' panel, without a browser."""

import pickle
from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from solver.analysis.study.contenders import ARTICLES_FOUR, ablation_of
from solver.analysis.study.runs import Failure, perform, portable
from solver.inputs.tables import DayTables
from solver.model import TIME_MEASURES
from solver.planner import editing
from solver.store.units import Units, save_units
from tests.planner.days import it_is, on_the_street, report, stops_of
from tests.ui.workspaces import workspace_of
from ui.compare import jobs
from ui.compare.state import Comparing, Form, comparing
from ui.shared.workspace import Workspace

APP = str(Path(__file__).parents[2] / "app.py")
TINY = {"problem": "article", "population": 6, "generations": 3, "seeds": 2, "algorithms": ("egnsga2", "mopso")}


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """Worker processes have tests of their own. Here seconds are cut short, and seed 13 always fails."""

    def run_here(log, workers, stop, turn):
        study = pickle.loads(pickle.dumps(portable(log.study)))
        if study.by_seconds:
            study = replace(study, settings=replace(study.settings, seconds=0.02))
        for trial in study.trials:
            log.record(Failure(trial, "*Unlucky*") if trial.seed == 13 else perform(study, trial))

    monkeypatch.setattr(jobs, "run_locally", run_here)


def page_with(workspace=None, **form):
    app = AppTest.from_file(APP, default_timeout=120)
    app.session_state.workspace = workspace = workspace or Workspace.on_sample("article")
    workspace.tab_notes.put(Comparing(Form(**TINY | form)))
    return app.switch_page("pages/compare.py").run(), workspace


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()


def words_of(app):
    """All that the page says, without Markdown's escapes."""
    shown = [*app.markdown, *app.caption, *app.warning]
    return " ".join([*(each.value for each in shown), *(each.proto.body for each in app.get("html"))]).replace("\\", "")


def view(app, name):
    assert not app.button_group(key="compare-view").set_value(name).run().exception
    return words_of(app)


def compared(app, workspace, button="Compare"):
    press(app, button)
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
    assert findings.true_front is not None and len(findings.contenders) == (6 if "ablation" in form else 2)
    slider = app.slider(key="replay-at")
    assert not slider.set_value(slider.min if findings.study.by_seconds else 1).run().exception
    views = app.button_group(key="compare-view").options
    assert ("Plans" in views) == (form["problem"] == "today")
    for name in views:
        view(app, name)


def test_one_click_compares_the_open_day_with_its_edits_and_the_result_names_that_day():
    save_units(Units("€", miles=True))
    workspace = Workspace.on_sample("article")
    workspace.change_tables(workspace.tables.with_value("vehicles", "cost_per_hour", "20"))
    app, _ = page_with(workspace)
    assert "Bao Xianzhe and Song Ani (2023)" in words_of(app)
    findings = compared(app, workspace, "Compare on the open day")
    assert findings.contenders == [*ARTICLES_FOUR, "hybrid"] and not findings.too_few_seeds(findings.families[0])
    assert findings.study.problem.day == workspace.report.day and findings.true_front is None
    assert "The article's case, edited**" in words_of(app) and "open day differs" not in words_of(app)
    plans = view(app, "Plans")
    assert '<b class="">€' in plans and " mi</b>" in plans

    workspace.become(Workspace.on_sample("city"))
    assert "case, edited, as it was" in words_of(app.run()) and "differs in its orders, fleet" in words_of(app)


def test_the_published_case_keeps_its_own_units_and_is_not_taken_for_the_edited_sample():
    save_units(Units("€", miles=True))
    app, workspace = page_with()
    assert len(compared(app, workspace).table_3) == 4
    assert "table 3" in words_of(app) and "Your changes" not in words_of(app)
    assert "Cost (yuan)" in app.get("plotly_chart")[0].proto.spec
    shown = view(app, "Table") + view(app, "Plans")
    assert "Cheapest cost (yuan)" in shown and " km</b>" in shown and "€" not in shown
    workspace.change_tables(workspace.tables.with_depot((0.0, 0.0)))
    assert "Your changes to the open day are not in it" in words_of(app.run())


@pytest.mark.parametrize("measure", TIME_MEASURES)
def test_a_day_that_has_begun_is_compared_as_it_stands(measure):
    workspace = Workspace(on_the_street().work)
    workspace.do(editing.lock, "blue")
    report(workspace, "08:25 red done a")
    it_is(workspace, "08:26")
    before = workspace.work
    everyone = (*ARTICLES_FOUR, "hybrid")
    app, _ = page_with(workspace, problem="today", algorithms=everyone, seeds=1, time_measure=measure)
    findings = compared(app, workspace)
    assert tuple(findings.contenders) == everyone and workspace.work is before
    for run in findings.runs:
        plan = findings.plan(run)
        assert [plan.cost, plan.time_h] == pytest.approx(run.points[0].tolist()) and plan.time_measure == measure
        assert stops_of(plan, "red")[0] == stops_of(before.plan, "red")[0] == ("a", 495, 505)
        assert stops_of(plan, "blue") == stops_of(before.plan, "blue") and not plan.unserved
    assert "keeps 1 lock and what is done or under way at 08:26" in view(app, "Plans")
    it_is(workspace, "09:00")
    assert "differs in its present time" in words_of(app.run())


def test_the_ablation_offers_each_switch_of_the_hybrid():
    app, workspace = page_with(algorithms=("hybrid",), ablation=True, seeds=1)
    first, *rest = ablation_of("hybrid")
    assert app.button_group(key="form-variants").value == [first, *rest]
    assert "1 seed is too few" in words_of(app)
    app.button_group(key="form-variants").set_value(rest).run()
    assert compared(app, workspace).variants == {"hybrid": rest}
    assert "p against Hybrid" in view(app, "Ablation")


def test_a_failed_run_is_named_and_changed_tables_are_noticed():
    app, workspace = page_with(problem="today", seed=12)
    assert len(compared(app, workspace).runs) == 2
    assert "2 runs failed" in app.error[0].value and r"\*Unlucky\*" in app.error[0].value
    workspace.change_tables(workspace.tables.with_depot((0.0, 0.0)))
    assert "differs in its depots" in app.run().warning[0].value


def test_faulty_tables_are_refused_before_anything_runs():
    app, workspace = page_with(workspace_of(DayTables()), problem="today")
    press(app, "Compare")
    assert ["tables first" in error.value for error in app.error] == [True, True] and comparing(workspace).job is None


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
