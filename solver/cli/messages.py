"""What commands tell the user, in a form that any console can show and any shell can take back."""

import codecs
import io
import os
import re
import shlex
import sys

from anyascii import anyascii

SOME_UNSERVED = 3  # the exit status when a plan leaves orders out


def say(line: str) -> None:
    print(line, file=sys.stderr)


def warn_that(words: str) -> None:
    say(f"Warning: {words}")


def print_utf8(text: str) -> None:
    """Print data, which must stay exact whatever the console's code page."""
    try:
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def make_console_safe() -> None:
    """From now on, a character that the console lacks is printed as its nearest ASCII."""
    codecs.register_error("nearest_ascii", _nearest_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="nearest_ascii")


def _nearest_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return anyascii(error.object[error.start : error.end]) or "?", error.end


def quote_argument(word: str, *, windows: bool = os.name == "nt") -> str:
    """One argument of a hint, ready to paste into cmd.exe on Windows and into a POSIX shell elsewhere."""
    if re.fullmatch(r"[\w=:./+-]+", word):
        return word
    if windows:
        return _quote_for_cmd(word)
    if re.search(r'["$`\\!]', word):
        return shlex.quote(word)
    return f'"{word}"'  # every shell reads this alike


def _quote_for_cmd(word: str) -> str:
    # cmd.exe expands %NAME% even between quotes, so each percent sign stands outside them, escaped.
    parts = []
    for part in word.split("%"):
        part = re.sub(r'(\\+)(?="|\Z)', r"\1\1", part)  # a backslash before a quote would escape it
        parts.append('"' + part.replace('"', '""') + '"')
    return "^%".join(parts)
