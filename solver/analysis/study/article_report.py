"""The article's experiments rebuilt: its figures, and a page of tables that put each of its claims to the test."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from solver.analysis.study import figures
from solver.analysis.study.article_case import SETTLES_BY, TABLE_3
from solver.analysis.study.contenders import CONTENDERS
from solver.analysis.study.findings import SETTLED_WITHIN, StudyFindings
from solver.analysis.study.significance import LEVEL
from solver.analysis.study.tables import figure, p_text
from solver.analysis.study.verdicts import ablation_verdict, standing, verdict

_MARKS = {"ahead": " ▼", "behind": " ▲", "level": ""}


# Each is made from the findings on the article's case and on the test functions.
ARTICLE_FILES: dict[str, Callable[[StudyFindings, Sequence[StudyFindings]], bytes]] = {
    "figure-6.png": lambda case, functions: figures.zdt_fronts(functions),
    "figure-7.png": lambda case, functions: figures.case_fronts(case),
    "figure-8.png": lambda case, functions: figures.convergence(case),
    "figure-9.png": lambda case, functions: figures.cheapest_routes(case),
    "tables.md": lambda case, functions: report(case, functions).encode(),
}


def report(case: StudyFindings, functions: Sequence[StudyFindings]) -> str:
    sections = [
        "# The article's experiments, rebuilt",
        f"The case: {case.study.terms}. ZDT: {functions[0].study.terms}. Figures are medians unless named otherwise. "
        f"▼ is clearly worse than EGNSGA-II and ▲ clearly better (rank-sum test at {LEVEL:.0%}, Holm's correction).",
        "## Table 3",
        _table_3(case),
        verdict(case),
        "## Settling",
        f"The first generation whose least sum of objectives is within {SETTLED_WITHIN:.0%} of the run's last.",
        _settling(case),
        "## IGD on ZDT",
        _table(
            ["Algorithm", *(findings.study.title for findings in functions)],
            (
                [CONTENDERS[name].label, *(_marked(findings, name, "igd", "#.3g") for findings in functions)]
                for name in functions[0].contenders
            ),
        ),
        "## Each part on the case",
        _table(
            ["Algorithm", "Cheapest cost", "Hypervolume", "Plans"],
            (
                [
                    CONTENDERS[name].label,
                    _marked(case, name, "cost", ",.2f"),
                    _marked(case, name, "hypervolume", ".3f"),
                    figure(case.median(name, "points"), "g"),
                ]
                for name in [case.baseline, *case.variants.get(case.baseline, [])]
            ),
        ),
        ablation_verdict(case),
    ]
    return "\n\n".join(sections) + "\n"


def _table_3(case: StudyFindings) -> str:
    rows = []
    for name in case.algorithms:
        low, _, high = case.quartiles(name, "cost")
        best_cost, best_hours = case.cheapest_run(name).points[0]
        p = case.p_values("cost").get(name)
        rows.append(
            [
                CONTENDERS[name].label,
                "{:,.2f} · {:.2f} h".format(*TABLE_3[name]),
                f"{_marked(case, name, 'cost', ',.2f')} · {figure(case.median(name, 'hours'), '.2f')} h",
                f"{figure(low, ',.0f')}–{figure(high, ',.0f')}",
                f"{best_cost:,.2f} · {best_hours:.2f} h",
                "" if p is None else p_text(p),
                _marked(case, name, "hypervolume", ".3f"),
            ]
        )
    return _table(["Algorithm", "The article", "Median", "Middle half", "Best seed", "p", "Hypervolume"], rows)


def _settling(case: StudyFindings) -> str:
    rows = []
    for name in case.algorithms:
        low, _, high = case.quartiles(name, "settled")
        settled = case.values(name, "settled")
        in_time = f"{np.sum(settled <= SETTLES_BY)} of {len(settled)}"
        rows.append([CONTENDERS[name].label, _marked(case, name, "settled", "g"), f"{low:.0f}–{high:.0f}", in_time])
    return _table(["Algorithm", "Settles at", "Middle half", f"Seeds settled by {SETTLES_BY}"], rows)


def _marked(findings: StudyFindings, name: str, measure: str, form: str) -> str:
    mark = _MARKS[standing(findings, name, measure)] if name in findings.p_values(measure) else ""
    return figure(findings.median(name, measure), form) + mark


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))
