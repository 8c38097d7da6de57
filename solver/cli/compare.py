"""`compare`: run algorithms over seeds, print how they did, and write the figures."""

import argparse
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path
from threading import Event

from tqdm import tqdm

from solver.algorithms.evolution.zdt import ZDT_NAMES
from solver.algorithms.settings import SearchSettings
from solver.analysis.study import article_case
from solver.analysis.study.caveats import one_point_note, service_note, short_budget_note
from solver.analysis.study.cluster import run_on_cluster
from solver.analysis.study.contenders import ARTICLES_FOUR, ARTICLES_OWN, CONTENDERS, ablation_of, is_hybrid
from solver.analysis.study.design import Study
from solver.analysis.study.findings import StudyFindings
from solver.analysis.study.local import run_locally
from solver.analysis.study.runs import StudyLog
from solver.analysis.study.tables import FILES, as_text, csv_file, readable, reference_text
from solver.analysis.study.verdicts import ablation_verdict, cost_verdict, verdict
from solver.cli.inputs import add_input_arguments, tables_from
from solver.cli.messages import say
from solver.cli.search_progress import stop_on_interrupt
from solver.cli.travel import add_travel_arguments, day_and_travel
from solver.cores import usable_cores
from solver.files.atomic import check_writable, write_together
from solver.model import TIME_MEASURES, Fault, InputError, Problem

SOME_RUNS_FAILED = 1
INTERRUPTED = 130
_SEEDS, _GENERATIONS = 5, 200
_SETTINGS = ("seconds", "iterations", "population", "group_size", "crossover_rate", "mutation_rate", "seed")
_DAY_FLAGS = ("vehicles", "depot", "depots", "rush_hours", "split", "set", "vehicle_set", "roads", "matrix")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = f"article (the default), {', '.join(ZDT_NAMES)}, or a file of orders"
    parser.add_argument("problem", metavar="PROBLEM", nargs="?", help=about)
    add_input_arguments(parser, optional=True)
    parser.add_argument("--time-measure", choices=TIME_MEASURES, help="default: driving for article, else duration")
    parser.add_argument("--out", metavar="FOLDER", type=Path, help="write the figures there, as CSV")

    group = parser.add_argument_group("the study")
    presets = group.add_mutually_exclusive_group()
    presets.add_argument("--quick", action="store_true", help="a small study of the article's case, for a demo")
    presets.add_argument("--article", action="store_true", help="rebuild the article's figures 6 to 9 and table 3")
    about = f"from {', '.join(CONTENDERS)} (default: the first four)"
    group.add_argument("--algorithms", metavar="A,B", nargs="+", help=about)
    about = "also run egnsga2 without each of its parts, and hybrid, if it takes part, with each of its own switched"
    group.add_argument("--ablation", action="store_true", help=about)
    group.add_argument("--seeds", metavar="N", type=int, help=f"runs of each algorithm (default: {_SEEDS})")
    group.add_argument("--seed", metavar="N", type=int, help="the first seed (default: 1)")
    group.add_argument("--iterations", metavar="N", type=int, help=f"generations a run (default: {_GENERATIONS})")
    group.add_argument("--seconds", metavar="S", type=float, help="seconds a run; the only budget that hybrid can join")
    group.add_argument("--population", metavar="N", type=int, help="default: 100")
    group.add_argument("--group-size", metavar="N", type=int, help="default: two fifths of the population")
    group.add_argument("--crossover-rate", metavar="P", type=float, help="the chance that two parents are crossed")
    group.add_argument("--mutation-rate", metavar="P", type=float, help="the chance that a variable mutates")

    places = parser.add_argument_group("where it runs").add_mutually_exclusive_group()
    places.add_argument("--workers", metavar="N", type=int, help="runs at once on this machine (default: its cores)")
    places.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler, such as tcp://HOST:8786")
    add_travel_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.workers is not None and not 1 <= args.workers <= 256:
        raise InputError(f"The number of workers must be from 1 to 256, not {args.workers}.")
    studies = _studies(args)
    out = args.out or (Path("article") if args.article else None)
    if out:
        for study in studies:
            _prepare(_folder_of(study, out, args), FILES)
    if out and args.article:
        from solver.analysis.study.article_report import ARTICLE_FILES  # late: it loads matplotlib

        _prepare(out, ARTICLE_FILES)

    found, failed = [], False
    with stop_on_interrupt() as stop:
        for study in studies:
            log = _conduct(study, args, stop)
            for failure in log.failures:
                say(f"Failed: {failure.trial}: {failure.cause}")
            failed |= bool(log.failures)
            if log.runs:
                found.append(StudyFindings.of(log))
                _print(found[-1])
                if out:
                    folder = _folder_of(study, out, args)
                    write_together({folder / name: csv_file(found[-1], name) for name in FILES})
            if stop.is_set():
                say(f"Stopped after {log.ended} of {log.total} runs.")
                return INTERRUPTED

    if out and args.article and [each.baseline for each in found] == [ARTICLES_OWN] * len(studies):
        write_together({out / name: make(found[0], found[1:]) for name, make in ARTICLE_FILES.items()})
    if out and found:
        say(f"Written to {out}.")
    return SOME_RUNS_FAILED if failed else 0


