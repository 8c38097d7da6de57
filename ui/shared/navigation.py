"""The pages' names and headings, and the links between them."""

from pathlib import Path
from typing import NoReturn

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from solver.model import Plan, Problem
from ui.shared.text import plain
from ui.shared.workspace import Workspace

ROOT = Path(__file__).resolve().parents[2]

# Each page's section, title and icon.
PAGES = {
    "orders": ("Plan the day", "Orders and fleet", "inventory_2"),
    "solve": ("Plan the day", "Solve", "play_circle"),
    "plan": ("Plan the day", "Choose a plan", "route"),
    "adjust": ("Plan the day", "Adjust", "edit_road"),
    "today": ("Run the day", "Today", "local_shipping"),
    "customers": ("More", "Customers", "contacts"),
    "roads": ("More", "Roads and addresses", "map"),
    "days": ("More", "Saved days", "folder_open"),
    "compare": ("More", "Compare algorithms", "monitoring"),
}


class PageEnded(Exception):
    pass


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
    raise PageEnded


def go_to(name: str) -> NoReturn:
    if st.context.url is None:  # no browser, as under AppTest
        switch_to(name)
    st.session_state.leaving_for = name
    st.rerun()


def page_button(name: str, label: str, *, primary: bool = False, key: str | None = None) -> None:
    """A button that leads to a page."""
    icon = f":material/{PAGES[name][2]}:"
    if st.button(label, icon=icon, type="primary" if primary else "secondary", key=key):
        go_to(name)


def page_link(name: str, label: str) -> None:
    """A quiet link to a page."""
    st.page_link(page_named(name), label=label, query_params=st.query_params.to_dict())


def require_plan(workspace: Workspace) -> tuple[Problem, Plan]:
    """The chosen plan and its problem. Without one, the page ends here and offers the next step."""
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
    why = "A new search replaces your edited plan." if workspace.work.edited and not workspace.work.has_begun else None
    if blocked:
        why = f"Fix the tables first. {plain(workspace.report.faults[0])}"
    icon = ":material/play_arrow:"
    if st.button(label, icon=icon, type="primary" if primary else "secondary", disabled=blocked, help=why):
        workspace.start_run()
        go_to("solve")


def switch_to(name: str) -> NoReturn:
    """At once. Pages use `go_to`."""
    st.switch_page(page_named(name), query_params=st.query_params.to_dict())


def page_named(name: str) -> st.Page:
    _, title, icon = PAGES[name]
    return st.Page(ROOT / "pages" / f"{name}.py", title=title, icon=f":material/{icon}:", default=name == "orders")
