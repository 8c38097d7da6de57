"""One row that says how the chosen plan stands up to delays, and offers a safer one."""

import math
from itertools import chain

import streamlit as st

from solver.analysis.risk import SPREADS, PlanRisk, SpreadName, plan_risks
from solver.analysis.risk.simulation import DAYS
from solver.model import Day, Plan
from solver.planner.comparing import differences
from ui.risk import safer
from ui.shared.fields import bound
from ui.shared.risk import chance_text, risk_of_plan, risk_of_stops
from ui.shared.text import counted, plain, rough_money
from ui.shared.trade_offs import time_phrase
from ui.shared.workspace import Workspace

_REFRESH_S = 0.7
_TOO_FEW_TO_MEND = 0.05  # late stops a day
_ABOUT = (
    f"The plan is driven through {DAYS} made-up days, on which driving and stops take more or less time than planned."
    " How much they vary is your assumption, and is not measured on your roads.\n\n"
    + "\n".join(
        f"- **{name.capitalize()}**: a whole day's traffic varies by about {spread.day:.0%},"
        f" each drive by another {spread.leg:.0%}, and each stop by {spread.work:.0%}."
        for name, spread in SPREADS.items()
    )
)


def risk_panel(workspace: Workspace) -> None:
    problem, plan = workspace.problem, workspace.plan
    if problem is None or plan is None or not _has_deadlines(plan):
        return
    if safer.take_result(workspace):
        st.rerun()
    attempt, risk = safer.attempt_of(workspace), risk_of_plan(workspace)
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="risk"):
        if attempt and not attempt.job.ended:
            _progress(workspace, attempt)
            return
        st.markdown(_sentence(workspace, plan, risk, attempt), help=_ABOUT, width="stretch")
        _spread_choice(workspace)
        if attempt and attempt.taken:
            st.button("Undo", key="risk-undo", icon=":material/undo:", on_click=safer.undo, args=(workspace,))
        else:
            about = (
                "Looks for a plan with half the late stops or fewer. It serves the same orders, and keeps the locks."
            )
            idle = risk.late_stops - _late_so_far(plan) < _TOO_FEW_TO_MEND
            about = "Hardly any stop is late as it is." if idle else about
            icon = ":material/shield:"
            st.button("Make it safer", help=about, icon=icon, disabled=idle, on_click=safer.start, args=(workspace,))


def risk_in_words(risk: PlanRisk, fragile: int, late_so_far: int | None = None) -> str:
    """`late_so_far` is None for a day that has not begun."""
    when = "a day" if late_so_far is None else "today"
    sentences = [f"**With delays, expect {_late_stops(risk)} late stops {when}.**"]
    if late_so_far:
        sentences.append(f"{late_so_far:,} of them {'has' if late_so_far == 1 else 'have'} happened.")
    if fragile:
        sentences.append(f"{counted(fragile, 'fragile stop')} {'is' if fragile == 1 else 'are'} ringed in yellow.")
    if risk.overrun:
        sentences.append(f"A shift overruns on {chance_text(risk.overrun)} of days.")
    return " ".join(sentences)


def gain_in_words(day: Day, before: Plan, after: Plan, risk_before: PlanRisk, risk_after: PlanRisk) -> str:
    cost, hours = after.cost - before.cost, after.time_h - before.time_h
    price = f"{rough_money(abs(cost))} {'more' if cost > 0 else 'less'}" if abs(cost) >= 0.005 else "the same"
    time = f" and {time_phrase(hours, after.time_measure)}" if abs(hours) >= 0.5 / 60 else ""
    others = f" As planned, it has {words}." if (words := differences(day, after, before)) else ""
    was = f", up from {chance_text(risk_before.overrun)}" if risk_after.overrun > risk_before.overrun + 0.01 else ""
    overrun = f" A shift overruns on {chance_text(risk_after.overrun)} of days{was}." if risk_after.overrun else ""
    gain = f"{_late_stops(risk_after)} late stops a day, down from {_late_stops(risk_before)}"
    return f"**Made safer: {gain}.** It costs {plain(price)}{time}.{others}{overrun}"


def _late_stops(risk: PlanRisk) -> str:
    return f"{risk.late_stops:,.{2 if 0 < risk.late_stops < 1 else 1}f}".removesuffix(".0")


def _late_so_far(plan: Plan) -> int:
    return sum(stop.is_over and stop.late_min > 0 for schedule in plan.schedules for stop in schedule.stops)


def _has_deadlines(plan: Plan) -> bool:
    """Without any that lie ahead, no delay matters."""
    out = [each for each in plan.schedules if not each.stops[-1].is_over]
    vehicles = (min(each.vehicle.shift_end, each.vehicle.max_hours) for each in out)
    orders = (stop.order.closes_min for each in out for stop in each.stops if stop.order and not stop.is_over)
    return any(map(math.isfinite, chain(vehicles, orders)))


def _sentence(workspace: Workspace, plan: Plan, risk: PlanRisk, attempt: safer.Attempt | None) -> str:
    if attempt and attempt.taken:
        (before,) = plan_risks(attempt.problem, [attempt.plan], SPREADS[workspace.work.spread])
        return gain_in_words(attempt.problem.day, attempt.plan, plan, before, risk) + _margin(workspace)
    fragile = sum(stop.fragile for stop in risk_of_stops(workspace).values())
    words = risk_in_words(risk, fragile, _late_so_far(plan) if workspace.work.has_begun else None) + _margin(workspace)
    if attempt is None or attempt.job.stop.is_set():
        return words
    failure = plain(attempt.job.error) or "No safer plan was found. More vehicles or wider windows would help."
    return f"{words} :red[{failure}]"


def _margin(workspace: Workspace) -> str:
    margin_min = workspace.problem.margin_min if workspace.problem else 0.0
    return f" Its margin is {margin_min:g} min." if margin_min else ""


def _spread_choice(workspace: Workspace) -> None:
    def choose(spread: SpreadName) -> None:
        workspace.prefer(spread=spread)

    st.caption("Assumed delays", width="content")
    st.segmented_control(
        "Assumed delays",
        list(SPREADS),
        format_func=str.capitalize,
        required=True,
        label_visibility="collapsed",
        **bound("risk-spread", workspace.work.spread, choose),
    )


@st.fragment(run_every=_REFRESH_S)
def _progress(workspace: Workspace, attempt: safer.Attempt) -> None:
    job = attempt.job
    if job.ended:
        safer.take_result(workspace)
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.progress(min(1.0, job.done), "Stopping" if job.stop.is_set() else f"Making the plan safer. {job.step}.")
        st.button("Stop", key="risk-stop", icon=":material/stop:", on_click=job.stop.set, disabled=job.stop.is_set())
