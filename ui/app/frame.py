"""The menu, and what happens before and after every page."""

from contextvars import ContextVar

import streamlit as st

from ui.app.page_switch import is_leaving, leave_once_the_browser_answers
from ui.app.reruns import draw_from_the_top, ignore_timers_widget_values
from ui.app.units_menu import units_menu
from ui.saving import autosave
from ui.shared import engine
from ui.shared.browsers import current_workspace, mark_browser, remember
from ui.shared.navigation import PAGES, ROOT, PageEnded, go_to, heading, page_link, page_named
from ui.shared.workspace import Workspace
from ui.today import PLAYBACK

STATIC = ROOT / "ui" / "static"
_inside_app = ContextVar("inside_app", default=False)


def run_app() -> None:
    ignore_timers_widget_values()
    draw_from_the_top()
    st.set_page_config(page_icon=str(STATIC / "icon.svg"), layout="wide")
    page = _navigation()
    st.set_page_config(page_title=f"{page.title} · Fleetfront")
    st.session_state.page = page.url_path or "orders"
    st.logo(str(STATIC / "logo.svg"), icon_image=str(STATIC / "icon.svg"), size="large")
    st.html(STATIC / "style.css")
    if is_leaving():
        leave_once_the_browser_answers()
        return

    if st.session_state.page != "today":
        st.session_state.pop(PLAYBACK, None)  # whoever comes back to Today expects the real day
    engine.warm_up()
    workspace = current_workspace()
    if workspace.collect_run() and st.session_state.page == "solve":
        go_to("plan")
    with st.sidebar.container(key="unseen"):
        mark_browser()
    autosave.restore(workspace)
    remember(workspace)
    units_menu()
    # The Solve page says all this itself while it shows a search.
    shown_on_page = workspace.run and st.session_state.page == "solve"
    if not shown_on_page and (workspace.run or not engine.is_ready()):
        with st.sidebar:
            _background_work(workspace)
    entered = _inside_app.set(True)
    try:
        page.run()
    except PageEnded:
        pass
    finally:
        _inside_app.reset(entered)
    autosave.save(workspace)


def open_page(title: str = "", lead: str = "") -> Workspace:
    """The first call of every page. It draws the heading, if given one."""
    if not _inside_app.get():
        # On a fresh server, a link straight to a page runs it without app.py.
        run_app()
        st.stop()
    if title:
        heading(title, lead)
    return current_workspace()


@st.fragment(run_every=1)
def _background_work(workspace: Workspace) -> None:
    if not engine.is_ready():
        st.caption(f":material/hourglass_top: {engine.NOTICE}")
    page = st.session_state.page
    if workspace.run is None:
        return
    if workspace.running:
        st.progress(workspace.run.searched, "Searching…")
    elif page in ("plan", "adjust"):
        st.rerun()
    else:
        # Redrawing the whole page now would close a dialog under the user's hands.
        found = workspace.run.solved is not None
        page_link("plan" if found else "solve", "Plans are ready" if found else "The search ended")


def _navigation() -> st.Page:
    sections: dict[str, list[st.Page]] = {}
    for name, (section, _, _) in PAGES.items():
        sections.setdefault(section, []).append(page_named(name))
    return st.navigation(sections, expanded=True)
