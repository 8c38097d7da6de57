"""The table of medians, each over its spread."""

from collections.abc import Sequence

import streamlit as st

from solver.analysis.study.contenders import CONTENDERS
from solver.analysis.study.findings import StudyFindings
from solver.analysis.study.tables import readable
from solver.analysis.study.verdicts import standing
from ui.shared.text import markup
from ui.shared.units import shown_units

_STYLE = """<style>
.scores { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; line-height: 1.25; }
.scores th, .scores td { padding: 0.4rem 0.7rem; text-align: right; vertical-align: top; white-space: nowrap; }
.scores tr { border-bottom: 1px solid #e6eaf0; }
.scores tr > :first-child { text-align: left; padding-left: 0; }
.scores th, .scores small { color: #5b697e; font-size: 0.85rem; font-weight: 400; }
.scores small { display: block; }
.scores i { display: inline-block; width: 0.7em; height: 0.7em; margin-right: 0.5em; border-radius: 50%; }
.scores td:first-child small { margin-left: 1.2rem; }
</style>"""
_MEANINGS = {
    "Hypervolume": "The share of the box up to the shared reference point that the front dominates. Higher is better.",
    "IGD": "The mean distance from the true front, or else the best of all runs, to this one. Lower is better.",
    "Plans": "How many plans the front holds, from the cheapest to the quickest.",
    "Spacing": "How uneven the gaps along the front are. Lower is better.",
    "p": "The rank-sum test on hypervolume, with Holm's correction.",
}
_STANDINGS = {"ahead": "clearly worse", "behind": "clearly better", "level": "no clear difference"}


def score_table(findings: StudyFindings, base: str, names: Sequence[str], key: str) -> None:
    """Each of `names` is tested against `base`, which is one of them."""
    rows = readable(findings, names, shown_units())
    titles = {"p": f"p against {CONTENDERS[base].label}"}
    head = "".join(f'<th title="{_MEANINGS.get(name, "")}">{markup(titles.get(name, name))}</th>' for name in rows[0])
    body = ""
    for name, row in zip(names, rows, strict=True):
        if name == base:
            row["p"] = ("–", "")
        elif not findings.too_few_seeds(findings.family_of(name)):
            row["p"] = (row["p"][0], _STANDINGS[standing(findings, name)])
        cells = [f"{markup(median)}<small>{markup(spread)}</small>" for median, spread in row.values()]
        cells[0] = f'<i style="background: {CONTENDERS[name].colour}"></i>{cells[0]}'
        body += f"<tr><td>{'</td><td>'.join(cells)}</td></tr>"
    table = f'<table class="scores"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
    st.container(key=key).html(f'{_STYLE}<div style="overflow-x: auto">{table}</div>')
