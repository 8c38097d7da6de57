"""A test function on the Solve page, in the place of a day."""

from dataclasses import replace
from functools import partial

import moocore
import numpy as np
import streamlit as st

from solver.algorithms.evolution.zdt import ZDT_NAMES, true_front
from solver.analysis.study.contenders import ARTICLES_FOUR, CONTENDERS
from solver.exports.csv_text import csv_bytes
from ui.compare.charts import fronts_chart
from ui.compare.choices import rate_fields
from ui.compare.jobs import ZdtJob
from ui.compare.live import REFRESH_S, status_bar
from ui.compare.state import comparing, form_field, update
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace
from ui.shared.xy_chart import Scale, Series, xy_chart

_MOST_SNAPSHOTS = 100


def zdt_panel(workspace: Workspace) -> None:
    job = comparing(workspace).zdt_job
    if job and not job.ended:
        _live(job)
        return
    _form(workspace)
    if job and job.error:
        st.error(plain(job.error), icon=":material/error:")
    if job and (result := job.result):
        _charts(job, live=False)
        header = ["f1", "f2", *(f"x{number + 1}" for number in range(result.genes.shape[1]))]
        content = partial(csv_bytes, header, np.hstack([result.points, result.genes]).tolist())
        label, icon = "Download the front as CSV", ":material/download:"
        st.download_button(label, content, f"{job.name}.csv", "text/csv", on_click="ignore", icon=icon)


def _form(workspace: Workspace) -> None:
    form, tied = comparing(workspace).zdt_form, partial(form_field, workspace, "zdt_form")
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            about = "Standard problems with two objectives and a known front, which the article also uses."
            st.selectbox("Test function", ZDT_NAMES, format_func=str.upper, width=150, help=about, **tied("problem"))
            chosen = tied("algorithms", form.algorithms[0])
            st.selectbox("Algorithm", ARTICLES_FOUR, format_func=lambda n: CONTENDERS[n].label, width=170, **chosen)
            st.number_input("Population", 2, 5_000, step=10, width=140, **tied("population"))
            st.number_input("Generations", 1, 10**6, step=10, width=140, **tied("generations"))
            label = f"Solve {form.problem.upper()}"
            st.button(label, icon=":material/play_arrow:", type="primary", on_click=_start, args=(workspace,))
        with st.expander("More settings", type="compact"):
            rate_fields(workspace, "zdt_form")


def _start(workspace: Workspace) -> None:
    form = comparing(workspace).zdt_form
    settings = replace(form.settings, algorithm=CONTENDERS[form.algorithms[0]].algorithm)
    update(workspace, zdt_job=ZdtJob(form.problem, settings))


@st.fragment(run_every=REFRESH_S)
def _live(job: ZdtJob) -> None:
    if job.ended:
        st.rerun()
    done = job.history[-1].done if job.history else 0.0
    status_bar(job, f"**Solving {job.name.upper()}**", done, "Ends the search and keeps the front found so far.")
    _charts(job, live=True)


def _charts(job: ZdtJob, live: bool) -> None:
    history = list(job.result.history if job.result else job.history)
    if not history:
        return
    name, target, latest = job.settings.algorithm, true_front(job.name), history[-1]
    shown = history[:: -(len(history) // _MOST_SNAPSHOTS + 1)]
    curve = np.array([(progress.generation, moocore.igd(progress.points, target)) for progress in reversed(shown)])
    left, right = st.columns([3, 2])
    with left.container(border=True, key="zdt-front", gap="xsmall"):
        st.markdown(f"{job.name.upper()} &ensp; **{counted(len(latest.points), 'point')}**")
        fronts_chart([name], [(name, np.array(latest.points))], None, target, height=360, live=live)
    with right.container(border=True, key="zdt-igd", gap="xsmall"):
        about = "The mean distance from the true front to the one found. Lower is better."
        st.markdown(f"IGD at generation {latest.generation:,} &ensp; **{curve[-1, 1]:.3g}**", help=about)
        series = Series("IGD", [curve], CONTENDERS[name].colour, "steps")
        xy_chart([series], Scale("Generation"), Scale("IGD", log=True), 360, "igd", live)
