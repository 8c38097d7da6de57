"""How long a user's own matrix takes to read, in each layout. The figures in it are generated.

python -m benchmarks.matrix [--places N]
"""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.report import argument_parser, print_table
from solver.inputs.reading.matrix import read_matrix_paths


def rows(places: int, folder: Path) -> Iterator[list[str]]:
    ids = ["depot", *(f"{number:05}" for number in range(1, places))]
    km = np.random.default_rng(0).uniform(0.1, 80, (places, places)).round(3) * (1 - np.eye(places))
    minutes = (km * 1.4).round(1)
    pairs = {"from": np.repeat(ids, places), "to": np.tile(ids, places), "km": km.ravel(), "minutes": minutes.ravel()}
    pd.DataFrame(pairs).to_csv(folder / "list.csv", index=False)
    pd.DataFrame(pairs).to_csv(folder / "semicolons.csv", index=False, sep=";", decimal=",")
    pd.DataFrame(km, ids, ids).to_csv(folder / "km.csv")
    pd.DataFrame(minutes, ids, ids).to_csv(folder / "minutes.csv")
    pd.DataFrame(km, ids, ids).to_excel(folder / "km.xlsx")
    layouts = {
        "A list": ["list.csv"],
        "A list with semicolons and decimal commas": ["semicolons.csv"],
        "Two square tables": ["km.csv", "minutes.csv"],
        "One square table in a workbook": ["km.xlsx"],
    }
    for layout, names in layouts.items():
        files = [folder / name for name in names]
        began, cpu_began = time.perf_counter(), time.process_time()
        matrix = read_matrix_paths(files).matrix
        took, cpu_s = time.perf_counter() - began, time.process_time() - cpu_began
        if list(matrix.ids) != ids or not np.allclose(matrix.km, km):
            raise RuntimeError(f"{layout} was not read as it was written.")
        yield [layout, f"{sum(file.stat().st_size for file in files) / 2**20:.0f}", f"{took:.1f}", f"{cpu_s:.1f}"]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--places", type=int, default=1000, help="default: 1000")
    places = parser.parse_args().places
    with tempfile.TemporaryDirectory() as folder:
        print_table([f"{places:,} places", "MB", "Wall s", "CPU s"], rows(places, Path(folder)))


if __name__ == "__main__":
    main()
