"""Finding the Python on this computer that suits Fleetfront best. Old Pythons run this too, from 3.8 on."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_VERSIONS = ("3.12", "3.13", "3.14", "3.11")  # in the order of preference
_NEWEST_KNOWN = (3, 14)
_PLATFORMS = ("Windows x64", "macOS arm64", "Linux x64", "Linux arm64")
_NUMBA = "Its search uses the package numba, which"

_DESCRIBE = """
import json, platform, sys, sysconfig
machine = sysconfig.get_platform() if sys.platform == "win32" else platform.machine()
libc = platform.libc_ver()[1] if sys.platform == "linux" else ""
print(json.dumps([sys.executable, sys.version_info[:2], platform.system(), machine, platform.mac_ver()[0] or libc]))
"""
_MACHINES = {"win-amd64": "x64", "win-arm64": "arm64", "win32": "32-bit", "x86_64": "x64", "aarch64": "arm64"}


class Python(NamedTuple):
    path: str
    version: tuple[int, ...]
    system: str
    machine: str
    release: tuple[int, ...] = ()  # of macOS, or of glibc on Linux

    @property
    def name(self) -> str:
        return "Python " + ".".join(map(str, self.version))

    @property
    def platform(self) -> str:
        return f"{self.system} {self.machine}"

    @property
    def why_unfit(self) -> str:
        """Blank if it can run Fleetfront."""
        if self.platform == "macOS x64":
            return f"{_NUMBA} is not made for Intel Macs. On a Mac with an Apple chip, install a Python for that chip."
        if self.system == "Windows" and self.machine != "x64":
            return f"Some packages are not made for this {self.machine} Python. Install the 64-bit (x64) Python."
        if self.platform not in _PLATFORMS:
            return f"{_NUMBA} is not made for {self.platform}."
        if self.system == "macOS" and self.release < (12,):
            return f"{_NUMBA} needs macOS 12 or later."
        if self.system == "Linux" and self.release < (2, 28):
            return f"{_NUMBA} needs a Linux with glibc 2.28 or later, such as Debian 10 or Ubuntu 20.04."
        if self.version < (3, 11):
            return f"It needs Python 3.11 or later, and this is {self.name}. Install Python 3.12, 3.13 or 3.14."
        return ""

    @property
    def has_road_engine(self) -> bool:
        """The same conditions as in requirements.txt."""
        old_mac = self.system == "macOS" and self.release < (15,)
        return self.version >= (3, 12) and self.platform in _PLATFORMS and not old_mac

    @property
    def merit(self) -> tuple[bool, ...]:
        # A Python newer than those that we know may lack wheels.
        return not self.why_unfit, self.version <= _NEWEST_KNOWN, self.has_road_engine


def describe(*command: str | Path) -> Python | None:
    """None if the command starts no Python, as with pyenv's idle shims and the Windows Store's placeholder."""
    try:
        answer = subprocess.run(
            [*command, "-I", "-c", _DESCRIBE], input=b"", capture_output=True, check=True, timeout=60
        )
        path, version, system, machine, release = json.loads(answer.stdout)
    except (OSError, ValueError, subprocess.SubprocessError):
        return None
    numbers = tuple(map(int, re.findall(r"\d+", release)))
    return Python(path, tuple(version), system.replace("Darwin", "macOS"), _MACHINES.get(machine, machine), numbers)


def best_python() -> Python:
    """The one that runs this script, unless another is better."""
    found = []
    for command in _commands():
        if python := describe(*command):
            found.append(python)
            if all(python.merit):
                break
    return max(found, key=lambda python: python.merit)


def _commands() -> Iterator[list[str]]:
    yield [sys.executable]
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    for version in _VERSIONS:
        if os.name == "nt":
            yield ["py", f"-{version}"]
        # An installer on a Mac does not always put its Python on the PATH.
        for folder in (None, "/opt/homebrew/bin", f"/Library/Frameworks/Python.framework/Versions/{version}/bin"):
            if path := shutil.which(f"python{version}", path=folder):
                yield [path]
        for installed in sorted(pyenv.glob(f"versions/{version}.*[0-9]/bin/python")):
            yield [str(installed)]
