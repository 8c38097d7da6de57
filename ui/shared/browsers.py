"""Finds a browser's workspace again after a reload, which Streamlit takes for a new visitor."""

import gc
import re
import secrets
import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass
from threading import Lock

import streamlit as st

from ui.shared.workspace import Workspace

COOKIE = "fleetfront_browser"
DAY_PARAMETER = "day"
# Past either of these, a workspace is let go, and comes back from its saved day instead.
IDLE_S = 30 * 60
MOST_KEPT = 50


@dataclass(eq=False)
class _Kept:
    workspace: Workspace
    seen_at: float


# By browser and saved day, the least recently used first.
_kept: OrderedDict[tuple[str, str], _Kept] = OrderedDict()
_guard = Lock()


def current_workspace() -> Workspace:
    """This tab's workspace. A new tab starts from a copy of what its browser last had, or else on a sample day."""
    if "workspace" not in st.session_state:
        earlier = _recall(_browser(), st.query_params.get(DAY_PARAMETER, ""))
        st.session_state.workspace = earlier.copy() if earlier else Workspace.on_sample()
    return st.session_state.workspace


def mark_browser() -> None:
    """Streamlit reads cookies but cannot set them."""
    cookie = f"{COOKIE}={_browser()}; path=/; max-age=31536000; samesite=lax"
    st.html(f'<script>document.cookie = "{cookie}"</script>', unsafe_allow_javascript=True)


def remember(workspace: Workspace) -> None:
    key = (_browser(), st.query_params.get(DAY_PARAMETER, ""))
    with _guard:
        for old in [old for old, kept in _kept.items() if kept.workspace is workspace or old == key]:
            del _kept[old]
        _kept[key] = _Kept(workspace, time.monotonic())


def still_open(workspace: Workspace) -> None:
    """Its tab holds it anyway, and a reload should find it."""
    with _guard:
        for kept in _kept.values():
            if kept.workspace is workspace:
                kept.seen_at = time.monotonic()


def free_idle(must_stay: Callable[[Workspace], bool]) -> None:
    """Let go of the workspaces whose tabs have been closed for long, or for longest if there are too many."""
    if _drop_idle(must_stay):
        gc.collect()  # a day's plans refer to each other, and the collector's own time may not come on an idle server


def _drop_idle(must_stay: Callable[[Workspace], bool]) -> bool:
    with _guard:
        oldest_first = sorted(_kept.items(), key=lambda item: item[1].seen_at)
    dropped = False
    for key, kept in oldest_first:
        if len(_kept) <= MOST_KEPT and time.monotonic() - kept.seen_at < IDLE_S:
            break
        if must_stay(kept.workspace):  # it may ask the store, so no lock is held
            continue
        with _guard:
            if _kept.get(key) is kept:
                del _kept[key]
                dropped = True
    return dropped


def _recall(browser: str, day: str) -> Workspace | None:
    with _guard:
        for (owner, its_day), kept in reversed(_kept.items()):
            if owner == browser and day in ("", its_day):
                return kept.workspace
    return None


def _browser() -> str:
    if "browser" not in st.session_state:
        sent = str(st.context.cookies.get(COOKIE, ""))
        st.session_state.browser = sent if re.fullmatch("[0-9a-f]{32}", sent) else secrets.token_hex(16)
    return st.session_state.browser
