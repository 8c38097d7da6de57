import math
from dataclasses import dataclass, field, replace

import numpy as np
import pytest

from solver.algorithms.settings import SearchSettings
from solver.analysis.study.article_case import article_problem, exact_front
from solver.analysis.study.caveats import one_point_note, service_note, short_budget_note
from solver.analysis.study.contenders import CONTENDERS, hybrid_variants
from solver.analysis.study.design import Study, Trial
from solver.analysis.study.findings import StudyFindings, snapshot_at
from solver.analysis.study.measures import day_yardstick, function_yardstick
from solver.analysis.study.runs import Snapshot, StudyRun
from solver.analysis.study.significance import holm, rank_sum, seeds_needed
from solver.analysis.study.tables import readable
from solver.analysis.study.verdicts import ablation_verdict, cost_verdict, standing, verdict
from solver.model import InputError, Problem
from solver.store.units import Units
from solver.travel.straight import StraightLines
from tests.days import random_problem


def run_of(contender, seed, *costs, left_out=()):
    """A run whose one plan has these costs, generation by generation, each of which takes `seed` seconds."""
    history = [
        Snapshot(generation, generation * seed, np.array([(cost, 1.0)]), len(left_out))
        for generation, cost in enumerate(costs, start=1)
    ]
    return StudyRun(Trial(contender, seed), history[-1].points, tuple(history), 0, (), left_out)


def findings_of(*runs, problem=None):
    contenders = tuple(dict.fromkeys(run.trial.contender for run in runs))
    return StudyFindings(Study("", problem or random_problem(0), contenders, 5, SearchSettings(seconds=3)), runs)


def five(contender, cost):
    return [run_of(contender, seed, cost + seed) for seed in range(1, 6)]


def test_the_measures_of_a_front():
    stick = function_yardstick(np.array([(0, 1), (0.5, 0.5), (1, 0)]))
    ends = np.array([(0.0, 1.0), (1.0, 0.0)])
    assert stick.hypervolume(ends) == pytest.approx((0.11 + 0.1) / 1.21)
    assert stick.hypervolume(np.array([(2.0, 2.0)])) == 0
    assert stick.igd(ends) == pytest.approx(math.sqrt(0.5) / 3)
    # The nearest neighbours are 0.2, 0.2 and 1.8 away.
    assert stick.spacing(np.array([(0, 1), (0.1, 0.9), (1, 0)])) == pytest.approx(0.92376, abs=1e-5)
    assert math.isnan(stick.spacing(ends))


def test_one_reference_point_lies_beyond_every_run_of_a_day():
    stick = day_yardstick([np.array([(100.0, 9.0), (200.0, 5.0)]), np.array([(300.0, 7.0)])], None)
    assert stick.reference.tolist() == pytest.approx([320, 9.4])
    assert stick.target.tolist() == [[100, 9], [200, 5]]
    assert stick.igd(np.array([(100.0, 9.0)])) == pytest.approx(math.sqrt(2) / 2)


def test_the_rank_sum_test_and_its_correction():
    assert rank_sum([1, 2, 3, 4, 5], [6, 7, 8, 9, 10]) == pytest.approx(2 / 252)
    assert rank_sum([1, 1], [1, 1]) == 1
    assert holm({"a": 0.03, "b": 0.01, "c": 0.04}) == pytest.approx({"b": 0.03, "a": 0.06, "c": 0.06})
    assert (seeds_needed(1), seeds_needed(3)) == (4, 5)


def test_the_verdict_names_losses_and_ties_as_well_as_wins():
    findings = findings_of(*five("egnsga2", 100), *five("nsga2", 50), *five("nsga3", 100.5), *five("mopso", 200))
    assert verdict(findings) == (
        "NSGA-II has the best median hypervolume. By a rank-sum test at 5%, EGNSGA-II is clearly ahead of MOPSO, "
        "and is clearly behind NSGA-II, and cannot be told apart from NSGA-III."
    )
    assert findings.quartiles("nsga2", "cost") == (52, 53, 54)
    assert findings.typical_run("nsga2").trial.seed == 3


def test_too_few_seeds_claim_nothing():
    assert "at least 4 seeds" in verdict(findings_of(run_of("egnsga2", 1, 10), run_of("nsga2", 1, 99)))
    # Tied runs give a p under 5% here, though four seeds cannot support one.
    costs = {"egnsga2": 10, "nsga2": 20, "nsga3": 20, "mopso": 20}
    findings = findings_of(*(run_of(name, seed, cost) for name, cost in costs.items() for seed in range(4)))
    assert findings.p_values("hypervolume")["mopso"] < 0.05 and standing(findings, "mopso") == "level"
    assert "4 seeds are too few" in verdict(findings) and "3 comparisons it takes at least 5" in verdict(findings)
    assert readable(findings, ["mopso"], Units())[0]["p"] == ("–", "too few seeds")


def test_one_plan_whose_cost_is_summed_in_another_order_is_no_worse():
    runs = [run_of(name, seed, cost) for name, cost in (("egnsga2", 100), ("nsga2", 100 + 1e-12)) for seed in range(5)]
    assert findings_of(*runs).p_values("hypervolume") == {"nsga2": 1}


