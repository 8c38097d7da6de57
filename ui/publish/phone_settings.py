"""The firm's choices for its drivers' and customers' pages, and how phones reach them."""

from functools import cache

import streamlit as st
from msgspec.structs import replace

from solver.model import InputError
from solver.planner.live.links import checked_base
from solver.server.running import ServerState, lan_addresses, let_phones_in
from solver.store.published import PhoneSettings, PublishedStore
from ui.shared.steps import refuse
from ui.shared.text import plain

_PROOFS = {"photo": "Photo", "signature": "Signature", "name": "Name", "note": "Note"}
_FIELDS = ("wifi_address", "driver_url", "proofs", "proof_needed", "firm", "office_phone", "country")
_ABOUT_WIFI = "Anybody on this network who has a link can then open it. The dashboard stays closed to them."
_BY_FLAG = "It was set when Fleetfront was started."


def wifi_button(store: PublishedStore, state: ServerState) -> None:
    """Nothing where it would change nothing."""

    def let_in() -> None:
        try:
            if not addresses:
                raise InputError("This computer is on no office network. Join the Wi-Fi, and try again.")
            let_phones_in(addresses[0], store)
        except InputError as error:
            refuse(str(error))

    addresses = lan_addresses()
    if not state.host_is_chosen and state.wifi_address not in addresses:
        st.button("Let phones on this Wi-Fi in", "let-phones-in", _ABOUT_WIFI, let_in, icon=":material/wifi:")


def phone_settings(store: PublishedStore, state: ServerState) -> None:
    settings = store.settings()
    st.caption("These hold for all days, and count at once.")
    with st.form("phone-settings", border=False):
        reach, proofs, firm = st.columns(3, border=True)
        with reach:
            _reach(settings, state)
        with proofs:
            _proofs(settings)
        with firm:
            _firm(settings)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button("Save", type="primary", on_click=_save, args=(store, state))
            if st.session_state.pop("phones-saved", False):
                st.markdown(f":green[:material/check: Saved.] Links start with {plain(state.base)}")


def _reach(settings: PhoneSettings, state: ServerState) -> None:
    st.markdown("**How phones reach this computer**")
    addresses = list(dict.fromkeys(["", settings.wifi_address, *lan_addresses()]))
    st.selectbox(
        "On the office's Wi-Fi",
        addresses,
        addresses.index(settings.wifi_address),
        lambda address: f"Let phones in at {address}" if address else "Keep phones out",
        key="phones-wifi_address",
        help=_BY_FLAG if state.host_is_chosen else _ABOUT_WIFI,
        disabled=state.host_is_chosen,
    )
    about = "Where your HTTPS proxy or tunnel answers. Links that you have given out keep their old address."
    st.text_input(
        "Public address",
        state.base if state.url_is_chosen else settings.driver_url,
        key="phones-driver_url",
        placeholder="https://vans.example.com",
        help=_BY_FLAG if state.url_is_chosen else about,
        disabled=state.url_is_chosen,
    )
    if state.listening:
        st.caption(f"Point a proxy at port {state.listening.port}, never at the dashboard's.")


def _proofs(settings: PhoneSettings) -> None:
    st.markdown("**Proof of delivery**")
    st.pills(
        "Drivers can add",
        list(_PROOFS),
        selection_mode="multi",
        default=list(settings.proofs),
        format_func=_PROOFS.__getitem__,
        key="phones-proofs",
    )
    st.checkbox("A stop is not done without one", settings.proof_needed, key="phones-proof_needed")


def _firm(settings: PhoneSettings) -> None:
    st.markdown("**Your firm**")
    st.text_input("Name, for customers", settings.firm, 100, key="phones-firm")
    st.text_input("Office phone", settings.office_phone, 50, key="phones-office_phone")
    codes = list(_countries())
    chosen = codes.index(settings.country) if settings.country in codes else 0
    about = "For phone numbers that have no country code."
    st.selectbox("Country", codes, chosen, _countries().__getitem__, key="phones-country", help=about)


def _save(store: PublishedStore, state: ServerState) -> None:
    values = {name: st.session_state[f"phones-{name}"] for name in _FIELDS}
    try:
        if values["proof_needed"] and not values["proofs"]:
            raise InputError("If a stop needs a proof, choose at least one kind.")
        settings = store.settings()
        values["driver_url"] = settings.driver_url if state.url_is_chosen else checked_base(values["driver_url"])
        values["proofs"] = tuple(kind for kind in _PROOFS if kind in values["proofs"])
        values |= {name: values[name].strip() for name in ("firm", "office_phone")}
        store.save_settings(replace(settings, **values))
        st.session_state["phones-saved"] = True
    except InputError as error:
        refuse(str(error))


@cache
def _countries() -> dict[str, str]:
    """Their names, by their two letters."""
    from babel import Locale
    from phonenumbers import SUPPORTED_REGIONS

    names = Locale("en").territories
    codes = sorted(SUPPORTED_REGIONS & set(names), key=names.__getitem__)
    return {"": "Not set"} | {code: names[code] for code in codes}
