"""The report as CSV: the exported table of the day with what happened, and then the plan beside it."""

from solver.exports.cells import Cell, Clock, figure
from solver.exports.csv_text import csv_bytes, printable
from solver.exports.order_rows import order_table
from solver.exports.report.results import DayReport, Moment, OrderResult, Outcome
from solver.files.names import distinct
from solver.store.published import Proof

_STOP_TIMES = ("arrival", "service_start", "departure", "wait_min", "late_min")
_ADDED = (
    *("outcome", "reason", "planned_vehicle", "planned_arrival", "planned_departure", "behind_min"),
    *("planned_stay_min", "stay_min", "arrival_source", "departure_source", "proofs"),
)


def report_csv(report: DayReport) -> bytes:
    header, exported = order_table(report.handout)
    results = {each.id: each for each in report.orders}
    rows = [dict(zip(header, row, strict=True)) for row in exported]
    # The day no longer has a cancelled order, but a driver may have been there.
    rows += [_visit_cells(each) for each in report.orders if not each.order and each.departure]
    table = []
    for row in rows:
        result = results.get(str(row["id"]))
        if report.is_over and result and result.outcome is Outcome.UNREPORTED:
            kept = ("arrival", "late_min") if result.arrival else ()
            row |= {name: None for name in _STOP_TIMES if name not in kept} | {"status": result.outcome.value}
        added = result_cells(result) if result else {}
        cells = (*map(row.get, header), *map(added.get, _ADDED))
        table.append([printable(cell) if isinstance(cell, str) else cell for cell in cells])
    return csv_bytes([*header, *distinct(_ADDED, taken=header)], table)


def result_cells(result: OrderResult) -> dict[str, Cell]:
    planned = result.planned
    return _visit_cells(result) | {
        "outcome": result.outcome.value,
        "reason": result.reason or None,
        "planned_vehicle": planned.vehicle if planned else None,
        "planned_arrival": Clock(planned.arrive_min) if planned else None,
        "planned_departure": Clock(planned.leave_min) if planned else None,
        "planned_stay_min": _minutes(planned.leave_min - planned.arrive_min if planned else None),
        "behind_min": _minutes(result.behind_min),
        "late_min": _minutes(result.late_min),
        "stay_min": _minutes(result.stay_min),
        "arrival_source": source_of(result.arrival),
        "departure_source": source_of(result.departure),
        "proofs": " | ".join(map(_proof_text, result.proofs)) or None,
    }


def _visit_cells(result: OrderResult) -> dict[str, Cell]:
    return {
        "id": result.id,
        "status": result.outcome.value,
        "vehicle": result.vehicle or None,
        "arrival": clock_of(result.arrival),
        "departure": clock_of(result.departure),
    }


def clock_of(moment: Moment | None) -> Clock | None:
    return Clock(moment.minute) if moment else None


def source_of(moment: Moment | None) -> str | None:
    return moment.source.value if moment else None


def _minutes(value: float | None) -> float | None:
    return None if value is None else figure(value, 1)


def _proof_text(proof: Proof) -> str:
    return f"{proof.kind}: {proof.text}" if proof.text else proof.kind
