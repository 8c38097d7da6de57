"""Which day a comparison is of, in words."""

import streamlit as st

from solver.analysis.study import article_case
from solver.model import Day, Terms
from solver.model.clock import clock_label
from solver.planner.updating import report_of
from solver.store.units import saved_units
from ui.compare.jobs import StudyJob
from ui.compare.open_day import OpenDay, sample_name
from ui.saving.bookmark import bookmark_of
from ui.shared.text import TIME_TITLES, and_list, counted, plain
from ui.shared.units import shown_units
from ui.shared.workspace import Workspace


def size_text(day: Day) -> str:
    return f"{counted(len(day.orders), 'order')} and {counted(len(day.vehicles), 'vehicle')}"


def kept_text(terms: Terms) -> str:
    """What no algorithm may change. Blank for a day that has not begun and has no locks."""
    kept = [counted(len(terms.locks), "lock")] if terms.locks else []
    kept += [f"what is done or under way at {clock_label(terms.now_min)}"] if terms.now_min else []
    return f"The day is taken as it stands: every plan keeps {and_list(kept)}." if kept else ""


def subject_line(job: StudyJob) -> None:
    study = job.log.study
    about, kept = [study.terms], ""
    if problem := study.problem:
        size = size_text(problem.given_day or problem.day)
        about = [size, TIME_TITLES[problem.time_measure], problem.travel.label, *about]
        about += [f"a margin of {problem.margin_min:g} min"] if problem.margin_min else []
        about += ["in the article's yuan and km"] if shown_units() != saved_units() else []
        kept = kept_text(problem.terms)
    st.markdown(f"**{plain(study.title)}** &ensp; :small[:gray[{plain(' · '.join(about))}]]")
    if kept:
        st.caption(kept)


def other_day_notice(workspace: Workspace, job: StudyJob) -> None:
    """Wherever the result might be taken for one of the day that is open now."""
    now, then = OpenDay.of(workspace), job.open_day
    words = ""
    if then and (differences := then.differences(now)):
        when = bookmark_of(workspace).when(then.taken_at)
        words = (
            f"**This comparison is of {plain(then.title)}, as it was {when}.** "
            f"The open day differs in its {and_list(differences)}."
        )
    elif then is None and job.log.study.problem and sample_name(workspace) == "article" and not _is_case(now):
        words = "**This comparison is of the article's case as published.** Your changes to the open day are not in it."
    if words:
        st.warning(words, icon=":material/history:")


def _is_case(day: OpenDay) -> bool:
    work = day.work
    if report_of(work.tables).day is None or work.terms.locks:
        return False
    straight = work.travel.source == "straight" and work.travel.rounding == "exact"
    return straight and article_case.is_article_case(day.outline())
