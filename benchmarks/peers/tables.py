"""The peers' results as tables. A figure is a mean over the seeds, and a time in brackets is an overrun."""

from collections.abc import Iterable
from statistics import mean

from benchmarks.cases import Case
from benchmarks.jobs import Record
from benchmarks.peers.running import SIDES
from benchmarks.report import print_table

Results = dict[Case, dict[str, list[Record]]]  # by case and side, a record a seed
_OVERRUN = 1.2
_SAME_GAP = 1e-4  # per cent: published costs are rounded


def print_instances(results: Results) -> None:
    if not results:
        return
    sides, rows = _sides(results), []
    families = dict.fromkeys(case.family for case in results)
    for family in families:
        members = [case for case in results if case.family == family]
        rows += [[case.name, *(_cell(case, results[case].get(side)) for side in sides)] for case in members]
        rows.append([f"**{family}**", *(_mean_cell(results, members, side) for side in sides)])
    if len(families) > 1:
        rows.append(["**All**", *(_mean_cell(results, list(results), side) for side in sides)])
    rows.append(["Runs that reach it", *(_reached_cell(results, side) for side in sides)])
    print_table(["Gap to best known", *sides], rows)


def print_days(results: Results) -> None:
    if not results:
        return
    sides, rows = _sides(results), []
    for case, by_side in results.items():
        fronts = [record["front"] for record in by_side.get("Fleetfront", []) if record.get("front")]
        gaps = ", ".join(f"{case.front_gap(front):.2f}%" for front in fronts)
        rows.append([f"{case.name}, {case.seconds:g} s", *(_cell(case, by_side[side]) for side in sides), gaps])
    print_table(["Cheapest plan", *sides, "Fleetfront's front gap, by seed"], rows)


def _sides(results: Results) -> list[str]:
    return [side for side in SIDES if any(side in by_side for by_side in results.values())]


def _cost(records: Iterable[Record]) -> float | None:
    """None unless every run found a valid plan."""
    fronts = [record.get("front") for record in records]
    return mean(front[0][0] for front in fronts if front) if fronts and all(fronts) else None


def _cell(case: Case, records: list[Record] | None) -> str:
    if records is None:
        return "–"
    cost = _cost(records)
    if cost is None:
        return next((record["error"] for record in records if "error" in record), "no valid plan")
    figure = f"{cost:,.1f}" if case.family == "days" else f"{case.cost_gap(cost):.2f}%"
    seconds = mean(record["seconds"] for record in records)
    return f"{figure} ({seconds:.0f} s)" if seconds > _OVERRUN * case.seconds else figure


def _mean_cell(results: Results, cases: list[Case], side: str) -> str:
    costs = {case: _cost(results[case].get(side, ())) for case in cases}
    gaps = [case.cost_gap(cost) for case, cost in costs.items() if cost is not None]
    if not gaps:
        return "–"
    return f"**{mean(gaps):.2f}%**" + (f" (of {len(gaps)})" if len(gaps) < len(cases) else "")


def _reached_cell(results: Results, side: str) -> str:
    runs = [(case, _cost([record])) for case, by_side in results.items() for record in by_side.get(side, ())]
    reached = sum(cost is not None and case.cost_gap(cost) < _SAME_GAP for case, cost in runs)
    return f"{reached} of {len(runs)}"
