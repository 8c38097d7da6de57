"""The check of contrast, for any page that a test has reached."""

from pathlib import Path

_CHECK = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def contrast_faults(page):
    """The text and the controls that are too faint, on the page and in its frames."""
    found = [frame.evaluate(_CHECK) for frame in page.frames]
    assert found[0]["judged"]
    return [fault for each in found for fault in each["faults"]]
