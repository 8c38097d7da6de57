"""Check that `pip install -r requirements.txt` needs no compiler on any computer that Fleetfront supports.

Usage: python scripts/check_wheels.py [--systems NAME ...] [--pythons 3.N ...] [--requirements FILE]

It runs this Python's pip, with its usual index and settings, as if on each computer in turn. Nothing is installed or
built. With pip 25.3 or later, only the packages' metadata is downloaded.
"""

import argparse
import json
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple, NoReturn
from unittest.mock import patch

ROOT = Path(__file__).resolve().parent.parent
PYTHONS = ("3.11", "3.12", "3.13", "3.14")


class System(NamedTuple):
    sys_platform: str
    name: str
    machine: str
    release: str
    wheel_tags: list[str]


def _manylinux(machine: str) -> list[str]:
    """The tags of glibc 2.28, the oldest that numba has wheels for."""
    older = [f"{name}_{machine}" for name in ("manylinux2014", "manylinux2010", "manylinux1")]
    return [f"manylinux_2_{minor}_{machine}" for minor in range(28, 4, -1)] + older


SYSTEMS = {
    "windows-x64": System("win32", "Windows", "AMD64", "11", ["win_amd64"]),
    "macos-13-arm64": System("darwin", "Darwin", "arm64", "22.6.0", ["macosx_13_0_arm64"]),
    "macos-15-arm64": System("darwin", "Darwin", "arm64", "24.6.0", ["macosx_15_0_arm64"]),
    "linux-x64": System("linux", "Linux", "x86_64", "6.8.0-45-generic", _manylinux("x86_64")),
    "linux-arm64": System("linux", "Linux", "aarch64", "6.8.0-45-generic", _manylinux("aarch64")),
}


def markers_of(system: System, python: str) -> dict[str, str]:
    """What the conditions in a list of requirements see there."""
    return {
        "implementation_name": "cpython",
        "implementation_version": f"{python}.9",
        "os_name": "nt" if system.name == "Windows" else "posix",
        "platform_machine": system.machine,
        "platform_python_implementation": "CPython",
        "platform_release": system.release,
        "platform_system": system.name,
        "platform_version": "",
        "python_full_version": f"{python}.9",
        "python_version": python,
        "sys_platform": system.sys_platform,
    }


class Unfit(Exception):
    pass


def resolve(requirements: Path, system: System, python: str) -> dict[str, str]:
    """The version that pip picks of each package. pip can run only once in a process."""
    from pip._internal.cli.main import main as pip
    from pip._internal.exceptions import CommandError

    files: list[str] = []

    def refuse_to_build(archive: Any, *_: object) -> NoReturn:
        files.append(archive.req.link.filename)
        raise CommandError("A source archive would be built.")

    with TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        flags = ["--dry-run", "--ignore-installed", "--quiet", f"--report={report}", f"--python-version={python}.9"]
        flags += [f"--platform={tag}" for tag in system.wheel_tags]
        # Given only --platform, pip would not look at source archives, and would read conditions as on this machine.
        with (
            patch("pip._internal.cli.cmdoptions.check_dist_restriction"),
            patch("pip._vendor.packaging.markers.default_environment", lambda: markers_of(system, python)),
            patch(
                "pip._internal.distributions.sdist.SourceDistribution.prepare_distribution_metadata", refuse_to_build
            ),
        ):
            failed = pip(["install", *flags, "-r", str(requirements)])
        picked = [] if failed else json.loads(report.read_text(encoding="utf-8"))["install"]

    # Where an index serves a source archive's metadata, pip picks it without building it.
    files += [package["download_info"]["url"].rpartition("/")[2] for package in picked]
    if archives := [file for file in files if not file.endswith(".whl")]:
        raise Unfit(f"pip picks {', '.join(archives)}")
    if failed:
        raise Unfit("pip finds no set of packages")
    return {package["metadata"]["name"].replace("_", "-"): package["metadata"]["version"] for package in picked}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--systems", nargs="+", choices=SYSTEMS, default=list(SYSTEMS))
    parser.add_argument("--pythons", nargs="+", metavar="3.N", default=PYTHONS)
    parser.add_argument("--requirements", type=Path, default=ROOT / "requirements.txt")
    args = parser.parse_args()

    status = 0
    print("| System | Python | Result | Road engine |\n|---|---|---|---|")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as processes:
        for name in args.systems:
            for python in args.pythons:
                try:
                    versions = processes.submit(resolve, args.requirements, SYSTEMS[name], python).result()
                    result = f"{len(versions)} wheels | {versions.get('osrm-bindings', 'none')}"
                except Unfit as error:
                    result, status = f"FAILS: {error} |", 1
                print(f"| {name} | {python} | {result} |", flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main())
