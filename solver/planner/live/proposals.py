"""A re-plan that the dispatcher can take with one click. Nothing changes for a driver before it is published."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.algorithms.settings import SearchSettings
from solver.analysis.risk.rescue import LEAST_SAVED, rescue, stops_in_trouble, with_routes
from solver.dispatch import carry_locks
from solver.dispatch.changes import DriverChange, driver_changes
from solver.dispatch.exchanges import exchange_groups
from solver.model import InputError, Lock, Plan, Problem, Route
from solver.planner.editing import shown, take_plan
from solver.planner.live.following import follow, has_draft
from solver.planner.live.live_day import LiveDay
from solver.planner.planner import Change
from solver.store.work import DayWork
from solver.travel.monitor import NO_MONITOR, Monitor

SEARCH = SearchSettings(seconds=3, threads=1)  # it runs unasked, so it leaves the computer usable


class Proposal(NamedTuple):
    version: int  # of the publication that it changes
    routes: tuple[Route, ...]  # of the vehicles that change
    plan: Plan
    trouble_before: float  # late stops to expect among those ahead, with the orders that have no place
    trouble_after: float
    added_cost: float
    changes: tuple[DriverChange, ...]

    @property
    def saved(self) -> float:
        return self.trouble_before - self.trouble_after


def propose(
    live: LiveDay, settings: SearchSettings = SEARCH, monitor: Monitor = NO_MONITOR, locks: Iterable[Lock] | None = None
) -> Proposal | None:
    """None if no change is worth making. It searches only if stops are in trouble.

    `locks` are the dispatcher's, which count without being published.
    """
    problem = live.problem if locks is None else replace(live.problem, locks=carry_locks(locks, live.problem)[0])
    routes = rescue(problem, live.plan, live.spread, settings, monitor)
    return _weighed(live, routes) if routes else None


def still_worthwhile(proposal: Proposal, live: LiveDay) -> Proposal | None:
    """With the figures of a later moment."""
    return _weighed(live, proposal.routes) if proposal.version == live.day.version else None


def take_proposal(work: DayWork, live: LiveDay, proposal: Proposal) -> Change:
    """Into the draft, ready to be published. `live` is the day that the draft follows."""
    work = follow(work, live).work
    if has_draft(work, live):
        raise InputError("You have changes that are not published. Publish them or drop them first.")
    plan = proposed_plan(proposal, live.day.version, *shown(work))
    unlocked = with_routes(replace(live.problem, locks=()), live.plan, proposal.routes)
    if unlocked and exchange_groups(plan.routes, unlocked.routes):
        raise InputError("That proposal changes a route that you have locked since.")
    return take_plan(work, "Took the proposed plan", plan)


def proposed_plan(proposal: Proposal, version: int, problem: Problem, plan: Plan) -> Plan:
    """The plan of that publication, with the proposal in it. Raises InputError."""
    if proposal.version != version or (changed := with_routes(problem, plan, proposal.routes)) is None:
        raise InputError("The day has moved on, and that proposal no longer fits it.")
    return changed


def _weighed(live: LiveDay, routes: Sequence[Route]) -> Proposal | None:
    if (plan := with_routes(live.problem, live.plan, routes)) is None:
        return None
    before, after = (stops_in_trouble(live.problem, each, live.spread) for each in (live.plan, plan))
    if before - after < LEAST_SAVED:
        return None
    changes = tuple(driver_changes(live.plan, plan))
    return Proposal(live.day.version, tuple(routes), plan, before, after, plan.cost - live.plan.cost, changes)
