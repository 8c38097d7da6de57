"""Under the orders: what the customer list can add to this day, and what this day can add to the list."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from solver.inputs.customers.columns import LASTING, NUMBER, heading
from solver.inputs.customers.keeping import Difference, keepable_columns
from solver.inputs.tables.columns import DOUBT_COLUMN
from solver.model import InputError
from solver.planner import customers
from solver.planner.carried_orders import without_carried
from solver.planner.late_changes import edit_tables
from solver.store.customers import CustomerList
from solver.store.errors import StoreError
from ui.saving.old_day import is_old
from ui.shared.customer_changes import changed_list, list_notice
from ui.shared.new_orders import take_new_orders, with_addresses_found
from ui.shared.samples import sample_behind
from ui.shared.steps import refusal_notice, refuse
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace


def customers_line(workspace: Workspace) -> None:
    with st.container(gap="xsmall", key="customers-line"):
        refusal_notice()
        list_notice(workspace.notes)
        if sample_behind(workspace.tables):
            return
        try:
            known = CustomerList().with_numbers(workspace.tables.order_table.column(NUMBER))
            if not is_old(workspace):
                _standing_orders(workspace)
                _known_since(workspace, known)
                _differences(workspace)
        except StoreError:  # the page says so already
            return
        _new_customers(workspace, known)


def _offer(words: str, icon: str) -> DeltaGenerator:
    row = st.container(horizontal=True, vertical_alignment="center", gap="small")
    row.markdown(f":material/{icon}: {words}", width="content")
    return row


def _attempt(action: Callable[..., object], *arguments: object) -> None:
    try:
        action(*arguments)
    except InputError as error:
        refuse(str(error))


def _standing_orders(workspace: Workspace) -> None:
    work = workspace.work
    present = {number.strip() for number in without_carried(work.tables).order_table.column(NUMBER)}
    if lacking := set(CustomerList().numbers(work.date.weekday())) - present:
        have = "has" if len(lacking) == 1 else "have"
        words = f"{counted(len(lacking), 'customer')} with a standing order on {work.date:%A}s {have} no order here."
        kind: Literal["primary", "tertiary"] = "tertiary" if work.tables.order_table.filled_rows() else "primary"
        row = _offer(words, "event_repeat")
        row.button("Add the standing orders", type=kind, on_click=_attempt, args=(_add_standing, workspace))


def _add_standing(workspace: Workspace) -> None:
    take_new_orders(workspace, customers.with_standing_orders(workspace.tables, workspace.work.date), first_day=False)


def _known_since(workspace: Workspace, known: Mapping[str, object]) -> None:
    """The customer was added, or given a place, after its order came in."""
    tables = workspace.tables
    numbers, placed = tables.order_table.column(NUMBER), {*tables.places(), *tables.unlocated()}
    rows = [row for row, number in enumerate(numbers) if number.strip() in known and row not in placed]
    if rows and (filled := customers.filled_again(tables, set(rows), workspace.work.usual_service)) != tables:
        row = _offer(f"The customer list now has more for {counted(len(rows), 'order')} with no place.", "contacts")
        row.button(
            "Fill in from the list", on_click=lambda: workspace.change_tables(with_addresses_found(workspace, filled))
        )


def _differences(workspace: Workspace) -> None:
    found = customers.differences_of(workspace.work)
    if not found:
        return
    words = f"This day differs from the customer list in {counted(len(found), 'detail')}."
    if len(found) == 1:
        (one,) = found
        today, listed = _text(one.in_the_day), _text(one.in_the_list)
        words = f"{one.what} of {one.name or one.number}: {today} today, {listed} in the list."
    with _offer(plain(words), "edit_note"):
        if len(found) == 1:
            st.button("Keep it for the customer", type="tertiary", on_click=_attempt, args=(_keep, workspace, found))
            st.button("Use the list's", type="tertiary", on_click=_take_back, args=(workspace, found))
        elif st.button("Choose what to keep", type="tertiary"):
            _differences_dialog(workspace, found)


def _text(cells: Mapping[str, str]) -> str:
    if "window_end" in cells:
        times = list(cells.values())
        return " or ".join("–".join(span) for span in (times[:2], times[2:]) if any(span)) or "any time"
    texts = ("doubtful" if name == DOUBT_COLUMN else text for name, text in cells.items() if text)
    return ", ".join(texts) or "nothing"


@st.dialog("This day and the customer list", width="large")
def _differences_dialog(workspace: Workspace, found: Sequence[Difference]) -> None:
    st.caption("Tick those that you mean, and leave out what holds only for today. No other day is changed.")
    rows = [
        {
            "Customer": " · ".join(filter(None, [each.number, each.name])),
            "What": each.what,
            "In this day": _text(each.in_the_day),
            "In the list": _text(each.in_the_list),
        }
        for each in found
    ]
    # A blank in the day is most often something that the list has gained since.
    filled = {"selection": {"rows": [row for row, each in enumerate(found) if any(each.in_the_day.values())]}}
    table = st.dataframe(rows, hide_index=True, on_select="rerun", selection_default=filled)  # type: ignore[call-overload]
    ticked = [found[row] for row in table.selection.rows]
    with st.container(horizontal=True):
        if st.button(f"Keep {len(ticked):,} for the customers", type="primary", disabled=not ticked):
            _attempt(_keep, workspace, ticked)
            st.rerun()
        if st.button("Use the list's in this day", disabled=not ticked):
            _take_back(workspace, ticked)
            st.rerun()


def _keep(workspace: Workspace, kept: Sequence[Difference]) -> None:
    changed_list(workspace.notes, customers.keep_corrections(kept))


def _take_back(workspace: Workspace, undone: Sequence[Difference]) -> None:
    workspace.do(edit_tables, customers.as_in_the_list(workspace.tables, undone))


def _new_customers(workspace: Workspace, known: Mapping[str, Mapping[str, str]]) -> None:
    tables = workspace.tables
    numbers = tables.order_table.column(NUMBER)
    new = [row for row in (*tables.places(), *tables.unlocated()) if numbers[row].strip() not in known]
    if not new:
        return
    offered = keepable_columns(tables.order_table)
    # One of the firm's own columns may be an invoice's number, which must not come back tomorrow.
    lasting = {*LASTING, *workspace.work.sheet_columns, *(name for customer in known.values() for name in customer)}
    with _offer(
        f"{counted(len(new), 'order')} {'is' if len(new) == 1 else 'are'} not in the customer list.", "contacts"
    ):
        clicked = st.button(
            "Keep as customers", type="tertiary", help="Then tomorrow's file needs only numbers and loads."
        )
        chosen = [name for name in offered if name in lasting]
        if offered:
            with st.popover(f"With {counted(len(offered), 'column')} to choose from", type="tertiary"):
                chosen = st.multiselect("Besides the name and the place, keep", offered, chosen, heading, width=420)
    if clicked:
        _attempt(_keep_as_customers, workspace, chosen)
        st.rerun()


def _keep_as_customers(workspace: Workspace, columns: Sequence[str]) -> None:
    changed, numbered = customers.keep_as_customers(workspace.tables, columns)
    workspace.do(edit_tables, numbered)
    changed_list(workspace.notes, changed)
