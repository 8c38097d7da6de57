"""What if there were fewer vehicles: cost, hours and unserved orders for each size of fleet."""

from dataclasses import dataclass, replace

import streamlit as st

from solver.algorithms.settings import SearchSettings
from solver.analysis.what_if.fleet_sizes import plans_by_fleet_size
from solver.dispatch.edits import committed_vehicles
from solver.exports.figures import Figures, figures_of
from solver.exports.maps.palette import INK, TROUBLE
from solver.model import Plan, Problem, price_plan
from solver.planner import what_if
from solver.planner.comparing import differences, late_minutes
from solver.travel.monitor import Monitor
from ui.plan.margin_note import margin_note
from ui.shared import engine
from ui.shared.charts import ACCENT, Figure, axis, layout, money_axis, time_axis, toolbar
from ui.shared.cores import QUEUE
from ui.shared.fields import bound
from ui.shared.jobs import Job
from ui.shared.steps import step
from ui.shared.text import and_list, counted, money, plain, rough_money, time_text
from ui.shared.trouble import kept_in_notice
from ui.shared.workspace import Workspace

_REFRESH_S = 0.7
_PALE = "#b9cdf2"
_CHART = "fleet-chart"

PlansBySize = dict[int, Plan]


@dataclass(frozen=True)
class FleetQuestion:
    """It holds for as long as the plan's day and its terms are the same."""

    problem: Problem
    job: Job[PlansBySize]


def fleet_sizes_panel(workspace: Workspace, problem: Problem, plan: Plan) -> None:
    job = _job_of(workspace)
    if job and not job.ended:
        _progress(job)
    elif job and job.result:
        st.container(key="fleet-answer").markdown(
            plain(answer_in_words(what_if.question_of(workspace.work), job.result))
        )
        margin_note(workspace)
        _chart(workspace, problem, job.result)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            _size_buttons(workspace, job.result)
            st.button("Try again", type="tertiary", on_click=_ask, args=(workspace,))
        if _size_taken(workspace, job.result) is not None:
            kept_in_notice(workspace)
        elif workspace.work.edited and all(workspace.work.edited.plan is not each for each in job.result.values()):
            st.caption("A plan from here may replace your edited plan. Undo on Adjust brings that back.")
    else:
        if job and job.error:
            st.error(plain(job.error), icon=":material/error:")
        used = f"The chosen plan uses {len(plan.schedules):,} of your {len(problem.day.vehicles):,}."
        st.markdown(f"**Do you need every vehicle?** {used}")
        st.markdown("Plan the day with fewer and fewer of them, and see the cost, the hours and the orders not served.")
        if workspace.work.has_begun:
            st.markdown("What has happened stays, and so does every vehicle that has left.")
        icon = ":material/local_shipping:"
        st.button("Try fewer vehicles", icon=icon, type="primary", on_click=_ask, args=(workspace,))
        st.caption(
            "It takes up to three times as long as a search, and runs while you work. Your plans stay as they are."
        )


def answer_in_words(problem: Problem, plans: PlansBySize) -> str:
    missed = {size: figures_of(plan, problem.day).unserved for size, plan in plans.items()}
    enough = [size for size in plans if missed[size] == min(missed.values())]
    fewest, cheapest = min(enough), min(enough, key=lambda size: plans[size].cost)
    work = "as many orders as the whole fleet" if missed[fewest] else "the day"
    troubles = _troubles(figures_of(plans[fewest], problem.day))
    sentences = [f"{counted(fewest, 'vehicle')} can serve {work}{f', with {and_list(troubles)}' if troubles else ''}."]
    if fewest == cheapest:
        sentences.append("That is also the cheapest.")
    else:
        extra = rough_money(plans[fewest].cost - plans[cheapest].cost)
        others = differences(problem.day, plans[fewest], plans[cheapest], vehicles=False)
        sentences.append(f"That costs {extra} more than {cheapest}, the cheapest{others and f', and has {others}'}.")
    if smaller := [size for size in plans if 0 < size < fewest]:
        size = max(smaller)
        sentences.append(f"The best plan found with {size} leaves {counted(missed[size], 'order')} unserved.")
    elif fewest > 1:
        locked = fewest <= len(committed_vehicles(problem))
        sentences.append("All of them are locked or on the road." if locked else "Fewer were not tried.")
    return " ".join(sentences)


def _troubles(figures: Figures) -> list[str]:
    late = f"{counted(figures.late_stops, 'late stop')} ({late_minutes(figures.late_min)} in all)"
    skipped = f"{counted(figures.skipped, 'order')} left out by choice"
    return [words for words, count in ((late, figures.late_stops), (skipped, figures.skipped)) if count]


def _job_of(workspace: Workspace) -> Job[PlansBySize] | None:
    question = workspace.notes.get(FleetQuestion)
    holds = question and what_if.is_same_question(question.problem, what_if.question_of(workspace.work))
    return question.job if question and holds else None


