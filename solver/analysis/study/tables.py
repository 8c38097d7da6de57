"""A study's findings as tables: to read, and as CSV."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import pandas as pd

from solver.analysis.study.contenders import CONTENDERS
from solver.analysis.study.findings import StudyFindings
from solver.analysis.study.measures import LEAST_FOR_SPACING
from solver.exports.csv_text import csv_bytes
from solver.model import Problem, TimeMeasure
from solver.model.clock import clock_label
from solver.store.units import Units

_TIME_HEADINGS: dict[TimeMeasure, str] = {
    "duration": "Its working hours",
    "driving": "Its driving hours",
    "finish": "Its last finish",
    "longest": "Its longest day, h",
}
TESTED = ("hypervolume", "cost", "igd")


def readable(findings: StudyFindings, names: Sequence[str], units: Units) -> list[dict[str, tuple[str, str]]]:
    """A row for each contender. A cell is a median and, as its second part, the range of the middle half."""
    rows = []
    for name in names:
        runs = findings.runs_of(name)
        row = {"Algorithm": (CONTENDERS[name].label, f"{len(runs)} run{'s' * (len(runs) > 1)}")}
        for measure, (title, text) in _columns(findings.study.problem, units).items():
            low, median, high = ("–" if math.isnan(each) else text(each) for each in findings.quartiles(name, measure))
            row[title] = (median, f"{low}–{high}" if low != high else "")
        if all(len(run.points) < LEAST_FOR_SPACING for run in runs):
            row["Spacing"] = ("–", f"too few {'plans' if findings.study.problem else 'points'}")
        p = findings.p_values("hypervolume").get(name)
        if p is not None and findings.too_few_seeds(findings.family_of(name)):
            row["p"] = ("–", "too few seeds")
        else:
            row["p"] = ("–" if p is None else p_text(p), "")
        rows.append(row)
    return rows


def _columns(problem: Problem | None, units: Units) -> dict[str, tuple[str, Callable[[float], str]]]:
    """By measure: its heading, and how a figure is written."""
    columns: dict[str, tuple[str, Callable[[float], str]]] = {}
    if problem:
        currency = f" ({units.currency})" if units.currency else ""
        columns["cost"] = (f"Cheapest cost{currency}", lambda cost: f"{cost:,.{0 if cost >= 100 else 2}f}")
        columns["hours"] = (_TIME_HEADINGS[problem.time_measure], partial(_time_text, problem.time_measure))
    return columns | {
        "hypervolume": ("Hypervolume", ("{:.3f}" if problem else "{:.4f}").format),
        "igd": ("IGD", "{:#.3g}".format),
        "points": ("Plans" if problem else "Points", "{:.0f}".format),
        "spacing": ("Spacing", "{:#.2g}".format),
        "seconds": ("Seconds", "{:.2f}".format),
    }


def reference_text(findings: StudyFindings, units: Units) -> str:
    first, second = findings.yardstick.reference
    if (problem := findings.study.problem) is None:
        return f"({first:.3g}, {second:.3g})"
    unit = "" if problem.time_measure == "finish" else " h"
    return f"cost {units.money(first)} and {_time_text(problem.time_measure, second)}{unit}"


def _time_text(measure: TimeMeasure, hours: float) -> str:
    return clock_label(hours * 60) if measure == "finish" else f"{hours:,.2f}"


def figure(value: float, form: str) -> str:
    return "–" if math.isnan(value) else format(value, form)


def p_text(p: float) -> str:
    return "< 0.001" if p < 0.001 else f"{p:.3f}"


def as_text(rows: Sequence[dict[str, tuple[str, str]]]) -> str:
    """For a terminal: each contender on two lines."""
    lines = [list(rows[0]), *([cell[part] for cell in row.values()] for row in rows for part in (0, 1))]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def summary(findings: StudyFindings) -> pd.DataFrame:
    measures = [column for column in findings.scores if column not in ("contender", "seed")]
    rows = []
    for name in findings.contenders:
        row: dict[str, object] = {"contender": name, "runs": len(findings.runs_of(name))}
        for measure in measures:
            columns = (f"{measure}_q1", f"{measure}_median", f"{measure}_q3")
            row |= zip(columns, findings.quartiles(name, measure), strict=True)
        rows.append(row | {f"{each}_p": findings.p_values(each).get(name) for each in TESTED if each in measures})
    return pd.DataFrame(rows)


def fronts(findings: StudyFindings) -> pd.DataFrame:
    """Every run's last front, then the true front and the article's table 3 where they apply."""
    rows: list[tuple[object, ...]] = [(*run.trial, *point) for run in findings.runs for point in run.points.tolist()]
    if findings.true_front is not None:
        rows += [("true front", None, *point) for point in findings.true_front.tolist()]
    rows += [(f"article's {name}", None, *point) for name, point in findings.table_3.items()]
    objectives = ["cost", "hours"] if findings.study.problem else ["f1", "f2"]
    return pd.DataFrame(rows, columns=["contender", "seed", *objectives], dtype=object)


FILES: dict[str, Callable[[StudyFindings], pd.DataFrame]] = {
    "summary.csv": summary,
    "runs.csv": lambda findings: findings.scores,
    "fronts.csv": fronts,
    "convergence.csv": lambda findings: findings.curves,
    "failures.csv": lambda findings: pd.DataFrame(
        [(*failure.trial, failure.cause) for failure in findings.failures], columns=["contender", "seed", "cause"]
    ),
}


def csv_file(findings: StudyFindings, name: str) -> bytes:
    frame = FILES[name](findings).astype(object)
    return csv_bytes(list(frame.columns), frame.where(frame.notna(), None).to_numpy().tolist())
