"""Mending what Streamlit gets wrong when a click crosses a timed fragment's run. It has no setting for either.

These parts are private. With a Streamlit that lacks them the dashboard still runs, and a test fails.
"""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any


@cache
def ignore_timers_widget_values() -> None:
    """The browser sends the values of all its widgets with a timer's request. They may be from before a click.

    Streamlit takes them for new entries: it chooses the earlier plan again, or types again what was just undone.
    """
    with suppress(ImportError, AttributeError):
        from streamlit.runtime.scriptrunner_utils.script_requests import ScriptRequests

        request_rerun = ScriptRequests.request_rerun

        def without_values(requests: ScriptRequests, new_data: Any) -> bool:
            if getattr(new_data, "is_auto_rerun", False):
                new_data = replace(new_data, widget_states=None)  # as for `st.rerun`
            return request_rerun(requests, new_data)

        ScriptRequests.request_rerun = without_values  # type: ignore[assignment, method-assign]


def draw_from_the_top() -> None:
    """A run that follows a fragment's on the same thread would draw the whole page in that fragment's container."""
    with suppress(ImportError):
        from streamlit.delta_generator_singletons import context_dg_stack, get_default_dg_stack_value

        context_dg_stack.set(get_default_dg_stack_value())
