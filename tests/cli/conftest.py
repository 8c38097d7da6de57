import csv
import io
import json

import pytest

from solver.cli import main
from tests.reading.files import ORDER_FILES


@pytest.fixture
def solve(tmp_path, capsys):
    """Gives the exit status, the plans (None if no file was written) and standard error."""

    def run(orders, *flags, vehicles="vehicles.csv", depot="0,0"):
        out = tmp_path / "plans.json"
        out.unlink(missing_ok=True)
        flags += ("--vehicles", str(ORDER_FILES / vehicles)) if vehicles else ()
        flags += ("--depot", depot) if depot else ()
        status = main(
            ["solve", str(ORDER_FILES / orders), *flags, "--iterations", "3", "--threads", "1", "--out", str(out)]
        )
        return status, json.loads(out.read_bytes())["plans"] if out.exists() else None, capsys.readouterr().err

    return run


@pytest.fixture
def read(capsys):
    """Gives the exit status, the printed table by column, and standard error."""

    def run(file, *flags):
        status = main(["read", str(ORDER_FILES / file), *flags])
        out, err = capsys.readouterr()
        return status, {name: cells for name, *cells in zip(*csv.reader(io.StringIO(out)), strict=True)}, err

    return run
