"""The board of a published day."""

from contextlib import suppress
from functools import partial

import streamlit as st

from solver.model import InputError
from solver.planner.live import proposals
from solver.planner.live.live_day import NotPublished, clock_min, live_day
from solver.planner.live.proposals import Proposal
from solver.server.running import server_state
from solver.store.published import PublishedStore
from solver.travel.errors import RoadError
from ui.publish.buttons import draft_buttons, publish, show_new_links
from ui.publish.doubts import date_doubts
from ui.saving.bookmark import bookmark_of
from ui.saving.live import follow_the_day, load_newer_version
from ui.shared.followed import followed_day, is_draft
from ui.shared.steps import refusal_toast, refuse
from ui.shared.text import plain
from ui.shared.workspace import Workspace
from ui.today.board import board
from ui.today.lookout import lookout_of
from ui.today.proposal_view import proposal_card, proposal_details
from ui.today.pulse import kept_fresh
from ui.today.scene import Scene

_LOOK_EVERY_S = 1.0


def real_day(workspace: Workspace, day_id: str) -> None:
    day = _RealDay(workspace, day_id)
    kept_fresh(day.draw, day.has_news, _LOOK_EVERY_S)


class _RealDay:
    def __init__(self, workspace: Workspace, day_id: str) -> None:
        self.workspace, self.day_id, self.store = workspace, day_id, PublishedStore()
        self.lookout = lookout_of(self.store, day_id)
        self.drawn_state: object = None
        self.has_draft = False

    def has_news(self) -> bool:
        try:
            if day := self.store.day(self.day_id):
                may_search = not (self.workspace.running or self.has_draft)
                self.lookout.keep_watch(day, self.workspace.terms.locks, may_search=may_search)
            return self._state() != self.drawn_state
        except InputError:
            return self.drawn_state is not None  # the board then says what is wrong

    def draw(self) -> None:
        refusal_toast()
        self.drawn_state = None
        try:
            self._follow_draft()
            self.drawn_state = self._state()
            scene = self._scene()
            self.lookout.note_mishaps(scene.live)
            proposal = None if self.has_draft else self.lookout.proposal_for(scene.live)
        except InputError as error:
            st.error(f"**The day cannot be shown now.** {plain(error)}", icon=":material/error:")
            return
        details = partial(proposal_details, scene, proposal) if proposal else lambda: None
        board(scene, partial(self._card, scene, proposal), details)
        show_new_links(self.workspace)

    def _state(self) -> object:
        """All that the board depends on, read without working anything out."""
        day = self.store.day(self.day_id)
        phones = [(link.token, link.seen_version) for link in self.store.links(self.day_id) if link.kind == "vehicle"]
        others = len(self.store.proofs(self.day_id)), server_state(self.store).trouble
        proposal = self.lookout.turns, self.lookout.is_searching
        return day, day and clock_min(day), phones, others, proposal, bookmark_of(self.workspace).newer

    def _follow_draft(self) -> None:
        """The board shows what is published, so the tab's own plan needs following only if it may be a draft."""
        load_newer_version(self.workspace)
        followed, day = followed_day(self.workspace), self.store.day(self.day_id)
        if self.has_draft or not (followed and day and followed.day.version == day.version):
            with suppress(RoadError):  # the board has estimates, and the page says what the draft lacks
                follow_the_day(self.workspace)
        self.has_draft = is_draft(self.workspace)

    def _scene(self) -> Scene:
        store, live = self.store, live_day(self.store, self.day_id)
        day = live.day
        doubts = [server_state(store).trouble, *date_doubts(store, day)] if day.closed_min is None else []
        return Scene(
            live,
            store.publications(day.id),
            links=store.links(day.id),
            proofs=store.proofs(day.id),
            noted=frozenset(record.number for record in store.records(day.id) if record.noted),
            doubts=list(filter(None, doubts)),
            country=store.settings().country,
        )

    def _card(self, scene: Scene, proposal: Proposal | None) -> None:
        if self.has_draft and (followed := followed_day(self.workspace)):
            with st.container(gap="xxsmall", key="today-draft"):
                st.markdown("**You have a draft.** This page shows what drivers have, and proposes no re-plan.")
                with st.container(horizontal=True, gap="xsmall", wrap=False):
                    draft_buttons(self.workspace, followed)
        elif proposal:
            proposal_card(proposal, "Take and publish", self._take, self.lookout.dismiss)
        else:
            title, about = self._why_no_proposal(scene)
            st.markdown(f"**{title}**")
            st.caption(about)

    def _why_no_proposal(self, scene: Scene) -> tuple[str, str]:
        if scene.is_closed:
            return "This day is closed.", "Press **Report** for planned against actual, or to open it again."
        if self.lookout.trouble:
            return "No re-plan could be looked for.", plain(self.lookout.trouble)
        if not scene.live.records:
            return "Waiting for the first report.", "From then on, a re-plan that saves late stops is proposed here."
        if not any(row.to_do for row in scene.progress):
            return "All stops on the routes are reported.", "Press **Close the day** for planned against actual."
        if self.lookout.is_searching:
            return "Looking for a re-plan…", "Nothing changes for a driver until you take one."
        if self.lookout.dismissed:
            return "No new re-plan to propose.", "What you dismissed comes back only if it saves more stops."
        return "No re-plan to propose.", "While this page is open, Fleetfront looks for one that saves late stops."

    def _take(self, proposal: Proposal) -> None:
        workspace = self.workspace
        try:
            load_newer_version(workspace)
            if (live := follow_the_day(workspace)) is None:
                raise NotPublished
            workspace.do(proposals.take_proposal, live, proposal)
            try:
                publish(workspace)
            except InputError:
                workspace.undo()
                raise
        except InputError as error:
            refuse(str(error))
        self.lookout.forget()
