"""Choosing what to compare."""

from functools import partial
from typing import Literal, NamedTuple

import streamlit as st

from solver.algorithms.evolution.parts import group_size
from solver.analysis.study import article_case
from solver.analysis.study.contenders import ARTICLES_FOUR, CONTENDERS
from solver.analysis.study.design import MAX_SEEDS, Study
from solver.model import TIME_MEASURES
from ui.compare.state import PROBLEMS, Form, comparing, form_field, refused_rules, start_study
from ui.shared.text import TIME_TITLES, plain
from ui.shared.workspace import Workspace

_PLAY = ":material/play_arrow:"


class _Preset(NamedTuple):
    title: str
    label: str
    about: str
    study: Study
    kind: Literal["primary", "secondary"]


def first_steps(workspace: Workspace) -> None:
    """The page before any study: two presets as cards, and the form."""
    for cell, preset in zip(st.columns(2), _presets(), strict=True):
        with cell.container(border=True, height="stretch"):
            st.markdown(f"**{preset.title}**")
            st.caption(preset.about)
            st.button(preset.label, icon=_PLAY, type=preset.kind, on_click=start_study, args=(workspace, preset.study))
    with st.container(border=True):
        st.markdown("**Your own comparison**")
        _form(workspace)


def next_study(workspace: Workspace) -> None:
    """The same choices, folded away above a study's results."""
    with st.expander("New comparison", icon=":material/add:", expanded=bool(comparing(workspace).refusal)):
        _form(workspace, with_presets=True)


def rate_fields(workspace: Workspace, which: str) -> None:
    form: Form = getattr(comparing(workspace), which)
    tied = partial(form_field, workspace, which)
    group, crossover, mutation, seed = st.columns(4)
    about = "EGNSGA-II's archive of members that were dropped for crowding. 0 switches it off."
    usual = str(group_size(Form(population=form.population).settings))
    group.number_input("Group size", 0, 5_000, None, placeholder=usual, help=about, **tied("group_size"))
    about = "The chance that two parents are crossed: by default 0.9, and 1 for NSGA-III. MOPSO has none."
    crossover.number_input("Crossover rate", 0.0, 1.0, None, placeholder="Usual", help=about, **tied("crossover_rate"))
    about = "The chance that each variable mutates. MOPSO has none."
    mutation.number_input(
        "Mutation rate", 0.0, 1.0, None, format="%g", placeholder="1 / variables", help=about, **tied("mutation_rate")
    )
    seed.number_input("First seed" if which == "form" else "Seed", 0, 2**31, **tied("seed"))


def _presets() -> list[_Preset]:
    quick, full = article_case.quick_study(), article_case.case_study()
    return [
        _Preset(
            "Quick demo",
            "Run the quick demo",
            f"The four algorithms on the article's case, and EGNSGA-II without each of its parts: {quick.terms}. "
            "Under half a minute.",
            quick,
            "primary",
        ),
        _Preset(
            "The article's experiment",
            "Run the article's experiment",
            f"The same at the article's own settings, to set beside its table 3: {full.terms}. "
            "About five minutes on two cores.",
            full,
            "secondary",
        ),
    ]


def _form(workspace: Workspace, with_presets: bool = False) -> None:
    state = comparing(workspace)
    form, tied = state.form, partial(form_field, workspace, "form")
    with st.container(horizontal=True, gap="medium"):
        st.selectbox("Problem", PROBLEMS, format_func=PROBLEMS.__getitem__, width=200, **tied("problem"))
        if form.on_a_day:
            about = "The article's table 3 can be compared only with driving hours."
            measure = tied("time_measure", form.measure(workspace))
            st.selectbox("Time", TIME_MEASURES, format_func=TIME_TITLES.__getitem__, width=160, help=about, **measure)
        st.pills(
            "Algorithms",
            [*ARTICLES_FOUR, *["hybrid"] * form.on_a_day],
            selection_mode="multi",
            format_func=lambda name: CONTENDERS[name].label,
            **tied("algorithms", list(form.entrants)),
        )
    with st.container(horizontal=True, gap="medium"):
        about = "Runs of each algorithm. The rank-sum test needs about five."
        st.number_input("Seeds", 1, MAX_SEEDS, width=125, help=about, **tied("seeds"))
        st.number_input("Population", 2, 5_000, step=10, width=135, **tied("population"))
        st.segmented_control(
            "Budget",
            ["generations", "seconds"],
            format_func=str.capitalize,
            required=True,
            disabled="hybrid" in form.entrants,
            help="The hybrid's generations are not comparable with the others', so it joins only at equal seconds.",
            **tied("budget", "seconds" if form.by_seconds else "generations"),
        )
        if form.by_seconds:
            st.number_input("Seconds a run", 0.1, 86_400.0, step=1.0, format="%g", width=135, **tied("seconds"))
        else:
            st.number_input("Generations", 1, 10**6, step=10, width=135, **tied("generations"))
        about = "Also runs EGNSGA-II without each of its three parts, and without all of them."
        st.container(height=55, border=False, vertical_alignment="bottom").checkbox(
            "With the ablation", help=about, **tied("ablation")
        )
    with st.expander("More settings", type="compact"):
        rate_fields(workspace, "form")
    if refused := refused_rules(workspace):
        st.warning(plain(refused), icon=":material/block:")
    elif state.refusal:
        st.error(plain(state.refusal), icon=":material/error:")
    with st.container(horizontal=True):
        st.button(
            "Compare",
            icon=_PLAY,
            type="primary" if with_presets else "secondary",
            disabled=bool(refused),
            on_click=start_study,
            args=(workspace,),
        )
        if with_presets:
            for preset in _presets():
                st.button(preset.label, help=preset.about, on_click=start_study, args=(workspace, preset.study))
