"""Where Fleetfront's own files are."""

import os
from pathlib import Path

from platformdirs import user_data_path

APP_FOLDER = Path(__file__).resolve().parents[2]  # the checkout, or the installed package
SAMPLES = APP_FOLDER / "data"


def data_folder() -> Path:
    """The folder for saved days, remembered choices and road graphs. It may not exist yet."""
    chosen = os.environ.get("FLEETFRONT_DATA_DIR")
    return Path(chosen).expanduser() if chosen else user_data_path("fleetfront", appauthor=False)
