"""The plan page's downloads. A file is built only when its button is pressed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from solver.dispatch.locks import broken_locks
from solver.exports import EXPORTS, Export, Handout
from solver.exports.handout import extra_columns, load_unit
from solver.files.names import file_stem
from solver.files.plans_file import plans_text
from solver.model import InputError, Plan, Problem
from solver.planner.live.links import link_url
from solver.server.running import server_state
from solver.store.published import PublishedStore
from solver.store.units import saved_units
from ui.saving.save_and_open import save_if_changed
from ui.shared.fields import bound
from ui.shared.followed import followed_day, is_draft
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace

_MOST_IN_VIEW = 20  # of the firm's own columns
_GROUPS = {
    "For the drivers": {"sheets": "print", "drivers": "smartphone", "gpx": "navigation"},
    "For the office": {"xlsx": "table_view", "csv": "csv", "map": "map"},
    "For other programs": {"geojson": "public", "json": "data_object"},
}


def downloads_panel(workspace: Workspace, problem: Problem, plan: Plan, day_name: str) -> None:
    """Every export of `plan`, and the front as a plans file."""
    source, front = workspace.source, workspace.front
    title = day_name or Handout.title
    unit = load_unit(source.tables if source else workspace.tables)
    travel = source.travel if source else None
    handout = Handout(_under_locks(workspace, problem, [plan]), plan, title, unit, travel, saved_units())
    handout = replace(handout, sheet_columns=_sheet_columns(workspace, problem))
    handout = _as_published(workspace, handout)
    stem = file_stem(handout.title, "day")

    with st.container(key="downloads"):
        columns = st.columns(len(_GROUPS), border=True)
    for column, (heading, icons) in zip(columns, _GROUPS.items(), strict=True):
        with column:
            st.markdown(f"**{heading}**")
            for name, icon in icons.items():
                _export_button(EXPORTS[name], handout, f"{stem}-{EXPORTS[name].file_name}", icon)
    if workspace.work.front_is_open:
        # An edited plan may be priced on newer tables than the front.
        searched = workspace.work.solved.problem if workspace.work.solved else problem
        build = partial(plans_text, _under_locks(workspace, searched, front), front)
        about = f"The {counted(len(front), 'plan')} found, as a plans file."
        with columns[-1]:
            _button("All plans", about, "stacks", build, f"{stem}-plans.json", "application/json")


def _as_published(workspace: Workspace, handout: Handout) -> Handout:
    """The published plan's sheets carry the drivers' links. A draft's must not, as the phones show another plan."""
    if (live := followed_day(workspace)) is None:
        return handout
    if is_draft(workspace):
        st.warning("This plan is a draft. Its files say so, and the sheets have no links. Publish it first.")
        return replace(handout, title=f"{handout.title} · Draft")
    store = PublishedStore()
    try:
        state, links, country = server_state(store), store.links(live.day.id), store.settings().country
    except InputError as error:
        st.warning(f"The sheets have no links. {plain(error)}")
        return handout
    st.caption(f"Each sheet carries its driver's link and QR code. {plain(state.why_unreachable)}")
    urls = {link.subject: link_url(link, state.base) for link in links if link.kind == "vehicle"}
    return replace(handout, links=urls, country=country)


def _sheet_columns(workspace: Workspace, problem: Problem) -> tuple[str, ...]:
    """A column stays chosen through days on which no order has it."""
    chosen = workspace.work.sheet_columns

    def choose(names: list[str]) -> None:
        workspace.prefer(sheet_columns=tuple(names))
        save_if_changed(workspace)  # a dialog runs without the page, which would save

    if offered := sorted({*extra_columns(problem.day), *chosen}, key=str.casefold):
        st.container(height=150 if len(offered) > _MOST_IN_VIEW else "content", border=False).pills(
            "Your own columns to show the drivers",
            offered,
            selection_mode="multi",
            format_func=plain,
            help="They stand under each stop on the sheets. The next day starts with the same choice.",
            **bound("sheet-columns", list(chosen), choose),
        )
    return chosen


def _under_locks(workspace: Workspace, problem: Problem, plans: Sequence[Plan]) -> Problem:
    """With the locks that stand now and that these plans keep, for a plans file to carry to `--start-from`."""
    locks = workspace.work.under_locks(problem).locks
    broken = {lock for plan in plans for lock in broken_locks(plan, locks)} if locks else set()
    return replace(problem, locks=tuple(lock for lock in locks if lock not in broken))


def _export_button(export: Export, handout: Handout, file_name: str, icon: str) -> None:
    suits = export.suits(handout)
    about = export.about if suits else "Only for days in latitude and longitude."
    build = partial(export.build, handout)
    _button(export.label, about, icon, build if suits else None, file_name, export.mime)


def _button(
    label: str, about: str, icon: str, build: Callable[[], bytes | str] | None, file_name: str, mime: str
) -> None:
    with st.container(gap="xxsmall"):
        st.download_button(
            label,
            build or b"",
            file_name,
            mime,
            key=f"download-{label}",
            on_click="ignore",
            type="primary" if label == EXPORTS["sheets"].label else "secondary",
            icon=f":material/{icon}:",
            disabled=build is None,
            width="stretch",
        )
        st.caption(about)
