"""Finds a browser's workspace again after a reload, which Streamlit takes for a new visitor."""

import re
import secrets
from collections import OrderedDict
from threading import Lock

import streamlit as st

from ui.shared.workspace import Workspace

COOKIE = "fleetfront_browser"
DAY_PARAMETER = "day"
_MOST_KEPT = 50  # past this, the workspace unused for longest comes back from its saved day instead

# By browser and saved day, the least recently used first.
_kept: OrderedDict[tuple[str, str], Workspace] = OrderedDict()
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
        for old in [old for old, kept in _kept.items() if kept is workspace or old == key]:
            del _kept[old]
        _kept[key] = workspace
        while len(_kept) > _MOST_KEPT:
            _kept.popitem(last=False)


def _recall(browser: str, day: str) -> Workspace | None:
    with _guard:
        if day:
            return _kept.get((browser, day))
        return next((kept for (owner, _), kept in reversed(_kept.items()) if owner == browser), None)


def _browser() -> str:
    if "browser" not in st.session_state:
        sent = str(st.context.cookies.get(COOKIE, ""))
        st.session_state.browser = sent if re.fullmatch("[0-9a-f]{32}", sent) else secrets.token_hex(16)
    return st.session_state.browser
