"""Play this day: the board, with made-up drivers. It is held by its tab alone, and reaches no store."""

import streamlit as st

from solver.model import InputError
from ui.closing.summary import simulated_summary
from ui.shared.navigation import heading
from ui.shared.steps import refuse
from ui.shared.text import plain
from ui.shared.workspace import Workspace
from ui.today import PLAYBACK
from ui.today.board import board
from ui.today.playback import Playback
from ui.today.proposal_view import proposal_card, proposal_details
from ui.today.pulse import kept_fresh
from ui.today.scene import Scene

_STEP_S = 0.5


def play_button(workspace: Workspace) -> None:
    about = "A simulation: made-up drivers drive this plan in about a minute. Nothing is saved or sent."
    st.button("Play this day", "play", about, _play, (workspace,), icon=":material/play_arrow:")


def playing() -> Playback | None:
    playback: Playback | None = st.session_state.get(PLAYBACK)
    return playback


def stop_playing() -> None:
    playback = st.session_state.pop(PLAYBACK, None)
    if playback and playback.search:
        playback.search.stop.set()


def _play(workspace: Workspace, seed: int = 0) -> None:
    stop_playing()
    try:
        st.session_state[PLAYBACK] = Playback(workspace.work, seed)
    except InputError as error:
        refuse(str(error))


def simulation(workspace: Workspace, playback: Playback) -> None:
    lead = ":violet-badge[:material/science: Simulation] Made-up drivers and delays. Nothing is saved or sent."
    with heading("Play this day", lead):
        about = "From the start, with other delays."
        st.button("Again", "play-again", about, _play, (workspace, playback.seed + 1), icon=":material/replay:")
        st.button("Stop", "play-stop", "Ends the simulation.", stop_playing, icon=":material/stop:")

    def draw() -> None:
        rehearsal = playback.rehearsal
        with st.container():  # there even when empty, so that the map is never built anew
            try:
                playback.step()
            except InputError as error:  # a road engine that has gone
                playback.pause()
                st.error(f"**The simulation cannot go on.** {plain(error)}", icon=":material/error:")
            if rehearsal.is_over:
                with st.container(gap="xsmall", key="today-summary"):
                    st.subheader("Planned against actual", anchor=False)
                    simulated_summary(rehearsal.live, rehearsal.publications)
        scene = Scene(rehearsal.live, rehearsal.publications, simulated=True)
        with st.container(key="today-simulated"):
            board(scene, lambda: _card(playback), lambda: _details(playback, scene))

    kept_fresh(draw, lambda: playback.has_news, _STEP_S)


def _card(playback: Playback) -> None:
    if playback.proposal:
        proposal_card(playback.proposal, "Take it", playback.take, playback.dismiss)
        return
    if playback.rehearsal.is_over:
        st.markdown("**The simulated day is over.**")
        st.caption("On a real day, publish the plan, and this page follows your drivers' taps.")
        return
    doing = "is paused" if playback.paused else "looks for a re-plan" if playback.search else "is running"
    st.markdown(f"**The simulation {doing}.**")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        if playback.paused:
            st.button("Go on", "play-on", on_click=playback.go_on, icon=":material/play_arrow:", type="primary")
        else:
            st.button("Pause", "play-pause", on_click=playback.pause, icon=":material/pause:")
        st.caption("It waits for you at each proposal.")


def _details(playback: Playback, scene: Scene) -> None:
    if playback.proposal:
        proposal_details(scene, playback.proposal)
