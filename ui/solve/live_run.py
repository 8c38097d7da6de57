"""A search as it runs."""

import streamlit as st

from ui.shared import engine
from ui.shared.runs import Run
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace
from ui.solve.convergence import convergence_charts
from ui.solve.live_map import live_map

_REFRESH_S = 0.5


def live_run(workspace: Workspace, run: Run) -> None:
    """The map refreshes by itself and less often, so that the charts never wait for it."""
    charts, routes = st.columns([3, 2])
    with charts:
        _charts(workspace)
    with routes:
        live_map(run)


@st.fragment(run_every=_REFRESH_S)
def _charts(workspace: Workspace) -> None:
    run = workspace.run
    if run is None or run.ended:
        st.rerun()  # the app collects the run, and leads on to the plans
    with st.container(horizontal=True, vertical_alignment="center", border=True, key="run-status", gap="medium"):
        words, done = status_of(run)
        st.progress(min(1.0, max(0.0, done)), words)
        about = "Ends the search and keeps the plans found so far."
        st.button("Stop", icon=":material/stop:", on_click=run.stop.set, disabled=run.stop.is_set(), help=about)
    convergence_charts(tuple(run.history), run.search.work.terms.time_measure, live=True)
    if run.stop.is_set() and run.wait(_REFRESH_S):  # the plans should not wait for the next refresh
        st.rerun()


def status_of(run: Run) -> tuple[str, float]:
    """What the run is doing, as Markdown, and the share of that which is done."""
    if run.stop.is_set():
        return "**Stopping**", run.searched
    if run.phase == "travel":
        return f"**{plain(run.step)}**", run.done
    if run.phase == "compiling":
        return f"{engine.NOTICE} Your search then starts by itself.", 0.0
    if run.phase == "waiting":
        return f"**Waiting for a free core.** This search is number {max(1, run.place_in_queue)} in line.", 0.0
    if run.phase != "searching":
        return "**Drawing the routes**", 1.0
    if not run.history:
        return "**Building the first plan**", 0.0
    latest = run.history[-1]
    limit = "" if run.settings.time_limit_s == float("inf") else f" of {run.settings.time_limit_s:g}"
    parts = ["**Searching**", f"{latest.elapsed_s:.0f}{limit} s", f"generation {latest.generation:,}"]
    if latest.unserved:
        parts.append(f":red[{counted(latest.unserved, 'order')} not placed yet]")
    return " · ".join(parts), run.searched
