"""A plan as tables: a row for each vehicle, and each vehicle's stops."""

import math
from collections.abc import Collection
from typing import Any

import pandas as pd
import streamlit as st

from solver.exports.maps.data import window_text
from solver.exports.maps.palette import vehicle_colours
from solver.model import Plan, Problem, Schedule, StopKind
from solver.model.clock import clock_label
from ui.shared.text import quantity

_DECIMALS = {"Hours": "%.2f", "Km": "%.1f", "Cost": "%,.2f"}


def fleet_table(problem: Problem, plan: Plan, vehicles: Collection[str] = ()) -> None:
    schedules = [each for each in plan.schedules if not vehicles or each.vehicle.id in vehicles]
    if schedules:
        colours = vehicle_colours(problem.day)
        _show([{" ": _swatch(colours[each.vehicle.id])} | vehicle_row(each) for each in schedules])
    if not vehicles and (idle := len(problem.day.vehicles) - len(plan.schedules)):
        st.caption(f"{idle:,} of the {len(problem.day.vehicles):,} vehicles {'stays' if idle == 1 else 'stay'} in.")


def stops_table(problem: Problem, schedule: Schedule) -> None:
    colour = _swatch(vehicle_colours(problem.day)[schedule.vehicle.id])
    _show([{" ": colour} | row for row in stop_rows(schedule)])


def vehicle_row(schedule: Schedule) -> dict[str, Any]:
    vehicle = schedule.vehicle
    loads: dict[int, float] = {}
    for stop in schedule.stops:
        loads[stop.trip] = loads.get(stop.trip, 0.0) + (stop.order.demand if stop.order else 0.0)
    return {
        "Vehicle": vehicle.id,
        "Stops": len(schedule.deliveries),
        "Load": f"{' + '.join(map(quantity, loads.values()))} of {quantity(vehicle.capacity)}",
        "Leaves": clock_label(schedule.depart_min),
        "Ends": clock_label(schedule.end_min) + ("" if vehicle.returns_to_depot else " at its last stop"),
        "Hours": schedule.hours("duration"),
        "Km": schedule.km,
        "Late stops": sum(stop.late_min > 0 for stop in schedule.stops),
        "Cost": schedule.cost,
        "Broken rules": " ".join(schedule.faults),
    }


def stop_rows(schedule: Schedule) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = [
        {"Stop": "Depot", "Order": "", "Name": "", "Arrives": "", "Leaves": clock_label(schedule.depart_min)}
    ]
    number = 0
    for stop in schedule.stops:
        times = {"Arrives": clock_label(stop.arrive_min), "Leaves": clock_label(stop.leave_min)}
        if order := stop.order:
            number += 1
            row = {"Stop": str(number), "Order": order.id, "Name": order.name, **times}
            row["Window"] = window_text(order)
            row["Waits"] = f"{stop.wait_min:,.0f} min" if stop.wait_min >= 0.5 else ""
            row["Late"] = f"{math.ceil(stop.late_min):,} min" if stop.late_min else ""
            row |= {"Load": quantity(order.demand), "Address": order.address, "Notes": order.notes}
        elif stop.kind is StopKind.END:
            row = {"Stop": "Depot", "Arrives": times["Arrives"]}
        else:
            row = {"Stop": "Reload", **times}
        rows.append(row | {"Km": stop.km})
    return rows


def _show(rows: list[dict[str, Any]]) -> None:
    """Columns with nothing in them are left out."""
    frame = pd.DataFrame(rows)
    columns: dict[str, Any] = {name: st.column_config.NumberColumn(format=form) for name, form in _DECIMALS.items()}
    columns[" "] = st.column_config.ImageColumn(width=36)
    used = [name for name in frame if frame[name].fillna("").ne("").any()]
    height = 35 * (min(len(rows), 30) + 1) + 3
    st.dataframe(frame[used], hide_index=True, column_config=columns, placeholder="", height=height, row_height=35)


def _swatch(colour: str) -> str:
    dot = f"<circle cx='14' cy='14' r='7' fill='%23{colour[1:]}'/>"
    return f"data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='28' height='28'>{dot}</svg>"
