"""A study's findings in plain sentences."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from solver.analysis.study.contenders import ARTICLES_OWN, CONTENDERS
from solver.analysis.study.findings import Family, StudyFindings
from solver.analysis.study.significance import LEVEL
from solver.store.units import Units

Standing = Literal["ahead", "behind", "level"]
_FROM_THE_OTHER_SIDE: dict[Standing, Standing] = {"ahead": "behind", "behind": "ahead", "level": "level"}


def standing(findings: StudyFindings, other: str, measure: str = "hypervolume") -> Standing:
    """Where the base of its family stands against a contender, by the rank-sum test."""
    family = findings.family_of(other)
    # With ties the test is approximate, and can give a p that so few seeds cannot support.
    if findings.too_few_seeds(family) or findings.p_values(measure)[other] >= LEVEL:
        return "level"
    base, others = findings.values(family.base, measure)[:, None], findings.values(other, measure)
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
    if caveat := findings.too_few_seeds(Family(findings.baseline, others)):
        return f"{opening} {caveat}"
    phrases = {"ahead": "is clearly ahead of", "behind": "is clearly behind", "level": "cannot be told apart from"}
    clauses = [
        f"{phrase} {listed(labels, 'or' if how == 'level' else 'and')}"
        for how, phrase in phrases.items()
        if (labels := [_label(name) for name in others if standing(findings, name) == how])
    ]
    return f"{opening} By a rank-sum test at {LEVEL:.0%}, {base} {', and '.join(clauses)}."


def cost_verdict(findings: StudyFindings, units: Units) -> str:
    """What the choice of algorithm means in money. Blank for a test function."""
    medians = {name: findings.median(name, "cost") for name in findings.algorithms if findings.study.problem}
    costs = sorted((cost, _label(name)) for name, cost in medians.items() if not math.isnan(cost))
    if not costs:
        return ""
    least = costs[0][0]
    if len(costs) > 1 and units.money(least) == units.money(costs[-1][0]):
        return f"The cheapest plan's median cost is {units.money(least)} with {listed([name for _, name in costs])}."
    parts = []
    for cost, label in costs:
        more = f" (+{cost / least - 1:.1%})" if 0 < least * 1.0005 <= cost else ""
        parts.append(f"{units.money(cost, 0 if least >= 100 else 2)} with {label}{more}")
    return f"The cheapest plan's median cost is {listed(parts)}."


def ablation_verdict(findings: StudyFindings, algorithm: str = ARTICLES_OWN) -> str:
    """What each of the algorithm's parts adds to the hypervolume; blank if none was switched."""
    variants = findings.variants.get(algorithm, [])
    parts = {CONTENDERS[name].part: _standing_of_part(findings, name) for name in variants if CONTENDERS[name].part}
    if not parts:
        return ""
    if caveat := findings.too_few_seeds(Family(algorithm, variants)):
        return caveat
    lead_ins = {"ahead": "A clear gain from", "behind": "A clear loss from", "level": "No clear change from"}
    return " ".join(
        f"{lead_in} {listed(named, 'or' if how == 'level' else 'and')}."
        for how, lead_in in lead_ins.items()
        if (named := [part for part, its in parts.items() if its == how])
    )


def listed(words: Sequence[str], last_word: str = "and") -> str:
    return f" {last_word} ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _standing_of_part(findings: StudyFindings, variant: str) -> Standing:
    """Where the runs with the part stand against those without it."""
    how = standing(findings, variant)
    return _FROM_THE_OTHER_SIDE[how] if CONTENDERS[variant].adds_part else how


def _label(name: str) -> str:
    return CONTENDERS[name].label
