"""The choice of a currency sign, and of kilometres or miles."""

from dataclasses import replace
from typing import Any

import streamlit as st

from solver.model import InputError
from solver.store.units import MOST_SIGN_LETTERS, save_units, saved_units
from ui.shared.fields import bound
from ui.shared.text import plain

_REFUSAL = "units-refusal"


def units_menu() -> None:
    units = saved_units()
    with st.sidebar.popover("Currency and miles", icon=":material/tune:", type="tertiary", key="units"):
        st.text_input(
            "Currency",
            units.currency,
            max_chars=MOST_SIGN_LETTERS,
            placeholder="€, £, $, kr",
            **bound("units-currency", units.currency, lambda sign: _change(currency=sign.strip())),
        )
        st.toggle("Show miles", units.miles, **bound("units-miles", units.miles, lambda miles: _change(miles=miles)))
        st.caption("This changes how results are shown, on all days. The tables that you fill in stay in kilometres.")
        if refusal := st.session_state.pop(_REFUSAL, ""):
            st.error(plain(refusal))


def _change(**changes: Any) -> None:
    try:
        save_units(replace(saved_units(), **changes))
    except InputError as error:
        st.session_state[_REFUSAL] = str(error)
