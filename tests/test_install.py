"""Choosing a Python and packages for other computers, which are only described here. Nothing asks a package index."""

import ast
import subprocess
import sys
import zipfile

import pytest
from packaging.requirements import Requirement

from scripts import pythons, run
from scripts.check_wheels import PYTHONS, SYSTEMS, markers_of
from scripts.pythons import Python

LINUX = {"system": "Linux", "machine": "x64", "release": (2, 36)}
COMPUTERS = [
    (SYSTEMS["windows-x64"], ("Windows", "x64"), "26.10.0.post1.dev0"),
    (SYSTEMS["macos-13-arm64"], ("macOS", "arm64", (13, 6)), None),
    (SYSTEMS["macos-13-arm64"]._replace(release="23.6.0"), ("macOS", "arm64", (14, 7)), None),
    (SYSTEMS["macos-15-arm64"], ("macOS", "arm64", (15, 0)), "26.10.0"),
    (SYSTEMS["macos-15-arm64"]._replace(release="25.2.0"), ("macOS", "arm64", (26, 2)), "26.10.0"),
    (SYSTEMS["macos-15-arm64"]._replace(machine="x86_64"), ("macOS", "x64", (15, 0)), None),
    (SYSTEMS["linux-x64"]._replace(release="5.4.23.1-generic"), ("Linux", "x64", (2, 36)), "26.10.0"),
    (SYSTEMS["linux-arm64"], ("Linux", "arm64", (2, 36)), "26.10.0"),
]


@pytest.mark.parametrize(("system", "described", "wheel"), COMPUTERS)
def test_the_road_engine_is_asked_for_just_where_it_has_a_wheel(system, described, wheel):
    lines = (run.ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    engines = [Requirement(line) for line in lines if line.startswith("osrm-bindings")]
    for version in PYTHONS:
        asked = [str(engine.specifier) for engine in engines if engine.marker.evaluate(markers_of(system, version))]
        assert asked == ([f"=={wheel}"] if wheel and version != "3.11" else [])
        assert Python("", (3, int(version[2:])), *described).has_road_engine == bool(asked)


def test_the_check_of_wheels_notices_a_source_archive(tmp_path):
    """As with the road engine: the release has no wheel for Windows, and a range passes over the pre-release."""
    for version, tag in (("1.0", "macosx_13_0_arm64"), ("1.0.post1.dev0", "win_amd64")):
        with zipfile.ZipFile(tmp_path / f"engine-{version}-cp312-abi3-{tag}.whl", "w") as wheel:
            folder = f"engine-{version}.dist-info"
            wheel.writestr(f"{folder}/METADATA", f"Metadata-Version: 2.1\nName: engine\nVersion: {version}\n")
            wheel.writestr(f"{folder}/WHEEL", "Wheel-Version: 1.0\n")
    with zipfile.ZipFile(tmp_path / "engine-1.0.zip", "w") as archive:
        archive.writestr("engine-1.0/setup.py", "")
    (tmp_path / "list.txt").write_text('--no-index\n--find-links .\nengine>=1.0; sys_platform != "linux"\n')
    flags = ["--systems", "windows-x64", "macos-13-arm64", "--pythons", "3.13", "--requirements", "list.txt"]
    command = [sys.executable, run.ROOT / "scripts/check_wheels.py", *flags]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stdout.splitlines()[2:] == [
        "| windows-x64 | 3.13 | FAILS: pip picks engine-1.0.zip | |",
        "| macos-13-arm64 | 3.13 | 1 wheels | none |",
    ]


@pytest.fixture
def computer(monkeypatch):
    """Takes the Pythons that are there; the first runs the script. Gives the commands that the script then runs."""

    def have(*found, in_venv=None):
        commands = []
        monkeypatch.setattr(pythons, "_commands", lambda: ([python] for python in found))
        monkeypatch.setattr(pythons, "describe", lambda python: python)
        monkeypatch.setattr(run, "describe", lambda path: in_venv)
        monkeypatch.setattr(subprocess, "run", lambda command, **_: commands.append(command))
        return commands

    return have


@pytest.mark.parametrize(
    ("minors", "chosen"), [((11, 13), 13), ((9, 11), 11), ((14, 12), 14), ((15, 12), 12), ((15,), 15), ((11, 10), 11)]
)
def test_the_setup_prefers_a_python_with_a_road_engine(computer, minors, chosen):
    commands = computer(*(Python(f"python3.{minor}", (3, minor), **LINUX) for minor in minors), None)
    run.prepare_venv()
    assert [command[:3] for command in commands] == [[f"python3.{chosen}", "-m", "venv"]]


def test_a_venv_that_works_is_kept_and_a_better_python_is_only_mentioned(computer, capsys):
    commands = computer(Python("new", (3, 13), **LINUX), in_venv=Python("old", (3, 11), **LINUX))
    run.prepare_venv()
    assert commands == []
    assert "With Python 3.13 you could route on a map file" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("python", "words"),
    [
        (Python("", (3, 12), "macOS", "x64", (15, 1)), "numba, which is not made for Intel Macs"),
        (Python("", (3, 12), "macOS", "arm64", (11, 7)), "macOS 12 or later"),
        (Python("", (3, 12), "Windows", "32-bit"), r"64-bit \(x64\) Python"),
        (Python("", (3, 12), "Linux", "armv7l", (2, 36)), "not made for Linux armv7l"),
        (Python("", (3, 12), "Linux", "x64"), "glibc 2.28"),
        (Python("", (3, 9), "macOS", "arm64", (15, 1)), "Python 3.11 or later, and this is Python 3.9"),
    ],
)
def test_a_computer_that_cannot_run_it_is_told_why_before_any_download(computer, python, words):
    commands = computer(python)
    with pytest.raises(SystemExit, match=words):
        run.main(["dashboard"])
    assert commands == []


def test_a_real_python_describes_itself_and_a_missing_one_does_not(tmp_path):
    python = pythons.describe(sys.executable)
    assert (python.version, python.why_unfit) == (sys.version_info[:2], "")
    assert python.path == sys.executable
    assert pythons.describe(tmp_path / "python") is None


@pytest.mark.parametrize("name", ["run.py", "pythons.py"])
def test_an_old_python_can_read_the_setup(name):
    code = (run.ROOT / "scripts" / name).read_text(encoding="utf-8")
    assert ast.unparse(ast.parse(code, feature_version=(3, 8)).body[1]) == "from __future__ import annotations"
