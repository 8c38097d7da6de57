from ui.app.frame import open_page
from ui.compare.choices import first_steps, next_study
from ui.compare.live import live_study
from ui.compare.results import results
from ui.compare.state import comparing

workspace = open_page("Compare algorithms", "The article's EGNSGA-II and its rivals, on one problem and one budget.")

job = comparing(workspace).job
if job is None:
    first_steps(workspace)
elif job.ended:
    next_study(workspace)
    results(workspace, job)
else:
    live_study(job)
