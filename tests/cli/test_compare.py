import csv
import json
import sys

import pytest

from solver.analysis.study.contenders import ARTICLES_FOUR, ablation_of
from solver.analysis.study.design import Trial
from solver.analysis.study.runs import Failure, perform
from solver.cli import compare, main
from solver.files.folders import SAMPLES
from solver.store.units import Units, save_units
from tests.files.held_files import held_by_excel

TINY = ["--population", "6", "--iterations", "2"]


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """Worker processes have tests of their own, and take seconds to start. Here seed 13 always fails."""

    def run_here(log, workers, stop):
        for trial in log.study.trials:
            log.record(Failure(trial, "Unlucky.") if trial.seed == 13 else perform(log.study, trial))

    monkeypatch.setattr(compare, "run_locally", run_here)


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_a_day_from_files_is_compared_and_its_figures_written(tmp_path, capsys):
    day = [str(SAMPLES / "article/orders.csv"), "--vehicles", str(SAMPLES / "article/vehicles.csv"), "--depot", "55,45"]
    assert main(["compare", *day, "--algorithms", "nsga2,mopso", "--seeds", "2", *TINY, "--out", str(tmp_path)]) == 0
    printed = capsys.readouterr().out
    assert "best median hypervolume" in printed and "Cheapest cost (yuan)" in printed
    runs = rows(tmp_path / "runs.csv")
    assert [Trial(row["contender"], int(row["seed"])) for row in runs] == [
        ("nsga2", 1),
        ("nsga2", 2),
        ("mopso", 1),
        ("mopso", 2),
    ]
    costs = [float(row["cost"]) for row in runs[:2]]
    assert float(rows(tmp_path / "summary.csv")[0]["cost_median"]) == pytest.approx(sum(costs) / 2)
    assert sum(row["contender"] == "true front" for row in rows(tmp_path / "fronts.csv")) == 16
    assert len(rows(tmp_path / "convergence.csv")) == 8


def test_the_ablation_takes_in_the_hybrids_switches_only_where_it_takes_part(tmp_path, capsys):
    save_units(Units("€"))
    (tmp_path / "orders.csv").write_text("id,x,y\na,3,4\n")
    (tmp_path / "vans.csv").write_text("id,capacity,speed_kmh,cost_per_km\nvan,9,60,2\n")
    day = [str(tmp_path / "orders.csv"), "--vehicles", str(tmp_path / "vans.csv"), "--depot", "0,0"]

    def contenders(*words):
        assert main(["compare", *day, "--ablation", "--seeds", "1", *words, "--out", str(tmp_path)]) == 0
        return [row["contender"] for row in rows(tmp_path / "runs.csv")]

    articles = ["no-group", "no-guidance", "no-cyclic", "no-parts"]
    assert contenders(*TINY) == [*ARTICLES_FOUR, *articles]
    with_hybrid = contenders("--algorithms", "hybrid", "--seconds", "0.02")
    assert with_hybrid == ["hybrid", "egnsga2", *articles, *ablation_of("hybrid")]
    printed = capsys.readouterr().out
    for words in ("Hybrid's parts: 1 seed is too few", "Every run ended with a front of one plan", "cost is €20.00"):
        assert words in printed


def test_a_failed_run_is_reported_and_the_rest_are_kept(tmp_path, capsys):
    words = ["zdt2", "--algorithms", "egnsga2", "--seed", "12", "--seeds", "3", *TINY, "--out", str(tmp_path)]
    assert main(["compare", *words]) == 1
    assert "Failed: EGNSGA-II, seed 13: Unlucky." in capsys.readouterr().err
    assert [row["seed"] for row in rows(tmp_path / "runs.csv")] == ["12", "14"]
    assert rows(tmp_path / "failures.csv") == [{"contender": "egnsga2", "seed": "13", "cause": "Unlucky."}]


def test_one_command_rebuilds_the_articles_figures_and_table(tmp_path):
    assert main(["compare", "--article", "--seeds", "1", *TINY, "--out", str(tmp_path)]) == 0
    assert all((tmp_path / f"figure-{number}.png").read_bytes().startswith(b"\x89PNG") for number in (6, 7, 8, 9))
    cost = float(rows(tmp_path / "case/runs.csv")[0]["cost"])
    assert f"| EGNSGA-II | 4,047.52 · 24.57 h | {cost:,.2f}" in (tmp_path / "tables.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["zdt9"], "zdt9 is not a file, nor one of article"),
        (["--algorithms", "hybrid", "--iterations", "5"], "budget in seconds"),
        (["zdt1", "--depot", "1,2"], "go with a file of orders"),
        (["--rush-hours", "07:00-09:00=2"], "--rush-hours go with a file of orders, not with article"),
        (["--article", "--matrix", "km.csv"], "--matrix go with a file of orders"),
        (["--article", "zdt1"], "has its own problems"),
        (["--workers", "0"], "number of workers"),
        (["--population", "1"], "population must be"),
        (["--out", __file__], "Cannot be used as a folder"),
    ],
)
def test_bad_input_is_named(words, cause, capsys):
    assert main(["compare", *words]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "name"), [([], "runs.csv"), (["--article"], "zdt4/fronts.csv"), (["--article"], "figure-9.png")]
)
def test_a_file_that_excel_holds_is_named_before_any_run(words, name, tmp_path, monkeypatch, capsys):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("old")
    monkeypatch.setattr(compare, "run_locally", lambda *_: pytest.fail("A study began."))
    with held_by_excel((tmp_path / name).name):
        assert main(["compare", *words, "--out", str(tmp_path)]) == 2
    assert f"{tmp_path / name}: Cannot be written: it is open" in capsys.readouterr().err


def test_a_cluster_without_dask_says_what_to_install(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["compare", "zdt1", "--scheduler", "tcp://127.0.0.1:1"]) == 2
    assert "pip install" in capsys.readouterr().err


def test_solve_takes_a_test_function_in_the_place_of_orders(tmp_path, capsys):
    out = tmp_path / "front.json"
    assert main(["solve", "zdt1", "--algorithm", "nsga3", *TINY, "--out", str(out)]) == 0
    for point in json.loads(out.read_text())["front"]:
        g = 1 + 9 * sum(point["x"][1:]) / 29
        assert (point["f1"], point["f2"]) == pytest.approx((point["x"][0], g * (1 - (point["x"][0] / g) ** 0.5)))
    assert main(["solve", "zdt1", "--out", str(out)]) == 2
    assert "Choose egnsga2" in capsys.readouterr().err
