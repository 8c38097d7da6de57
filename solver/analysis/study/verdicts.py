"""A study's findings in plain sentences."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from solver.analysis.study.contenders import CONTENDERS, WITHOUT_ONE_PART
from solver.analysis.study.findings import StudyFindings
from solver.analysis.study.significance import LEVEL, seeds_needed

Standing = Literal["ahead", "behind", "level"]


def standing(findings: StudyFindings, other: str, measure: str = "hypervolume") -> Standing:
    """Where the baseline stands against another contender, by the rank-sum test."""
    if findings.p_values(measure)[other] >= LEVEL:
        return "level"
    base, others = findings.values(findings.baseline, measure)[:, None], findings.values(other, measure)
    higher = np.sum(base > others) > np.sum(base < others)
    return "ahead" if higher == (measure == "hypervolume") else "behind"


def verdict(findings: StudyFindings) -> str:
    names = findings.algorithms
    base, others = _label(findings.baseline), [name for name in names if name != findings.baseline]
    if not others:
        return f"Only {base} ran, so there is nothing to compare it with."
    medians = {name: findings.median(name, "hypervolume") for name in names}
    best = [_label(name) for name in names if medians[name] >= max(medians.values()) - 1e-9]
    opening = f"{listed(best)} {'has' if len(best) == 1 else 'share'} the best median hypervolume."
    if caveat := _too_few(findings, names):
        return f"{opening} {caveat}"
    phrases = {"ahead": "is clearly ahead of", "behind": "is clearly behind", "level": "cannot be told apart from"}
    clauses = [
        f"{phrase} {listed(labels, 'or' if how == 'level' else 'and')}"
        for how, phrase in phrases.items()
        if (labels := [_label(name) for name in others if standing(findings, name) == how])
    ]
    return f"{opening} By a rank-sum test at {LEVEL:.0%}, {base} {', and '.join(clauses)}."


def ablation_verdict(findings: StudyFindings) -> str:
    """What each part adds to the hypervolume; blank if none was switched off."""
    parts = {name: part for name, part in WITHOUT_ONE_PART.items() if name in findings.variants}
    if "no-parts" in findings.variants:
        parts["no-parts"] = "all three together"
    if not parts:
        return ""
    if caveat := _too_few(findings, [findings.baseline, *findings.variants]):
        return caveat
    lead_ins = {"ahead": "A clear gain from", "behind": "A clear loss from", "level": "No clear change from"}
    return " ".join(
        f"{lead_in} {listed(named, 'or' if how == 'level' else 'and')}."
        for how, lead_in in lead_ins.items()
        if (named := [part for name, part in parts.items() if standing(findings, name) == how])
    )


def service_note(findings: StudyFindings) -> str:
    """Blank unless some run left orders out."""
    least = len(findings.least_left_out)
    worse = sum(run.left_out != findings.least_left_out for run in findings.runs)
    notes = [f"The best runs leave {least:,} of the orders unserved."] if least else []
    if worse:
        notes.append(
            f"{worse:,} of the {len(findings.runs):,} runs served less well than the best. "
            "They score no hypervolume, and their other figures are left out."
        )
    return " ".join(notes)


def listed(words: Sequence[str], last_word: str = "and") -> str:
    return f" {last_word} ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _too_few(findings: StudyFindings, names: Sequence[str]) -> str:
    needed = seeds_needed(len(names) - 1)
    enough = min(len(findings.runs_of(name)) for name in names) >= needed
    return "" if enough else f"Telling a real difference from chance takes at least {needed} seeds of each."


def _label(name: str) -> str:
    return CONTENDERS[name].label
