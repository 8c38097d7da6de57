"""Keeping a timed fragment's request from undoing a click.

The browser sends the values of all its widgets with it. If it crosses a click, those are from before the click, and
Streamlit takes them for new entries: it chooses the earlier plan again, or types again what was just undone.
A timer has no entry to bring, so its values are dropped. Streamlit has no setting for that.
"""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any


@cache
def ignore_timers_widget_values() -> None:
    # These parts are private. With a Streamlit that lacks them the dashboard still runs, and a browser test fails.
    with suppress(ImportError, AttributeError):
        from streamlit.runtime.scriptrunner_utils.script_requests import ScriptRequests

        request_rerun = ScriptRequests.request_rerun

        def without_values(requests: ScriptRequests, new_data: Any) -> bool:
            if getattr(new_data, "is_auto_rerun", False):
                new_data = replace(new_data, widget_states=None)  # as for `st.rerun`
            return request_rerun(requests, new_data)

        ScriptRequests.request_rerun = without_values  # type: ignore[assignment, method-assign]
