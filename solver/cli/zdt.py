"""`solve zdt1` to `solve zdt4`: a test function in the place of a day."""

import json
import sys
from dataclasses import asdict
from pathlib import Path

from solver.algorithms.progress import Progress
from solver.algorithms.settings import SearchSettings
from solver.cli.search_progress import stop_on_interrupt
from solver.files.atomic import check_writable, write_whole


def names_zdt(orders: str | Path) -> bool:
    """A file of that name comes first."""
    return str(orders).lower() in ("zdt1", "zdt2", "zdt3", "zdt4") and not Path(orders).is_file()


def run_zdt(orders: str | Path, settings: SearchSettings, out: str | Path) -> int:
    from tqdm import tqdm

    from solver.algorithms.evolution.zdt import solve_zdt

    name = str(orders).lower()
    check_writable(out)
    with stop_on_interrupt() as stop, tqdm(total=100, disable=None, leave=False, bar_format="{l_bar}{bar}|") as bar:

        def show(progress: Progress) -> None:
            bar.set_description(f"Generation {progress.generation:,}", refresh=False)
            bar.update(round(progress.done * 100) - bar.n)

        solved = solve_zdt(name, settings, stop, show)
    front = [
        {"f1": f1, "f2": f2, "x": x} for (f1, f2), x in zip(solved.points.tolist(), solved.genes.tolist(), strict=True)
    ]
    content = {"format": 1, "problem": name, "settings": asdict(settings), "igd": solved.igd, "front": front}
    write_whole(out, json.dumps(content).encode())
    ending = f"{'Stopped after' if solved.stopped else 'After'} {solved.history[-1].generation:,} generations"
    print(f"{ending}: {len(front)} points, IGD {solved.igd:.3g}. Written to {out}.", file=sys.stderr)
    return 0
