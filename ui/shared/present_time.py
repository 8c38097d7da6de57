"""The field for the present time, and the clock that it can follow: the browser's, or that of a published day."""

from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from urllib.parse import quote

import streamlit as st

from solver.inputs.tables import parse_clock
from solver.model.clock import MINUTES_A_DAY, clock_text
from solver.planner.recording import clock_time, set_present_time
from ui.shared.browsers import DAY_PARAMETER
from ui.shared.fields import bound
from ui.shared.followed import real_time
from ui.shared.steps import refuse, step, was_refused
from ui.shared.workspace import Workspace

_COOKIE = "fleetfront_clock"  # the day that follows the clock
_COOKIE_LASTS_S = 8 * 3600  # not until the next morning
PHONES_AHEAD_MIN = 10  # a tap's time moves the present time on
_ABOUT = (
    "What is done or under way by then stays, and nothing new starts before it. A vehicle that has reported nothing"
    " is taken to be on plan. Leave it blank for a day that has not begun."
)
_ABOUT_REPORTS = "This day is published and has reports, so its time follows the real clock."


@dataclass(frozen=True)
class _Clock:
    follows: bool = False


def present_time_field(workspace: Workspace, label: str = "The time is now") -> None:
    """It counts as soon as the field is left."""

    def write(text: str) -> None:
        if (minute := typed_time(workspace, text) if text.strip() else 0.0) is not None:
            workspace.notes.put(_Clock(follows=False))
            step(workspace, set_present_time, minute)

    now_min = workspace.terms.now_min
    shown = clock_text(now_min) if now_min else ""
    fixed = _keeps_real_time(workspace)
    about = _ABOUT_REPORTS if fixed else _ABOUT
    field = bound("present-time", shown, write)
    st.text_input(label, shown, placeholder="Not begun", help=about, disabled=fixed, **field)
    _remember_clock(workspace)


def typed_time(workspace: Workspace, text: str) -> float | None:
    """None, with a refusal, if it is no time of day."""
    try:
        return clock_time(workspace.work, parse_clock(text.strip()))
    except ValueError as error:
        refuse(str(error))
        return None


def clock_switch(workspace: Workspace) -> None:
    def write(follows: bool) -> None:
        if follows:
            step(workspace, set_present_time, real_time(workspace) or _clock_min(workspace))
        workspace.notes.put(_Clock(follows and not was_refused()))

    about = "The time then moves on to this computer's whenever you choose a vehicle, record, change or search."
    follows, fixed = _follows(workspace), False
    if _keeps_real_time(workspace):
        # It can still be switched on where a later time was typed before the first report.
        follows = fixed = workspace.terms.now_min <= real_time(workspace) + PHONES_AHEAD_MIN
        about = _ABOUT_REPORTS
    st.toggle("Follow the clock", follows, help=about, disabled=fixed, **bound("follow-clock", follows, write))


def _remember_clock(workspace: Workspace) -> None:
    """After a restart, events would otherwise get the last time that was saved."""
    day = quote(st.query_params.get(DAY_PARAMETER, ""), safe="") if _follows(workspace) else ""
    cookie = f"{_COOKIE}={day}; path=/; max-age={_COOKIE_LASTS_S}; samesite=lax"
    with st.container(key="unseen-clock"):
        st.html(f'<script>document.cookie = "{cookie}"</script>', unsafe_allow_javascript=True)


def now_on(workspace: Workspace) -> float:
    """The present time, or the clock's if that is followed and later."""
    now_min = workspace.terms.now_min
    if _keeps_real_time(workspace):
        return max(now_min, real_time(workspace))
    return max(now_min, _clock_min(workspace)) if _follows(workspace) else now_min


def tick(workspace: Workspace) -> None:
    """A day that keeps real time is moved on before each page, along the routes that the drivers have."""
    if not _keeps_real_time(workspace) and (minute := now_on(workspace)) > workspace.terms.now_min:
        step(workspace, set_present_time, minute)


def _keeps_real_time(workspace: Workspace) -> bool:
    return bool(workspace.terms.events and real_time(workspace))


def _follows(workspace: Workspace) -> bool:
    if clock := workspace.notes.get(_Clock):
        return clock.follows
    day = st.query_params.get(DAY_PARAMETER, "")
    return bool(day) and workspace.work.has_begun and st.context.cookies.get(_COOKIE) == day


def _clock_min(workspace: Workspace) -> float:
    offset = st.context.timezone_offset
    now = datetime.now(None if offset is None else timezone(-timedelta(minutes=offset)))
    return clock_time(workspace.work, now.hour * 60 + now.minute) or MINUTES_A_DAY
