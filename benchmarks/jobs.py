"""Runs a benchmark's jobs, each in a fresh process, and logs each result as a line of JSON as soon as it is known.

A fresh process has its own peak of memory and can be ended if it hangs. The peers' libraries also need to be apart.
"""

import argparse
import json
import multiprocessing
import os
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from queue import SimpleQueue
from typing import Any

Record = dict[str, Any]
_SET_UP_S = 60  # allowed on top of a job's budget: to import, read, compile, and overrun


@dataclass(frozen=True)
class Job:
    name: str  # in the log, so it must tell this job from every other
    measure: Callable[[], Record]  # must pickle
    seconds: float
    threads: int = 1


def add_job_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--at-once", type=int, default=1, metavar="N", help="one-thread runs side by side, one a core")
    parser.add_argument("--log", type=Path, metavar="FILE", help="add each result to it; those in it are not run again")


def run_jobs(jobs: Sequence[Job], args: argparse.Namespace) -> list[Record]:
    """A record for each job. That of a job which failed or hung holds `error` alone, and is not logged."""
    records = _read_log(args.log)
    waiting = [job for job in jobs if job.name not in records]
    on_one_thread = [job for job in waiting if job.threads == 1]
    on_several = [job for job in waiting if job.threads > 1]
    for batch, at_once in ((on_one_thread, args.at_once), (on_several, 1)):
        cores = _cores(at_once)
        with ThreadPoolExecutor(cores.qsize()) as pool:
            names = {pool.submit(_run_job, job, cores): job.name for job in batch}
            try:
                for future in as_completed(names):
                    records[names[future]] = future.result()
                    _log(args.log, names[future], future.result())
            finally:
                pool.shutdown(cancel_futures=True)  # so that Ctrl-C starts no further job
    return [records[job.name] for job in jobs]


def _read_log(path: Path | None) -> dict[str, Record]:
    lines = path.read_text(encoding="utf-8").splitlines() if path and path.exists() else []
    return {record["job"]: record for record in map(json.loads, lines)}


def _log(path: Path | None, name: str, record: Record) -> None:
    print(f"{name}: {record.get('error', 'done')}", file=sys.stderr, flush=True)
    if path and "error" not in record:
        with path.open("a", encoding="utf-8") as file:
            print(json.dumps({"job": name, "ended": time.strftime("%Y-%m-%d %H:%M:%S"), **record}), file=file)


def _cores(at_once: int) -> "SimpleQueue[int | None]":
    """Jobs side by side keep to a core each where the system allows, so that Java's own threads rob no neighbour."""
    cores: SimpleQueue[int | None] = SimpleQueue()
    pinned = at_once > 1 and hasattr(os, "sched_getaffinity")
    for core in sorted(os.sched_getaffinity(0))[:at_once] if pinned else [None] * at_once:
        cores.put(core)
    return cores


def _run_job(job: Job, cores: "SimpleQueue[int | None]") -> Record:
    context, core = multiprocessing.get_context("spawn"), cores.get()
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_measure, args=(job, core, sender))
    process.start()
    sender.close()
    limit_s = 1.5 * job.seconds + _SET_UP_S
    try:
        return receiver.recv() if receiver.poll(limit_s) else {"error": f"no answer in {limit_s:.0f} s"}
    except EOFError:
        return {"error": "failed"}  # it has printed its traceback
    finally:
        process.kill()
        process.join()
        cores.put(core)


def _measure(job: Job, core: int | None, sender: Connection) -> None:
    if core is not None:
        os.sched_setaffinity(0, {core})
    sender.send(job.measure())
