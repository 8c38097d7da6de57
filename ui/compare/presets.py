"""The comparisons that start in one click: on the open day, and on the article's case."""

import math
from dataclasses import replace

import streamlit as st

from solver.analysis.study import article_case
from solver.analysis.study.design import Study
from solver.analysis.study.short_study import short_study
from solver.model import InputError
from ui.compare.open_day import OpenDay
from ui.compare.state import PROBLEMS, start_short_study, start_study
from ui.compare.subject import kept_text, size_text
from ui.shared.cores import QUEUE
from ui.shared.navigation import page_button
from ui.shared.text import plain
from ui.shared.workspace import Workspace

PLAY = ":material/play_arrow:"
_ABOUT_SHORT_STUDY = "A short comparison of all five algorithms, with settings of its own."
_AROUND_THE_RUNS_S = 5  # for starting the workers and pricing the plans


def open_day_card(workspace: Workspace) -> None:
    day = OpenDay.of(workspace)
    with st.container(border=True, height="stretch", key="open-day-card"):
        st.markdown(f"**The open day** &ensp; {plain(day.title)}")
        try:
            problem = day.outline()
            study = short_study(day.title, problem)
        except InputError as error:
            st.error(plain(error), icon=":material/error:")
            page_button("orders", "Fix the tables")
            return
        st.caption(
            f"All five algorithms plan its {size_text(problem.day)}. Each runs {study.seeds} times, for "
            f"{study.settings.time_limit_s:g} s on one core. That takes about {_wait_text(study)}. "
            f"Your own plan is not changed. {kept_text(workspace.terms)}"
        )
        open_day_button(workspace, primary=True)


def open_day_button(workspace: Workspace, *, primary: bool = False) -> None:
    faults = workspace.report.faults
    st.button(
        "Compare on the open day",
        icon=PLAY,
        type="primary" if primary else "secondary",
        disabled=bool(faults),
        help=f"Fix its tables first. {plain(faults[0].in_words())}" if faults else _ABOUT_SHORT_STUDY,
        on_click=start_short_study,
        args=(workspace,),
    )


def article_card(workspace: Workspace) -> None:
    with st.container(border=True, height="stretch"):
        st.markdown(f"**{PROBLEMS['article']}**")
        st.caption(
            "Its 20 warehouses, whatever day is open: the article's four, and EGNSGA-II without each of its parts. "
            "The demo takes under half a minute, and the article's own settings take some minutes."
        )
        with st.container(horizontal=True):
            article_buttons(workspace)


def article_buttons(workspace: Workspace) -> None:
    quick, full = article_case.quick_study(), article_case.case_study()
    for label, study in (("Run the quick demo", quick), ("Run the article's experiment", full)):
        published = replace(study, title=PROBLEMS["article"])
        st.button(label, help=f"{published.title}: {study.terms}.", on_click=start_study, args=(workspace, published))


def _wait_text(study: Study) -> str:
    seconds = math.ceil(len(study.trials) / QUEUE.cores) * study.settings.time_limit_s + _AROUND_THE_RUNS_S
    return f"{math.ceil(seconds / 5) * 5} seconds" if seconds < 90 else f"{seconds / 60:.0f} minutes"