def _ask(workspace: Workspace) -> None:
    if (chosen := workspace.plan) is None:
        return
    problem = what_if.question_of(workspace.work)
    if workspace.work.safety_margin_min:
        chosen = price_plan(problem, chosen.routes, {entry.order: entry.cause for entry in chosen.unserved})
    if earlier := workspace.notes.get(FleetQuestion):
        earlier.job.stop.set()
    # After late changes, the front belongs to an older problem than the edited plan.
    solved = workspace.work.solved
    same_problem = solved and what_if.is_same_question(replace(solved.problem, locks=problem.locks), problem)
    known = [chosen, *(workspace.front if same_problem else ())]
    if (job := _job_of(workspace)) and job.result:  # trying again loses nothing
        known += job.result.values()
    settings = workspace.settings
    job = Job(lambda monitor: _search(problem, known, settings, monitor))
    workspace.notes.put(FleetQuestion(problem, job))


def _search(problem: Problem, known: list[Plan], settings: SearchSettings, monitor: Monitor) -> PlansBySize:
    assert monitor.stop
    engine.wait_until_ready(monitor.stop)
    with QUEUE.turn(monitor.stop) as granted:
        return plans_by_fleet_size(problem, known, QUEUE.with_fair_threads(settings), monitor) if granted else {}


@st.fragment(run_every=_REFRESH_S)
def _progress(job: Job[PlansBySize]) -> None:
    if job.ended:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", key="fleet-progress", gap="medium"):
        st.progress(job.done, "Stopping" if job.stop.is_set() else job.step)
        about = "Keeps the plans found so far."
        st.button("Stop", icon=":material/stop:", on_click=job.stop.set, disabled=job.stop.is_set(), help=about)


def _chart(workspace: Workspace, problem: Problem, plans: PlansBySize) -> None:
    def clicked() -> None:
        for point in st.session_state[_CHART].selection.points[:1]:
            _take(workspace, plans[point["x"]])

    figure = _figure(problem, plans, _size_taken(workspace, plans))
    about = "Cost, time and orders not served, for each number of vehicles"
    config = toolbar("fleet-sizes")
    st.plotly_chart(figure, key=_CHART, on_select=clicked, selection_mode="points", config=config, alt=about)


def _figure(problem: Problem, plans: PlansBySize, taken: int | None) -> Figure:
    """Three charts, one above the other, on one axis of vehicles."""
    measure = problem.time_measure
    hours = [plan.time_h for plan in plans.values()]
    figures = [figures_of(plan, problem.day) for plan in plans.values()]
    missed = [each.unserved for each in figures]
    tips = [
        f"<b>{counted(size, 'vehicle')}</b><br>{money(plan.cost)} · {time_text(plan.time_h, measure)}"
        f"<br>{'<br>'.join([counted(its.unserved, 'unserved order'), *_troubles(its)])}"
        for (size, plan), its in zip(plans.items(), figures, strict=True)
    ]
    marker = {
        # A plan that serves fewer orders is cheaper for the wrong reason.
        "color": [ACCENT if count == min(missed) else TROUBLE for count in missed],
        "size": [14 if size == taken else 10 for size in plans],
        "line": {"color": INK, "width": [2.5 if size == taken else 0 for size in plans]},
        "opacity": 1,
    }
    common = {"x": list(plans), "mode": "lines+markers", "line": {"color": _PALE}, "marker": marker}
    common |= {"unselected": {"marker": {"opacity": 1}}, "hovertext": tips, "hoverinfo": "text"}
    traces = [
        common | {"name": "Cost", "y": [plan.cost for plan in plans.values()], "yaxis": "y3"},
        common | {"name": "Time", "y": hours, "yaxis": "y2"},
        common | {"name": "Not served", "y": missed, "yaxis": "y"},
    ]
    most = max(1, *missed)
    short_title = axis("Finish" if measure == "finish" else "Hours")["title"]
    axes = {
        "xaxis": axis("Vehicles", tickvals=list(plans)),
        "yaxis3": money_axis("Cost", domain=[0.68, 1], nticks=4),
        "yaxis2": time_axis(measure, hours, domain=[0.3, 0.62], nticks=4) | {"title": short_title},
        "yaxis": axis("Unserved", domain=[0, 0.24], tickvals=[0, most], range=[-0.25 * most, 1.25 * most]),
    }
    margin = {"l": 4, "r": 8, "t": 24, "b": 4}  # the toolbar would cover the highest point
    return {"data": traces, "layout": layout(300, margin=margin, **axes)}


def _size_buttons(workspace: Workspace, plans: PlansBySize) -> None:
    def take(size: int | None) -> None:
        if size is not None:
            _take(workspace, plans[size])

    tied = bound("fleet-size", _size_taken(workspace, plans), take)
    st.markdown("Plan with", width="content")
    st.segmented_control("Vehicles to plan with", list(plans), label_visibility="collapsed", **tied)


def _size_taken(workspace: Workspace, plans: PlansBySize) -> int | None:
    return next((size for size, plan in plans.items() if plan is workspace.plan), None)


def _take(workspace: Workspace, plan: Plan) -> None:
    step(workspace, what_if.take_fleet_size, plan)
