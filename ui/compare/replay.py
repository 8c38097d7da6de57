"""The fronts overlaid, at any moment of the runs."""

import math

import streamlit as st

from solver.analysis.study.article_case import units_of
from solver.analysis.study.findings import Axis, StudyFindings, snapshot_at
from ui.compare.charts import fronts_chart
from ui.shared.units import showing_in

_MEDIAN, _ALL = "The median run of each", "Every seed"
_FRAME_S = 0.25
_FRAMES = 50


def replay(findings: StudyFindings) -> None:
    if st.session_state.get("replay_of") is not findings:
        st.session_state.replay_of, st.session_state.replaying = findings, False
        st.session_state.pop("replay-at", None)
    st.fragment(_frame, run_every=_FRAME_S if st.session_state.replaying else None)(findings)


def _frame(findings: StudyFindings) -> None:
    state, problem, names = st.session_state, findings.study.problem, findings.algorithms
    axis: Axis = "seconds" if findings.study.by_seconds else "generation"
    end = max((getattr(run.history[-1], axis) for run in findings.runs if run.history), default=1)
    first, last, step = (1, end, 1) if axis == "generation" else (0.0, math.ceil(end * 20) / 20, 0.05)
    state.setdefault("replay-at", last)
    if state.replaying:
        if state["replay-at"] >= last:
            state.replaying = False
            st.rerun()
        state["replay-at"] = min(last, state["replay-at"] + step * math.ceil((last - first) / step / _FRAMES))

    chart = st.container(key="fronts")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        seeds = sorted({run.trial.seed for run in findings.runs})
        choices: list[str | int] = [_MEDIAN, _ALL, *seeds]
        which = st.selectbox("Runs shown", choices, format_func=_choice_text, width=220, key="replay-runs")
        when = last
        if last > first:
            when = st.slider(axis.capitalize(), first, last, step=step, key="replay-at")
            icon, label = ("pause", "Pause") if state.replaying else ("replay", "Replay")
            st.button(label, icon=f":material/{icon}:", key="replay", on_click=_toggle, args=(first, last))
    if state.pop("replay_toggled", False):
        st.rerun()  # only a run of the whole page can start or end the timer

    if which == _MEDIAN:
        runs = [findings.typical_run(name) for name in names]
    else:
        runs = [run for name in names for run in findings.runs_of(name) if which in (_ALL, run.trial.seed)]
    fronts = []
    for run in runs:
        if when >= last:
            fronts.append((run.trial.contender, run.points))
        elif shot := snapshot_at(run, axis, when):
            fronts.append((run.trial.contender, shot.points))
    with chart, showing_in(units_of(findings.study)):
        measure = problem.time_measure if problem else None
        fronts_chart(names, fronts, measure, findings.true_front, findings.table_3, 365, live=state.replaying)
    if findings.table_3:
        st.caption("The stars are the article's table 3. That its hours are driving hours is a reading of its text.")


def _toggle(first: float, last: float) -> None:
    state = st.session_state
    state.replaying, state.replay_toggled = not state.replaying, True
    if state.replaying and state["replay-at"] >= last:
        state["replay-at"] = first


def _choice_text(choice: str | int) -> str:
    return choice if isinstance(choice, str) else f"Seed {choice}"
