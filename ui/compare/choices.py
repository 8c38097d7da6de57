"""Choosing what to compare."""

from dataclasses import replace
from functools import partial

import streamlit as st

from solver.algorithms.evolution.parts import group_size
from solver.analysis.study.contenders import ARTICLES_FOUR, CONTENDERS, is_hybrid
from solver.analysis.study.design import MAX_SEEDS
from solver.analysis.study.significance import too_few_seeds
from solver.model import TIME_MEASURES
from ui.compare.presets import PLAY, article_buttons, article_card, open_day_card
from ui.compare.state import PROBLEMS, Form, comparing, form_field, start_from_form, update
from ui.shared.fields import bound
from ui.shared.text import TIME_TITLES, plain
from ui.shared.workspace import Workspace


def first_steps(workspace: Workspace) -> None:
    """The page before any study: what starts in one click, and the form."""
    left, right = st.columns(2)
    with left:
        open_day_card(workspace)
    with right:
        article_card(workspace)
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


def _form(workspace: Workspace, with_presets: bool = False) -> None:
    state = comparing(workspace)
    form, tied = state.form, partial(form_field, workspace, "form")
    with st.container(horizontal=True, gap="medium"):
        st.selectbox("Problem", PROBLEMS, format_func=PROBLEMS.__getitem__, width=260, **tied("problem"))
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
        about = "Also runs EGNSGA-II and Hybrid with each of their parts switched, to show what it adds."
        st.container(height=55, border=False, vertical_alignment="bottom").checkbox(
            "With the ablation", help=about, **tied("ablation")
        )
    with st.container():  # what comes and goes has a place of its own, so that the settings below stay open
        if form.ablation:
            _variants_field(workspace)
        if caveat := too_few_seeds(form.seeds, form.most_comparisons):
            st.caption(caveat)
    with st.expander("More settings", type="compact"):
        rate_fields(workspace, "form")
    if state.refusal:
        st.error(plain(state.refusal), icon=":material/error:")
    with st.container(horizontal=True):
        st.button(
            "Compare",
            icon=PLAY,
            type="primary" if with_presets else "secondary",
            on_click=start_from_form,
            args=(workspace,),
        )
        if with_presets:
            article_buttons(workspace)


def _variants_field(workspace: Workspace) -> None:
    form = comparing(workspace).form

    def write(chosen: list[str]) -> None:
        spared = tuple(name for name in form.offered_variants if name not in chosen)
        update(workspace, form=replace(comparing(workspace).form, spared=spared))

    def label(name: str) -> str:
        words = CONTENDERS[name].label
        return words if is_hybrid(name) else f"EGNSGA-II {words[0].lower()}{words[1:]}"

    tied = bound("form-variants", list(form.variants), write)
    st.pills("Variants", form.offered_variants, selection_mode="multi", format_func=label, **tied)
