import streamlit as st

from solver.analysis.study.article_case import CITATION
from ui.app.frame import open_page
from ui.compare.choices import first_steps, next_study
from ui.compare.live import live_study
from ui.compare.presets import open_day_button
from ui.compare.results import results
from ui.compare.state import comparing
from ui.compare.subject import other_day_notice
from ui.shared.navigation import heading

workspace = open_page()
corner = heading("Compare algorithms", "Which finds the cheapest and quickest plans for the same day, on one budget?")
st.caption(
    f"EGNSGA-II is from the article by {CITATION}. "
    "Its rivals there are NSGA-II, NSGA-III and MOPSO. Hybrid is the default engine of the Solve page."
)

job = comparing(workspace).job
if job is None:
    first_steps(workspace)
elif job.ended:
    with corner:
        open_day_button(workspace)
    next_study(workspace)
    results(workspace, job)
else:
    other_day_notice(workspace, job)
    live_study(job)
