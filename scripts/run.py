"""Set up `.venv` beside the app, then open the dashboard or run the tests in it.

Usage: python3 scripts/run.py dashboard|tests|setup [more arguments]

`setup` only installs what the tests need.
"""

from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from scripts.pythons import best_python, describe  # noqa: E402

VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PIP = PYTHON.with_name("pip" + PYTHON.suffix)
FOR_TESTS = ["requirements.txt", "tests/requirements.txt"]
# Browser tests often wait, so three workers keep two cores busy.
# In the order of their folders, the slow browser tests start early and no worker is left alone at the end.
PYTEST = ["-m", "pytest", "-n", "3", "--dist", "loadfile", "--no-loadscope-reorder"]
# For each job: the files that list its packages, and what Python then runs.
JOBS = {
    "dashboard": (["requirements.txt"], ["-m", "fleetfront"]),
    "tests": (FOR_TESTS, PYTEST),
    "setup": (FOR_TESTS, ["--version"]),
}


def prepare_venv() -> None:
    """Make `.venv` with the best Python, unless one that works is there."""
    present = describe(PYTHON)
    if present and all(present.merit):
        return
    best = best_python()
    if present and not present.why_unfit:
        if best.has_road_engine and not present.has_road_engine:
            print(f"With {best.name} you could route on a map file. To change to it, delete .venv and start again.")
        return
    if best.why_unfit:
        sys.exit(f"Fleetfront cannot run here. {best.why_unfit}\nSee docs/install.md.")
    print(f"Making .venv with {best.name} ...", flush=True)
    subprocess.run([best.path, "-m", "venv", "--clear", VENV], check=True)
    if not best.has_road_engine:
        print("The road engine is not made for this system or this Python (see docs/install.md). The rest works.")


def install(lists: list[str]) -> None:
    """Install these lists of packages, unless they are the same as last time."""
    records = {ROOT / name: VENV / ("installed-" + name.replace("/", "-")) for name in lists}
    if all(record.exists() and record.read_bytes() == wanted.read_bytes() for wanted, record in records.items()):
        return
    print("Installing packages into .venv. This can take a few minutes ...", flush=True)
    if not PIP.exists():
        subprocess.run([PYTHON, "-m", "ensurepip", "--default-pip"], check=True)
    flags = ["--quiet", "--disable-pip-version-check", "--prefer-binary", *(f"--requirement={name}" for name in lists)]
    subprocess.run([PYTHON, "-m", "pip", "install", *flags], cwd=ROOT, check=True)
    for wanted, record in records.items():
        record.write_bytes(wanted.read_bytes())


def main(words: list[str]) -> int | str | None:
    if not words or words[0] not in JOBS:
        return __doc__
    lists, command = JOBS[words[0]]
    try:
        prepare_venv()
        install(lists)
        return subprocess.run([PYTHON, *command, *words[1:]], cwd=ROOT, check=False).returncode
    except subprocess.CalledProcessError:
        return "Setting up .venv failed; the lines above say why."
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
