"""The latest taps, and the proofs that came with them."""

import streamlit as st

from solver.exports.maps.data import order_title
from solver.model import EventKind
from solver.model.clock import clock_label
from solver.planner.records import uncorrected
from solver.store.published import Record
from ui.shared.text import markup
from ui.today.entries import NO_COLOUR, Entry, entries_html, title_html
from ui.today.scene import Scene

_MOST_LISTED = 40
_WORDS = {
    EventKind.LEFT: "Left",
    EventKind.ARRIVED: "Arrived",
    EventKind.DONE: "Done",
    EventKind.FAILED: "Failed",
    EventKind.RETRY: "Tries again",
    EventKind.STOPPED: "Broke down",
    EventKind.RESUMED: "Going again",
    EventKind.BACK: "Back",
    EventKind.BREAK: "Break",
    EventKind.MISTAKE: "Took a tap back",
}
_LOOKS = {EventKind.DONE: "good", EventKind.FAILED: "bad", EventKind.STOPPED: "bad"}


def latest_reports(scene: Scene) -> None:
    """As they came in, so that taps which waited for a signal are seen too."""
    records = scene.live.records
    standing = {record.number for record in uncorrected(records)}
    rows = "".join(_row(scene, each, each.number in standing) for each in reversed(records[-_MOST_LISTED:]))
    listed = f'<ol class="reports">{rows}</ol>' if rows else '<p class="nothing">Drivers\' taps appear here.</p>'
    st.html(title_html("Made-up reports" if scene.simulated else "Latest reports") + listed)


def _row(scene: Scene, record: Record, stands: bool) -> str:
    order = scene.live.problem.day.order_by_id.get(record.order)
    subject = order_title(order) if order else record.order and f"Order {record.order}"
    about = " · ".join(filter(None, [subject, record.note, "recorded by the office" * record.by_office]))
    what = f'<em class="{_LOOKS.get(record.kind, "")}">{_WORDS[record.kind]}</em> {markup(about)}'
    if not stands and record.kind is not EventKind.MISTAKE:
        what = f"<s>{what}</s> (taken back)"
    who = f"<time>{clock_label(record.time_min)}</time><b>{markup(record.vehicle)}</b>"
    return f'<li style="--colour:{scene.colours.get(record.vehicle, NO_COLOUR)}">{who}<p>{what}</p></li>'


def proof_button(scene: Scene, order: str, key: str) -> None:
    if scene.proofs_of(order) and st.button("Proof", f"{key}-{order}", icon=":material/photo_camera:", type="tertiary"):
        _proofs_dialog(scene, order)


@st.dialog("Proof", width="medium")
def _proofs_dialog(scene: Scene, order: str) -> None:
    taps = {(record.vehicle, record.id): record for record in scene.live.records}
    standing = {record.number for record in uncorrected(scene.live.records)}
    st.html(title_html(order_title(scene.live.problem.day.order_by_id[order])))
    for proof in scene.proofs_of(order):
        tap = taps[proof.vehicle, proof.record]
        said = f"{_WORDS[tap.kind]} at {clock_label(tap.time_min)}" + ", taken back" * (tap.number not in standing)
        title = f"{proof.kind.capitalize()} from {proof.vehicle} · {said}"
        lost = proof.path is not None and not proof.path.is_file()
        words = "Its file is no longer in the data folder." if lost else proof.text
        st.html(entries_html([Entry(title, words, scene.colours.get(proof.vehicle, NO_COLOUR))]))
        if proof.path and not lost:
            st.image(proof.path)
