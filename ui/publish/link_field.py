"""A link with a button that copies it. Streamlit's own is switched off, together with its tables' downloads."""

from pathlib import Path

import streamlit as st

_HTML = '<div class="link"><input readonly aria-label="Link"><button>Copy</button></div>'
_PARTS = {kind: Path(__file__).with_suffix(f".{kind}").read_text(encoding="utf-8") for kind in ("css", "js")}


def link_field(url: str, key: str) -> None:
    field = st.components.v2.component("link_field", html=_HTML, css=_PARTS["css"], js=_PARTS["js"])
    field(key=key, data={"url": url})
