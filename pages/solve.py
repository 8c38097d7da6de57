import streamlit as st

from ui.app.frame import open_page
from ui.compare.state import comparing
from ui.shared.navigation import end_page, heading
from ui.shared.steps import catch_up
from ui.solve.convergence import convergence_charts
from ui.solve.live_run import live_run
from ui.solve.search_form import search_form, why_not_solved

workspace = open_page()
catch_up(workspace)
corner = heading("Solve", "The search finds cheap plans, quick plans and those between. You choose one next.")
if workspace.run:
    live_run(workspace, workspace.run)
    end_page()

# A test problem's search goes on in the background, and is found again after a reload.
zdt_job = comparing(workspace).zdt_job
testing = zdt_job is not None and not zdt_job.ended
st.session_state.setdefault("subject", "Test problem" if testing else "This day")
subject = corner.segmented_control(
    "What to solve", ["This day", "Test problem"], required=True, label_visibility="collapsed", key="subject"
)
if subject == "Test problem":
    # Imported late: the article's algorithms take a noticeable time to load.
    from ui.compare.zdt_panel import zdt_panel

    zdt_panel(workspace)
    end_page()

with st.container():
    why_not_solved(workspace)
search_form(workspace)
if solved := workspace.work.solved:
    st.subheader("The last search" + (", stopped early" if solved.result.stopped else ""), anchor=False)
    convergence_charts(solved.result.history, solved.problem.time_measure)
