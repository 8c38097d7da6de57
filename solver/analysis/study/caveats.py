"""What a study's figures cannot show, in plain sentences. Each is blank where it does not apply."""

from solver.analysis.study.contenders import CONTENDERS, is_hybrid
from solver.analysis.study.findings import StudyFindings
from solver.analysis.study.verdicts import listed


def service_note(findings: StudyFindings) -> str:
    least = len(findings.least_left_out)
    worse = sum(run.left_out != findings.least_left_out for run in findings.runs)
    notes = [f"The best runs leave {least:,} of the orders unserved."] if least else []
    if worse:
        notes.append(
            f"{worse:,} of the {len(findings.runs):,} runs served less well than the best. "
            "They score no hypervolume, and their other figures are left out."
        )
    return " ".join(notes)


def one_point_note(findings: StudyFindings) -> str:
    single, runs = sum(len(run.points) == 1 for run in findings.runs), len(findings.runs)
    if not single:
        return ""
    which = "Every run" if single == runs else f"{single:,} of the {runs:,} runs"
    found = "one plan, both the cheapest and the quickest found" if findings.study.problem else "one point"
    return f"{which} ended with a front of {found}. Such a front has no curve and no spacing."


def short_budget_note(findings: StudyFindings) -> str:
    """The article's four share their first population, so until they breed there is nothing to compare."""
    cut_short = [
        CONTENDERS[name].label
        for name in findings.contenders
        if not is_hybrid(name) and any(run.history[-1].generation == 1 for run in findings.runs_of(name) if run.history)
    ]
    if not cut_short or not findings.study.by_seconds:
        return ""
    return (
        f"Runs of {listed(cut_short)} ended in their first generation, so they show the first population and not the "
        "algorithm. If the time ran out, give more seconds or a smaller population."
    )
