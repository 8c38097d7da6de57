"""The pages, and what happens around each of them."""

from contextvars import ContextVar
from pathlib import Path
from typing import NoReturn

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from solver.model import Plan, Problem
from ui.days import autosave
from ui.shared import engine
from ui.shared.browsers import current_workspace, mark_browser, remember
from ui.shared.text import plain
from ui.shared.workspace import Workspace

ROOT = Path(__file__).resolve().parents[2]
STATIC = ROOT / "ui" / "static"

# Each page's section, title and icon.
PAGES = {
    "orders": ("Plan the day", "Orders and fleet", "inventory_2"),
    "solve": ("Plan the day", "Solve", "play_circle"),
    "plan": ("Plan the day", "Choose a plan", "route"),
    "adjust": ("Plan the day", "Adjust", "edit_road"),
    "roads": ("More", "Roads and addresses", "map"),
    "days": ("More", "Saved days", "folder_open"),
    "compare": ("More", "Compare algorithms", "monitoring"),
}
_inside_app = ContextVar("inside_app", default=False)


class _PageEnded(Exception):
    pass


def run_app() -> None:
    st.set_page_config(page_icon=str(STATIC / "icon.svg"), layout="wide")
    page = _navigation()
    st.set_page_config(page_title=f"{page.title} · Fleetfront")
    st.session_state.page = page.url_path or "orders"
    st.logo(str(STATIC / "logo.svg"), icon_image=str(STATIC / "icon.svg"), size="large")
    st.html(STATIC / "style.css")
    if "leaving_for" in st.session_state:
        _leave_once_the_browser_answers()
        return

    engine.warm_up()
    workspace = current_workspace()
    if workspace.collect_run() and st.session_state.page == "solve":
        go_to("plan")
    with st.sidebar.container(key="unseen"):
        mark_browser()
    autosave.restore(workspace)
    remember(workspace)
    # The Solve page says all this itself while it shows a search.
    told = workspace.run and st.session_state.page == "solve"
    if not told and (workspace.run or not engine.is_ready()):
        with st.sidebar:
            _background_work(workspace)
    entered = _inside_app.set(True)
    try:
        page.run()
    except _PageEnded:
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


def heading(title: str, lead: str = "") -> DeltaGenerator:
    """Gives the row, in which buttons stand to the right of the title."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with row.container(gap=None, key="heading"):
        st.title(title, anchor=False)
        if lead:
            st.caption(lead)
    return row


def end_page() -> NoReturn:
    """Instead of `st.stop`, which would also cut short the saving that follows a page. Not for fragments."""
    raise _PageEnded


def go_to(name: str) -> NoReturn:
    if st.context.url is None:  # no browser, as under AppTest
        _switch(name)
    st.session_state.leaving_for = name
    st.rerun()


def page_button(name: str, label: str, *, primary: bool = False, key: str | None = None) -> None:
    """A button that leads to a page."""
    icon = f":material/{PAGES[name][2]}:"
    if st.button(label, icon=icon, type="primary" if primary else "secondary", key=key):
        go_to(name)


def page_link(name: str, label: str) -> None:
    """A quiet link to a page."""
    st.page_link(_page(name), label=label, query_params=st.query_params.to_dict())


def require_plan(workspace: Workspace) -> tuple[Problem, Plan]:
    """The plan in hand and its problem. Without one, the page ends here and offers the next step."""
    problem, plan = workspace.problem, workspace.plan
    if problem is None or plan is None:
        if workspace.running:
            st.info("The search is under way. Its plans will appear here.", icon=":material/hourglass_top:")
            page_button("solve", "Watch the search")
        else:
            st.info("There is no plan yet. Solve the day to get some.", icon=":material/route:")
            solve_button(workspace)
        end_page()
    return problem, plan


def solve_button(workspace: Workspace, label: str = "Solve this day", *, primary: bool = True) -> None:
    """Starts a search and leads to it."""
    blocked = bool(workspace.report.faults)
    why = "A new search replaces your edited plan." if workspace.edited else None
    if blocked:
        why = f"Mend the tables first. {plain(workspace.report.faults[0])}"
    icon = ":material/play_arrow:"
    if st.button(label, icon=icon, type="primary" if primary else "secondary", disabled=blocked, help=why):
        workspace.start_run()
        go_to("solve")


def _leave_once_the_browser_answers() -> None:
    """A timed fragment's request that arrives after `st.switch_page` names the old page, and blanks the new one.

    The browser answers only when it has stopped its timers, so no such request can still be on its way.
    """
    answer = st.components.v2.component("answer", js="export default (it) => it.setTriggerValue('ready', true)")
    if answer(key="answer", on_ready_change=lambda: None).get("ready"):
        _switch(st.session_state.pop("leaving_for"))


def _switch(name: str) -> NoReturn:
    st.switch_page(_page(name), query_params=st.query_params.to_dict())


@st.fragment(run_every=1)
def _background_work(workspace: Workspace) -> None:
    if not engine.is_ready():
        st.caption(f":material/hourglass_top: {engine.NOTICE}")
    page = st.session_state.page
    if workspace.run is None:
        return
    if workspace.running:
        st.progress(workspace.run.done, "Searching…")
    elif page in ("plan", "adjust"):
        st.rerun()
    else:
        # Redrawing the whole page now would close a dialog under the user's hands.
        found = workspace.run.solved is not None
        page_link("plan" if found else "solve", "Plans are ready" if found else "The search ended")


def _navigation() -> st.Page:
    sections: dict[str, list[st.Page]] = {}
    for name, (section, _, _) in PAGES.items():
        sections.setdefault(section, []).append(_page(name))
    return st.navigation(sections, expanded=True)


def _page(name: str) -> st.Page:
    _, title, icon = PAGES[name]
    return st.Page(ROOT / "pages" / f"{name}.py", title=title, icon=f":material/{icon}:", default=name == "orders")
