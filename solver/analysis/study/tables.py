"""A study's findings as tables: to read, and as CSV."""

import math
from collections.abc import Callable, Sequence

import pandas as pd

from solver.analysis.study.contenders import CONTENDERS
from solver.analysis.study.findings import StudyFindings
from solver.exports.csv_text import csv_bytes

_COLUMNS = {
    "cost": ("Cheapest cost", ",.0f"),
    "hours": ("Its hours", ",.2f"),
    "hypervolume": ("Hypervolume", ".3f"),
    "igd": ("IGD", "#.3g"),
    "spacing": ("Spacing", "#.2g"),
    "seconds": ("Seconds", ".2f"),
}
TESTED = ("hypervolume", "cost", "igd")


def readable(findings: StudyFindings, names: Sequence[str]) -> list[dict[str, tuple[str, str]]]:
    """A row for each contender. A cell is a median and, as its second part, the range of the middle half."""
    rows = []
    for name in names:
        runs = len(findings.runs_of(name))
        row = {"Algorithm": (CONTENDERS[name].label, f"{runs} run{'s' * (runs > 1)}")}
        for measure, (title, form) in _COLUMNS.items():
            if measure in findings.scores:
                form = ".4f" if measure == "hypervolume" and findings.study.problem is None else form
                low, median, high = (figure(value, form) for value in findings.quartiles(name, measure))
                row[title] = (median, f"{low}–{high}" if low != high else "")
        p = findings.p_values("hypervolume").get(name)
        rows.append(row | {"p": ("–" if p is None else p_text(p), "")})
    return rows


def reference_text(findings: StudyFindings) -> str:
    first, second = findings.yardstick.reference
    return f"cost {first:,.2f} and {second:,.2f} h" if findings.study.problem else f"({first:.3g}, {second:.3g})"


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
