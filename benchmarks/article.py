"""How long the article's four algorithms take at its settings, and how long the quick demo takes."""

import time
from threading import Event

from solver.algorithms.solving import solve
from solver.analysis.study.article_case import case_study, quick_study
from solver.analysis.study.contenders import ARTICLES_FOUR, CONTENDERS
from solver.analysis.study.design import Trial
from solver.analysis.study.local import run_locally
from solver.analysis.study.runs import StudyLog
from solver.cores import usable_cores


def main() -> None:
    study, quick = case_study(), quick_study()
    assert study.problem
    print("| Run | Seconds |\n| --- | --- |")
    for name in ARTICLES_FOUR:
        solve(study.problem, quick.settings_of(Trial(name, 1)))  # loads and compiles
        began = time.perf_counter()
        plans = solve(study.problem, study.settings_of(Trial(name, 1))).plans
        assert not any(plan.faults or plan.unserved for plan in plans)
        print(f"| {CONTENDERS[name].label} at the article's settings | {time.perf_counter() - began:.1f} |", flush=True)

    log, began = StudyLog(quick), time.perf_counter()
    run_locally(log, usable_cores(), Event())
    assert len(log.runs) == log.total
    print(f"| The quick demo: {log.total} runs, workers' start included | {time.perf_counter() - began:.1f} |")


if __name__ == "__main__":
    main()
