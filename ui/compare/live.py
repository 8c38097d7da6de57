"""A study as it runs."""

import numpy as np
import streamlit as st

from solver.analysis.study.article_case import units_of
from solver.analysis.study.contenders import is_variant
from solver.analysis.study.findings import known_front
from ui.compare.charts import fronts_chart
from ui.compare.jobs import StudyJob, ZdtJob
from ui.shared.cores import QUEUE
from ui.shared.text import plain
from ui.shared.units import showing_in

REFRESH_S = 0.7


@st.fragment(run_every=REFRESH_S)
def live_study(job: StudyJob) -> None:
    if job.ended:
        st.rerun()
    log = job.log
    study, under_way = log.study, log.under_way.copy()
    words = f"**{job.preparing or 'Comparing'}** · {log.ended} of {log.total} runs done"
    words += "".join(f" · {trial}" for trial in list(under_way)[:2])
    if log.failures:
        words += f" · :red[{len(log.failures)} failed]"
    status_bar(job, words, log.done, "Keeps the runs that are done, and drops those under way.")

    names = [name for name in study.contenders if not is_variant(name)]
    latest = {run.trial.contender: run.points for run in log.runs.copy()}
    latest |= {trial.contender: np.array(now.points) for trial, now in under_way.items() if now and now.points}
    with st.container(border=True, key="live-fronts"), showing_in(units_of(study)):
        st.markdown(f"**{plain(study.title)}** · {study.terms}. The latest front of each algorithm:")
        fronts = [(name, latest[name]) for name in names if name in latest]
        measure = study.problem.time_measure if study.problem else None
        fronts_chart(names, fronts, measure, known_front(study.subject), live=True)


def status_bar(job: StudyJob | ZdtJob, words: str, done: float, about_stop: str) -> None:
    if job.stop.is_set():
        words = "**Stopping**"
    elif QUEUE.place(job.stop):
        words += " · waiting for a free core"
    with st.container(horizontal=True, vertical_alignment="center", border=True, key="compare-status", gap="medium"):
        st.progress(done, words)
        st.button("Stop", icon=":material/stop:", on_click=job.stop.set, disabled=job.stop.is_set(), help=about_stop)
