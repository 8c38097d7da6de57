"""Leaving a page only when the browser has stopped that page's timers.

A timed fragment's request that arrives after `st.switch_page` names the old page, and blanks the new one. So we draw
an empty page with a question to the browser. Once the answer is here, no such request can still be on its way.
"""

import streamlit as st

from ui.shared.navigation import switch_to

# Streamlit runs this again only when `data` changes, so each question has a number of its own.
_SCRIPT = "export default (it) => it.setTriggerValue('answer', it.data.question)"
_KEY, _ASKED = "page-switch", "page-switch-question"


def is_leaving() -> bool:
    return "leaving_for" in st.session_state


def leave_once_the_browser_answers() -> None:
    state = st.session_state
    asked, answer = state.get(_ASKED, 0), state.get(_KEY, {}).get("answer")
    if answer == asked:
        state[_ASKED] = asked + 1
        switch_to(state.pop("leaving_for"))
    # After an earlier question's answer, the last one's is still to come. A run with no answer may have lost it.
    if answer is None:
        state[_ASKED] = asked = asked + 1
    ask = st.components.v2.component("page_switch", js=_SCRIPT)
    ask(key=_KEY, data={"question": asked}, on_answer_change=lambda: None)
