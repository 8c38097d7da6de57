"""Right-to-left names in left-to-right text.

A browser takes the figures after an Arabic or Hebrew word for a part of it, and draws them backwards on its left.
Unicode's isolates stop that. They are invisible, so they are for showing only: never for ids, tables or stored text.
"""

import re

_FIRST_STRONG, _RIGHT_TO_LEFT, _END = "\u2068", "\u2067", "\u2069"
_LETTER = "[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
# As in a house number or Van-2, but not the start of a time, a decimal or a percentage.
_NUMBER = r"\d+(?![\d%]|[:.,]\d)"
_JOINER = "(?:[-/&_ '\"\u200c\u200d]+|[.])"
_NAME = f"{_LETTER}(?:{_JOINER}?(?:{_LETTER}|{_NUMBER}))*"
_ISOLATES = re.compile("[\u2066-\u2069]")
# Pasted text may bring these, and one that is left open turns the rest of the line round.
_OVERRIDES = re.compile("[\u202a-\u202e]")
_PARTS = re.compile(f"(?P<isolated>[\u2066-\u2068][^\u2066-\u2069\n]*{_END})|(?P<name>{_NAME})|{_ISOLATES.pattern}")


def isolated(name: str) -> str:
    """For the whole of a name, an address or a note."""
    name = _OVERRIDES.sub("", _ISOLATES.sub("", name))
    lines = (f"{_FIRST_STRONG}{line}{_END}" if re.search(_LETTER, line) else line for line in name.split("\n"))
    return "\n".join(lines)


def with_names_isolated(sentence: str) -> str:
    """For a sentence that is already put together. A name is taken to end at a comma, a colon or the like."""

    def mended(part: re.Match[str]) -> str:
        return f"{_RIGHT_TO_LEFT}{part['name']}{_END}" if part["name"] else part["isolated"] or ""

    return sentence if sentence.isascii() else _PARTS.sub(mended, _OVERRIDES.sub("", sentence))
