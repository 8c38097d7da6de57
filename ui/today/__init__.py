"""The Today page: a published day as it runs, or one that made-up drivers play."""

from pathlib import Path

STYLE = Path(__file__).with_name("style.css")
PLAYBACK = "today-playback"  # the key of a tab's simulation, in its session state
