"""The check of contrast, for any page that a test has reached."""

from pathlib import Path

_CHECK = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def contrast_faults(page, when=None):
    """The text and the controls that are too faint, on the page and in its frames.

    With `when`, a function in JavaScript, the page is judged at a moment at which that holds.
    """
    if when:
        check = f"() => ({when})() && (\n{_CHECK.rstrip().removesuffix(';')}\n)()"
        found = [page.wait_for_function(check).json_value()]
    else:
        found = [page.evaluate(_CHECK)]
    found += [frame.evaluate(_CHECK) for frame in page.frames[1:]]
    assert found[0]["judged"]
    return [fault for each in found for fault in each["faults"]]
