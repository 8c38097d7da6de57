"""The day's state at a glance."""

import streamlit as st

from solver.exports.outcomes import done_stops, failed_stops, served_stops, unserved
from solver.model.clock import clock_label
from ui.shared.totals import change_mark, figure_card
from ui.today.scene import Scene


def figures(scene: Scene) -> None:
    live, schedules = scene.live, scene.live.plan.schedules
    done, failed = done_stops(schedules), len(failed_stops(schedules))
    no_place, late = len(unserved(live.problem.day, live.plan)), sum(stop.late_min > 0 for stop in done)
    stops = len(served_stops(schedules)) + failed + no_place
    to_be_late = sum(1 - risk.on_time for risk in scene.risks.values())
    expected = f"expect {to_be_late:,.0f} late" if scene.risks and not scene.is_closed else ""
    published = live.published.plan or live.plan
    ends, was_to_end = (max((each.end_min for each in plan.schedules), default=0) for plan in (live.plan, published))
    cards = [
        _time_card(scene),
        figure_card("Done", f"{len(done):,}", f"{late:,} late" if late else "none late", f"<span>of {stops:,}</span>"),
        figure_card("Failed", f"{failed:,}", f"{no_place:,} unserved" if no_place else "", "", failed > 0),
        figure_card("At risk", f"{len(scene.at_risk):,}", expected, ""),
        figure_card(
            "Last finish",
            clock_label(ends) if schedules else "–",
            f"published as {clock_label(was_to_end)}" if published.schedules else "",
            "" if no_place and ends < was_to_end else change_mark(ends - was_to_end, ",.0f", " min"),  # no gain
        ),
    ]
    shares = f"--done:{100 * len(done) / max(1, stops):.1f}%;--over:{100 * (len(done) + failed) / max(1, stops):.1f}%"
    st.container(key="today-figures").html(f'<dl class="figures" style="{shares}">{"".join(cards)}</dl>')


def _time_card(scene: Scene) -> str:
    heard = max((row.heard_min for row in scene.progress if row.heard_min is not None), default=None)
    label = "Simulated time" if scene.simulated else "Closed at" if scene.is_closed else "Time"
    note = "no report yet" if heard is None else f"last report {clock_label(heard)}"
    return figure_card(label, clock_label(scene.live.now_min) if scene.live.now_min else "–", note, "")
