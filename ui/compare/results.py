"""A finished study: its verdict, and one view of it at a time."""

from functools import partial

import streamlit as st

from solver.analysis.study.article_case import units_of
from solver.analysis.study.caveats import one_point_note, service_note, short_budget_note
from solver.analysis.study.contenders import CONTENDERS, is_hybrid
from solver.analysis.study.findings import Axis, StudyFindings
from solver.analysis.study.tables import csv_file, reference_text
from solver.analysis.study.verdicts import ablation_verdict, cost_verdict, verdict
from solver.model import InputError
from ui.compare.charts import CURVE_TITLES, convergence_chart, spread_chart
from ui.compare.jobs import StudyJob
from ui.compare.replay import replay
from ui.compare.score_table import score_table
from ui.compare.subject import other_day_notice, subject_line
from ui.shared.maps import plan_map
from ui.shared.route_tables import fleet_table
from ui.shared.text import counted, money, plain, time_text
from ui.shared.totals import totals
from ui.shared.trouble import trouble
from ui.shared.units import showing_in, shown_units
from ui.shared.workspace import Workspace

_DOWNLOADS = {
    "summary.csv": "Summary: quartiles and tests for each algorithm",
    "runs.csv": "Runs: every measure of every run",
    "fronts.csv": "Fronts: every point of every run",
    "convergence.csv": "Convergence: every run, by generation and seconds",
}
_HYPERVOLUME = "Hypervolume scores a whole front, from its cheapest plan to its quickest. Higher is better."
_MOST_FAILURES = 5


def results(workspace: Workspace, job: StudyJob) -> None:
    _notices(job)
    if findings := job.result:
        other_day_notice(workspace, job)
        with showing_in(units_of(findings.study)):
            _verdict(findings, job)
            _views(findings, job)


def _verdict(findings: StudyFindings, job: StudyJob) -> None:
    with st.container(border=True, gap="xsmall", key="verdict"):
        subject_line(job)
        headline, stop, rest = verdict(findings).partition(". ")
        st.markdown(f"**{headline}{stop.strip()}** {rest}")
        if costs := cost_verdict(findings, shown_units()):
            st.markdown(plain(costs))
        if notes := " ".join(filter(None, [_HYPERVOLUME if findings.study.problem else "", one_point_note(findings)])):
            st.caption(notes)
    for note in filter(None, [service_note(findings), short_budget_note(findings)]):
        st.warning(note, icon=":material/report:")


def _views(findings: StudyFindings, job: StudyJob) -> None:
    views = ["Fronts", "Table", "Convergence", "Ablation", *(["Plans"] if findings.study.problem else [])]
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        # Not tabs: they would draw every view each time, and a map in a hidden tab is blank.
        view = st.segmented_control(
            "View", views, default="Fronts", required=True, label_visibility="collapsed", key="compare-view"
        )
        with st.popover("Download CSV", icon=":material/download:"):
            for name, label in _DOWNLOADS.items():
                content = partial(csv_file, findings, name)
                st.download_button(label, content, name, "text/csv", on_click="ignore", type="tertiary")
    if view == "Table":
        _table(findings)
    elif view == "Convergence":
        _convergence(findings)
    elif view == "Ablation":
        _ablation(findings)
    elif view == "Plans":
        _plans(findings, job)
    else:
        replay(findings)


def _notices(job: StudyJob) -> None:
    log = job.log
    if job.error and not job.stop.is_set():
        st.error(f"**The comparison did not finish.**\n\n{plain(job.error)}", icon=":material/error:")
    elif log.ended < log.total:
        st.info(f"Stopped after {log.ended} of {counted(log.total, 'run')}.", icon=":material/stop_circle:")
    if log.failures:
        listed = "".join(f"\n- {plain(f'{trial}: {cause}')}" for trial, cause in log.failures[:_MOST_FAILURES])
        rest = " The rest are kept." if log.runs else ""
        st.error(f"**{counted(len(log.failures), 'run')} failed.**{rest}{listed}", icon=":material/error:")


def _table(findings: StudyFindings) -> None:
    score_table(findings, findings.baseline, findings.algorithms, "scores")
    target = "the best of all runs together" if findings.true_front is None else "the true front"
    by_code = " Seconds reflect the code too: EGNSGA-II works on whole arrays, and pymoo on one member at a time."
    st.caption(
        f"Medians, each over the middle half of the seeds. Hypervolume is taken up to one reference point, "
        f"{plain(reference_text(findings, shown_units()))}, and higher is better. IGD is the distance to {target}; "
        f"for it and for spacing, lower is better.{'' if findings.study.by_seconds else by_code}"
    )
    spread_chart(findings, findings.algorithms, "scores")


def _convergence(findings: StudyFindings) -> None:
    axes: list[Axis] = ["seconds", "generation"] if findings.study.by_seconds else ["generation", "seconds"]
    axis = st.radio("Along", axes, format_func="By {}".format, horizontal=True, label_visibility="collapsed")
    names = [name for name in findings.algorithms if axis == "seconds" or not is_hybrid(name)]
    if names:
        for cell, curve in zip(st.columns(2), CURVE_TITLES, strict=True):
            with cell.container(key=f"curve-{curve}"):
                convergence_chart(findings, names, axis, curve)
    note = "Lines are medians, and bands hold the middle half of the seeds. The least sum is the article's own measure."
    if names != findings.algorithms:
        note += " The hybrid's generations are not comparable, so it shows only by seconds."
    st.caption(note)


def _ablation(findings: StudyFindings) -> None:
    if not findings.variants:
        st.info("Tick **With the ablation** under New comparison to see what each part of EGNSGA-II or Hybrid adds.")
    for algorithm, variants in findings.variants.items():
        names, key = [algorithm, *variants], f"ablation-{algorithm}"
        st.markdown(f"**{CONTENDERS[algorithm].label}'s parts.** {ablation_verdict(findings, algorithm)}")
        score_table(findings, algorithm, names, key)
        spread_chart(findings, names, key)


def _plans(findings: StudyFindings, job: StudyJob) -> None:
    problem = findings.study.problem
    assert problem
    left, middle, right = st.columns([3, 2, 3])
    name = left.selectbox("Algorithm", findings.contenders, format_func=lambda name: CONTENDERS[name].label)
    runs = {run.trial.seed: run for run in findings.runs_of(name)}
    cheapest = findings.cheapest_run(name).trial.seed
    seed = middle.selectbox(
        "Seed", runs, list(runs).index(cheapest), lambda seed: f"{seed}{' (the cheapest)' * (seed == cheapest)}"
    )
    labels = [f"{money(cost)} · {time_text(hours, problem.time_measure)}" for cost, hours in runs[seed].points]
    place = right.selectbox("Plan", range(len(labels)), format_func=labels.__getitem__)
    try:
        plan = findings.plan(runs[seed], place)
        totals(plan, day=problem.day)
        trouble(plan, problem.day)
        plan_map(problem, plan, key="compare-map", travel=job.open_day.work.travel if job.open_day else None)
    except InputError as error:  # the road engine has gone
        st.error(plain(error), icon=":material/error:")
        return
    fleet_table(problem, plan)
