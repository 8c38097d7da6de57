"""The dashboard as a child process on a free loopback port, and a Chromium that reaches nothing else."""

import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from typing import Self

ROOT = Path(__file__).resolve().parents[2]

PLAIN_NAME = "drivers.test"  # loopback, under a name that browsers do not trust as they do localhost
OFFLINE = [
    f"--host-resolver-rules=MAP {PLAIN_NAME} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-gpu",
]


def installed_chromium() -> str | None:
    """None leaves playwright to use its own. The headless shell draws no toolbars, and so takes less time."""
    names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


class Server:
    def __init__(self, folder: str | Path, **environment: str) -> None:
        self.folder, self.environment = Path(folder), environment
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.data_folder = self.folder / "data"
        self.log = self.folder / "server.log"

    def start(self) -> Self:
        self.folder.mkdir(parents=True, exist_ok=True)
        command = ["streamlit", "run", str(ROOT / "app.py"), f"--server.port={self.port}", "--server.headless=true"]
        environment = os.environ | {"FLEETFRONT_DATA_DIR": str(self.data_folder)} | self.environment
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", *command], cwd=self.folder, env=environment, stdout=log, stderr=log
            )
        deadline = time.monotonic() + 120
        while self.process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return self
            time.sleep(0.1)
        self.kill()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        try:
            self.process.wait(10)
        except subprocess.TimeoutExpired:
            self.kill()
