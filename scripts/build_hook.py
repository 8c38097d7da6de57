"""Builds the wheel with the whole app inside the package `fleetfront`, so that an install takes no other name.

The checkout says `from solver.model import Day`, and the wheel `from fleetfront.solver.model import Day`. Nothing else
differs, not even a line number.
"""

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PACKAGES = ("solver", "ui")
SHIPPED = ("fleetfront", *PACKAGES, "pages", "data", ".streamlit", "app.py")


class MoveIntoPackage(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.drafts = TemporaryDirectory()
        if version == "editable":
            return
        for file in _shipped_files(Path(self.root)):
            name = file.relative_to(self.root).as_posix()
            source = file
            if file.suffix == ".py":
                source = Path(self.drafts.name, name)
                source.parent.mkdir(parents=True, exist_ok=True)
                source.write_bytes(with_installed_imports(file.read_bytes(), name))
            build_data["force_include"][str(source)] = "fleetfront/" + name.removeprefix("fleetfront/")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.drafts.cleanup()


def _shipped_files(root: Path) -> Iterator[Path]:
    for name in SHIPPED:
        for path in (root / name, *(root / name).rglob("*")):
            # A developer's own secrets stay at home.
            if path.is_file() and "__pycache__" not in path.parts and path.name != "secrets.toml":
                yield path


def with_installed_imports(code: bytes, name: str) -> bytes:
    lines = code.splitlines(keepends=True)
    imports = [node for node in ast.walk(ast.parse(code, name)) if isinstance(node, ast.Import | ast.ImportFrom)]
    # From the right, so that a change never moves another import on its line.
    for node in sorted(imports, key=lambda node: -node.col_offset):
        if isinstance(node, ast.Import):
            if any(_is_ours(alias.name) for alias in node.names):
                raise ValueError(f"{name}, line {node.lineno}: write `from solver.x import y`, not `import solver.x`.")
        elif node.level == 0 and _is_ours(node.module or ""):
            line = lines[node.lineno - 1]
            before, statement = line[: node.col_offset], line[node.col_offset :]
            lines[node.lineno - 1] = before + re.sub(rb"^from\s+", b"from fleetfront.", statement)
    return b"".join(lines)


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] in PACKAGES