def test_a_front_of_one_point_and_a_budget_of_one_generation_are_said_in_words():
    curved = replace(run_of("nsga2", 1, 9, 5), points=np.array([(5.0, 3.0), (6.0, 2.0), (7.0, 1.0)]))
    findings = findings_of(run_of("egnsga2", 1, 10), curved, run_of("hybrid", 1, 4))
    assert one_point_note(findings).startswith("2 of the 3 runs ended with a front of one")
    assert [row["Spacing"][1] for row in readable(findings, ["egnsga2", "nsga2"], Units())] == ["too few plans", ""]
    assert short_budget_note(findings).startswith("Runs of EGNSGA-II ended in their first generation")
    assert one_point_note(findings_of(curved)) == short_budget_note(findings_of(curved)) == ""


def test_costs_are_told_in_the_currency_and_a_finish_as_a_clock_time():
    findings = findings_of(*five("egnsga2", 217), *five("hybrid", 197), problem=article_problem("finish"))
    assert cost_verdict(findings, Units("€")).endswith("cost is €200 with Hybrid and €220 with EGNSGA-II (+10.0%).")
    (row,) = readable(findings, ["hybrid"], Units("€"))
    assert (row["Cheapest cost (€)"], row["Its last finish"]) == (("200", "199–201"), ("01:00", ""))


def test_the_hybrids_switches_are_each_turned_and_tested_against_the_hybrid(monkeypatch):
    @dataclass(frozen=True)
    class Switches:
        sails: bool = field(default=True, metadata={"words": "sails"})
        long_oars: bool = field(default=False, metadata={"words": "long oars"})

    variants = hybrid_variants(Switches())
    assert [(name, each.label, each.switches) for name, each in variants.items()] == [
        ("hybrid-no-sails", "Hybrid without sails", Switches(False, False)),
        ("hybrid-with-long-oars", "Hybrid with long oars", Switches(True, True)),
    ]
    for name, variant in variants.items():
        monkeypatch.setitem(CONTENDERS, name, variant)
    costs = {"egnsga2": 900, "no-group": 900, "hybrid": 100, "hybrid-no-sails": 100, "hybrid-with-long-oars": 200}
    findings = findings_of(*(run for name, cost in costs.items() for run in five(name, cost)))
    assert findings.algorithms == ["egnsga2", "hybrid"]
    assert ablation_verdict(findings, "hybrid") == "A clear loss from long oars. No clear change from sails."
    assert ablation_verdict(findings) == "No clear change from the elimination group."


def test_the_ablation_says_which_parts_gain():
    findings = findings_of(
        *five("egnsga2", 100), *five("no-group", 100), *five("no-guidance", 9), *five("no-cyclic", 200)
    )
    assert ablation_verdict(findings) == (
        "A clear gain from cyclic elimination. A clear loss from best-guided mutation. "
        "No clear change from the elimination group."
    )


def test_a_run_cannot_win_by_leaving_orders_out():
    findings = findings_of(run_of("egnsga2", 1, 10, left_out=(0,)), run_of("nsga2", 1, 99))
    assert findings.median("egnsga2", "hypervolume") == 0 < findings.median("nsga2", "hypervolume")
    assert math.isnan(findings.median("egnsga2", "cost"))
    assert findings.band("egnsga2", "generation", "least_sum")["median"].isna().all()
    assert "1 of the 2 runs served less well" in service_note(findings)


def test_convergence_holds_each_value_until_the_next():
    runs = run_of("egnsga2", 1, 399, 199, 99), run_of("egnsga2", 2, 599, 299.5, 299)
    findings = findings_of(*runs)
    assert findings.band("egnsga2", "generation", "least_sum")["median"].tolist() == [500, 250.25, 200]
    by_seconds = findings.band("egnsga2", "seconds", "least_sum").dropna()
    assert by_seconds[["seconds", "median"]].to_numpy().tolist() == [[2, 400], [3, 350], [4, 200.25], [6, 200]]
    assert findings.scores["settled"].tolist() == [3, 2]
    assert snapshot_at(runs[1], "seconds", 5).generation == 2 and snapshot_at(runs[1], "seconds", 1) is None


def test_the_true_front_and_table_3_apply_only_while_the_case_is_unedited():
    def edited(**changes):
        day = article_problem().day
        day = replace(day, orders=(*day.orders[1:], replace(day.orders[0], **changes)))
        return Problem(day, StraightLines(day), "driving")

    assert len(exact_front(article_problem("duration"))) == 16
    assert len(exact_front(edited(name="North store"))) == 10
    assert exact_front(edited(demand=3.6)) is None and exact_front(article_problem("finish")) is None
    cases = (article_problem(), article_problem("duration"), edited(demand=3.6))
    assert [len(findings_of(run_of("nsga2", 1, 5), problem=case).table_3) for case in cases] == [4, 0, 0]


@pytest.mark.parametrize(
    ("subject", "contenders", "seeds", "cause"),
    [
        ("zdt5", ("nsga2",), 1, "must be one of zdt1"),
        ("zdt1", (), 1, "at least one algorithm"),
        ("zdt1", ("spea2",), 1, "no algorithm named spea2"),
        ("zdt1", ("nsga2",), 0, "number of seeds"),
        ("zdt1", ("hybrid",), 1, "cannot solve zdt1"),
        (random_problem(0), ("hybrid",), 1, "budget in seconds"),
    ],
)
def test_a_study_that_makes_no_sense_is_refused(subject, contenders, seeds, cause):
    with pytest.raises(InputError, match=cause):
        Study("", subject, contenders, seeds, SearchSettings(iterations=5))
