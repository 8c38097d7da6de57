"""The Today page: a published day as it runs, or one that made-up drivers play."""

from pathlib import Path

STYLE = Path(__file__).with_name("style.css")
