"""How long tables take to read and check, and to refuse. Run as `python -m benchmarks.reading`."""

import argparse
import csv
import io
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import xlsxwriter

from solver.inputs.reading import read_day_tables, read_file
from solver.inputs.tables import build_day, template_csv
from solver.model import InputError

HEADER = ["Order ID", "Name", "Latitude", "Longitude", "Weight (kg)", "Service time", "From", "To", "Address", "Notes"]


def made_up_orders(count: int) -> list[list[str | float]]:
    rng = random.Random(1)
    rows: list[list[str | float]] = [list(HEADER)]
    for number in range(count):
        opens = rng.randint(6, 14)
        place = round(rng.gauss(51.75, 0.05), 6), round(rng.gauss(-1.26, 0.08), 6)
        load, window = round(rng.uniform(1, 90), 2), (f"{opens}:{rng.randrange(60):02d}", f"{opens + 3}:00")
        rows.append([f"A{number}", f"Café {number}", *place, load, 5, *window, f"{number} Example Street", "Ring"])
    return rows


def write_csv(path: Path, rows: list[list[str | float]], european: bool = False) -> None:
    if european:
        rows = [[str(cell).replace(".", ",") for cell in row] for row in rows]
    text = io.StringIO()
    csv.writer(text, delimiter=";" if european else ",").writerows(rows)
    path.write_bytes(text.getvalue().encode("cp1252" if european else "utf-8"))


def write_xlsx(path: Path, rows: list[list[str | float]]) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def timed(work: Callable[[], object], clock: Callable[[], float]) -> float:
    start = clock()
    work()
    return clock() - start


def best_of_three(work: Callable[[], object], clock: Callable[[], float]) -> float:
    return min(timed(work, clock) for _ in range(3))


def refuse(path: Path) -> None:
    try:
        read_file(path)
    except InputError as error:
        if "limit" in str(error):
            return
    raise AssertionError(f"{path.name} was not refused for a limit")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpu", action="store_true", help="count CPU time and not wall time, on a busy machine")
    clock = time.process_time if parser.parse_args().cpu else time.perf_counter
    forms: dict[str, Callable[[Path, list[list[str | float]]], None]] = {
        "CSV, UTF-8": write_csv,
        "CSV, Windows-1252, decimal commas": lambda path, rows: write_csv(path, rows, european=True),
        "xlsx": write_xlsx,
    }
    with tempfile.TemporaryDirectory() as folder:
        orders, fleet = Path(folder, "orders"), Path(folder, "vehicles.csv")
        fleet.write_text(template_csv("vehicles"), encoding="utf-8")
        print("| File | 1,000 orders | 10,000 orders | Refusing 10,001 | Refusing 29,000 | Refusing 40,000 |")
        print("|---|---|---|---|---|---|")
        for form, write in forms.items():
            seconds = []
            for count in (1_000, 10_000):
                write(orders, made_up_orders(count))
                seconds.append(best_of_three(lambda: build_day(read_day_tables(orders, fleet, (51.75, -1.26))), clock))
            for count in (10_001, 29_000, 40_000):
                write(orders, made_up_orders(count))
                seconds.append(timed(lambda: refuse(orders), clock))
            print(f"| {form} | {' | '.join(f'{value:.2f} s' for value in seconds)} |", flush=True)
        command = [sys.executable, "-m", "solver", "read", str(fleet)]
        start_up = best_of_three(lambda: subprocess.run(command, check=True, capture_output=True), time.perf_counter)
        print(f"\nStart-up (`read` on two rows, wall time): {start_up:.2f} s")


if __name__ == "__main__":
    main()
