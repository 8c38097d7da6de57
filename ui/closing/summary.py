"""Planned against actual, on the page. Nothing here reads or changes a store."""

from collections.abc import Mapping, Sequence

import pandas as pd
import streamlit as st

from solver.exports.report.results import DayReport, Outcome, Total, VehicleResult, late_count
from solver.model.clock import clock_label
from solver.planner.live.live_day import LiveDay
from solver.planner.live.reporting import day_report
from solver.store.published import Publication
from ui.shared.grid import ROW_PX, grid_height
from ui.shared.text import distance, money, signed

_UNKNOWN = "not known"
_ROWS_IN_VIEW = 12


def simulated_summary(live: LiveDay, publications: Sequence[Publication]) -> None:
    """For the end of a rehearsal."""
    st.caption("Simulation: made-up drivers did this. Nothing of it is saved.")
    planned_against_actual(day_report(live, publications))


def planned_against_actual(report: DayReport) -> None:
    totals, vehicles = st.columns([5, 6])
    with totals:
        show_rows([_total_row(total) for total in report.totals], right=("Planned", "Actual"))
    with vehicles:
        show_rows([_vehicle_row(vehicle) for vehicle in report.vehicles], right=("Planned end", "End"))
    st.caption(
        "Only what was reported counts as done. Distances follow from the stops' sequence, and are not measured."
    )


def show_rows(rows: Sequence[Mapping[str, object]], right: Sequence[str] = ()) -> None:
    if rows:
        columns = {name: st.column_config.TextColumn(alignment="right") for name in right}
        height = grid_height(min(len(rows), _ROWS_IN_VIEW))
        st.dataframe(pd.DataFrame(rows), hide_index=True, column_config=columns, height=height, row_height=ROW_PX)


def _total_row(total: Total) -> dict[str, str]:
    planned = "" if total.planned is None else _figure(total, total.planned)
    actual = _UNKNOWN if total.actual is None else _figure(total, total.actual)
    return {"The day": total.name, "Planned": planned, "Actual": actual}


def _figure(total: Total, value: float) -> str:
    match total.unit:
        case "clock":
            return clock_label(value)
        case "km":
            return distance(value)
        case "money":
            return money(value)
        case "hours":
            return f"{value:,.1f} h"
    return signed(value, ",.0f").removeprefix("+")


def _vehicle_row(vehicle: VehicleResult) -> dict[str, object]:
    return {
        "Vehicle": vehicle.id,
        "Done": vehicle.count(Outcome.DONE),
        "Failed": vehicle.count(Outcome.FAILED),
        "Not reported": vehicle.count(Outcome.UNREPORTED),
        "Late": late_count(vehicle.orders),
        "Planned end": clock_label(vehicle.planned.end_min) if vehicle.planned else "",
        "End": clock_label(vehicle.ended.minute) if vehicle.ended else _UNKNOWN if vehicle.orders else "",
    }
