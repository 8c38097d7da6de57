"""The time budget, and the settings that fold away."""

from dataclasses import replace
from typing import Any

import streamlit as st

from solver.algorithms.evolution.parts import defaults
from solver.algorithms.settings import ALGORITHMS, DEFAULT_SECONDS, OBJECTIVES
from solver.cores import usable_cores
from solver.model import TIME_MEASURES
from ui.shared.fields import bound
from ui.shared.present_time import present_time_field
from ui.shared.text import TIME_TITLES
from ui.shared.workspace import Workspace
from ui.solve.day_clock import margin_field

ALGORITHM_TITLES = {
    "hybrid": "Hybrid (best plans)",
    "egnsga2": "EGNSGA-II (the article's)",
    "nsga2": "NSGA-II",
    "nsga3": "NSGA-III",
    "mopso": "MOPSO",
}
_MEASURES = (
    "**Working hours** add up driving, waiting and service over all vehicles. **Driving hours** count driving alone."
    " **Last finish** is when the last vehicle ends. **Longest day** is the hours of the driver who works most,"
    " which evens out the work."
)
_OBJECTIVES = {"both": "Cost and time", "cost": "Cost alone"}
# Each setting's label, least and greatest value, and help.
_Fields = dict[str, tuple[str, float, float, str]]
_EVOLUTION_FIELDS: _Fields = {
    "group_size": ("Group size", 0, 5_000, "The elimination group: an archive of the best plans met."),
    "crossover_rate": ("Crossover rate", 0.0, 1.0, "The chance that two parents are crossed."),
    "mutation_rate": ("Mutation rate", 0.0, 1.0, "The chance that each variable mutates."),
}


def budget_field(workspace: Workspace) -> None:
    st.number_input(
        "Seconds to search",
        min_value=0.1,
        max_value=86_400.0,
        value=None,
        step=5.0,
        format="%g",
        width=170,
        placeholder="No limit" if workspace.settings.iterations else f"{DEFAULT_SECONDS:g}",
        help="More time finds better plans: try 10 s for 100 orders and a minute for 1,000. You can stop at any time.",
        **_setting(workspace, "seconds"),
    )


def more_settings(workspace: Workspace) -> None:
    settings = workspace.settings
    hybrid = settings.algorithm == "hybrid"
    now, margin, measure, objective, algorithm = st.columns([4, 5, 5, 5, 6])
    with now:
        present_time_field(workspace, "Present time")
    with margin:
        margin_field(workspace)
    measure.selectbox(
        "Time is measured as",
        TIME_MEASURES,
        TIME_MEASURES.index(workspace.terms.time_measure),
        format_func=TIME_TITLES.__getitem__,
        help=_MEASURES,
        **bound("time-measure", workspace.terms.time_measure, lambda value: workspace.prefer(time_measure=value)),
    )
    objective.selectbox(
        "Aim for",
        OBJECTIVES,
        OBJECTIVES.index(settings.objective),
        format_func=_OBJECTIVES.__getitem__,
        **_setting(workspace, "objective"),
    )
    algorithm.selectbox(
        "Algorithm",
        ALGORITHMS,
        ALGORITHMS.index(settings.algorithm),
        format_func=ALGORITHM_TITLES.__getitem__,
        help="The hybrid is for real work. The other four are the article's algorithm and its rivals, for study.",
        **_setting(workspace, "algorithm"),
    )

    fields: _Fields = {
        "iterations": ("Generations", 1, 10**9, "The search ends at these or at its seconds, whichever comes first."),
        "population": ("Population", 2, 5_000, "How many plans are improved side by side."),
        "seed": ("Seed", 0, 2**32 - 1, "With generations and no seconds, the same seed gives the same plans."),
    }
    if hybrid:
        fields["threads"] = ("Threads", 1, max(usable_cores(), settings.threads or 1), "By default, every free core.")
    usual = {} if hybrid else defaults(settings)
    fields |= {name: field for name, field in _EVOLUTION_FIELDS.items() if name in usual}
    for cell, (name, (label, least, most, about)) in zip(st.columns(len(fields)), fields.items(), strict=True):
        blank = "No limit" if name == "iterations" else usual.get(name, "Automatic")
        cell.number_input(label, least, most, None, placeholder=blank, help=about, **_setting(workspace, name))


def _setting(workspace: Workspace, name: str) -> dict[str, Any]:
    def write(value: Any) -> None:
        changes: dict[str, Any] = {name: 0 if name == "seed" and value is None else value}
        workspace.prefer(settings=replace(workspace.settings, **changes))

    return bound(f"setting-{name}", getattr(workspace.settings, name), write)
