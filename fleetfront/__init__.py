"""Fleetfront's launcher, and its public Python interface (see docs/interface.md)."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fleetfront._interface import *  # noqa: F403
else:
    # Loaded on first use: once installed, every command and worker passes through this file.

    def __getattr__(name: str) -> object:
        interface = import_module("fleetfront._interface")
        if name == "__all__" or name in interface.__all__:
            return getattr(interface, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*globals(), *__getattr__("__all__")]
