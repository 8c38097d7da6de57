import time
from argparse import Namespace
from functools import partial

from benchmarks.jobs import Job, run_jobs


def test_a_logged_job_is_not_run_again_and_one_that_hangs_or_fails_is(tmp_path, monkeypatch):
    args = Namespace(at_once=2, log=tmp_path / "log.jsonl")
    first = run_jobs([Job("a", partial(dict, cost=1), 0), Job("b", partial(int, "no number"), 0)], args)
    assert first == [{"cost": 1}, {"error": "failed"}]
    monkeypatch.setattr("benchmarks.jobs._SET_UP_S", 0)
    logged, hung = run_jobs([Job("a", partial(dict, cost=2), 0), Job("b", partial(time.sleep, 600), 0)], args)
    assert logged["cost"] == 1 and "no answer" in hung["error"]