def _studies(args: argparse.Namespace) -> list[Study]:
    """A preset, or the defaults, with whatever the flags change."""
    changes = {name: getattr(args, name) for name in _SETTINGS if getattr(args, name) is not None}
    if args.seconds is not None:
        changes.setdefault("iterations", None)
    names = [name.strip().lower() for word in args.algorithms or () for name in word.split(",") if name.strip()]
    if any(map(is_hybrid, names)):
        changes.setdefault("iterations", None)

    def changed(study: Study, title: str, subject: Problem | str) -> Study:
        contenders = [*(study.contenders if args.algorithms is None else names)]
        if args.ablation:
            contenders += [ARTICLES_OWN, *ablation_of(ARTICLES_OWN)]
            contenders += ablation_of("hybrid") if "hybrid" in contenders else ()
        seeds = study.seeds if args.seeds is None else args.seeds
        settings = replace(study.settings, **changes)
        return Study(title, subject, tuple(dict.fromkeys(contenders)), seeds, settings)

    if args.article:
        if args.problem or args.orders or args.algorithms or args.time_measure:
            raise InputError("--article has its own problems, algorithms and time measure. Leave those out.")
        _refuse_day_flags(args, "--article")
        studies = [article_case.case_study(), *article_case.zdt_studies()]
        return [changed(study, study.title, study.subject) for study in studies]
    usual = Study("", ZDT_NAMES[0], ARTICLES_FOUR, _SEEDS, SearchSettings(iterations=_GENERATIONS, seed=1))
    return [changed(article_case.quick_study() if args.quick else usual, *_subject(args))]


def _subject(args: argparse.Namespace) -> tuple[str, Problem | str]:
    if args.problem and args.orders:
        raise InputError("Name one problem: either PROBLEM or --orders.")
    name = (args.problem or "article").lower()
    if args.orders is None and name in ("article", *ZDT_NAMES):
        _refuse_day_flags(args, name)
        if name in ZDT_NAMES:
            return name.upper(), name
        return article_case.TITLE, article_case.article_problem(args.time_measure or "driving")
    args.orders = args.orders or Path(args.problem)
    if args.problem and not args.orders.exists():
        raise InputError(f"{args.problem} is not a file, nor one of article, {', '.join(ZDT_NAMES)}.")
    day, travel = day_and_travel(tables_from(args), args)
    return args.orders.name, Problem(day, travel.on(day), args.time_measure or "duration")


def _refuse_day_flags(args: argparse.Namespace, problem: str) -> None:
    if given := [f"--{name.replace('_', '-')}" for name in _DAY_FLAGS if getattr(args, name)]:
        raise InputError(f"Flags such as {given[0]} go with a file of orders, not with {problem}.")


def _conduct(study: Study, args: argparse.Namespace, stop: Event) -> StudyLog:
    log = StudyLog(study)
    if study.problem and not args.scheduler:
        from solver.algorithms.search.warmup import ensure_ready

        ensure_ready()  # once here, and not in every worker at the same time
    form = "{l_bar}{bar}| {elapsed}"
    with ThreadPoolExecutor(1) as thread, tqdm(total=1.0, disable=None, leave=False, bar_format=form) as bar:
        if args.scheduler:
            working = thread.submit(run_on_cluster, log, args.scheduler, stop)
        else:
            working = thread.submit(run_locally, log, args.workers or usable_cores(), stop)
        while wait([working], 0.2).not_done:
            bar.n = log.done
            bar.set_description(f"{study.title}, {log.ended} of {log.total} runs")
        working.result()
    return log


def _print(findings: StudyFindings) -> None:
    study, units = findings.study, article_case.units_of(findings.study)
    measure = f", {study.problem.time_measure} hours, {study.problem.travel.label.lower()}" if study.problem else ""
    labels = {name: CONTENDERS[name].label for name in findings.variants}
    apart = "".join(f", and a variant of {labels[name]} against that" for name in labels if name != findings.baseline)
    paragraphs = [
        f"{study.title}{measure}: {study.terms}",
        as_text(readable(findings, findings.contenders, units)),
        f"Medians, over the middle half of the seeds. p tests the hypervolume, up to {reference_text(findings, units)}"
        f", against {CONTENDERS[findings.baseline].label}'s{apart}.",
        verdict(findings),
        cost_verdict(findings, units),
        *(f"{labels[name]}'s parts: {words}" for name in labels if (words := ablation_verdict(findings, name))),
        service_note(findings),
        one_point_note(findings),
        short_budget_note(findings),
    ]
    print("\n\n".join(filter(None, paragraphs)), end="\n\n", flush=True)


def _folder_of(study: Study, out: Path, args: argparse.Namespace) -> Path:
    if not args.article:
        return out
    return out / (study.subject if isinstance(study.subject, str) else "case")


def _prepare(folder: Path, names: Iterable[str]) -> None:
    """A study can take long, so a file that cannot be written is named first."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(Fault(f"Cannot be used as a folder: {str(error.strerror).lower()}.", str(folder))) from error
    for name in names:
        check_writable(folder / name)
