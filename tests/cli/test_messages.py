import os
import re
import shlex
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.cli.messages import quote_argument

WORDS = st.text("aé王 \t\"'%^&|<>()\\$`!=,;*", max_size=8)


def as_cmd_passes_it(line):
    """The arguments that a program gets, by the documented rules of cmd.exe and then of Microsoft's C runtime."""
    assert not re.search(r"%\w+%", line), "cmd.exe would expand a variable"
    passed, quoted, characters = "", False, iter(line)
    for character in characters:
        quoted ^= character == '"'
        assert quoted or character not in "&|<>()"
        passed += next(characters) if character == "^" and not quoted else character

    word, quoted = "", False
    while passed:
        if escape := re.match(r'(\\*)"', passed):
            pairs, odd = divmod(len(escape[1]), 2)
            word, passed = word + "\\" * pairs, passed[escape.end() :]
            if odd:
                word += '"'
            elif quoted and passed.startswith('"'):
                word, passed = word + '"', passed[1:]
            else:
                quoted = not quoted
        else:
            assert quoted or not passed[0].isspace(), "the word would be split"
            word, passed = word + passed[0], passed[1:]
    return word


@settings(max_examples=300)
@given(WORDS)
def test_a_hint_comes_back_from_either_shell_as_it_was(word):
    assert as_cmd_passes_it(quote_argument(word, windows=True)) == word
    assert shlex.split(quote_argument(word, windows=False)) == [word]


@pytest.mark.parametrize("windows", [True, False])
def test_usual_hints_read_alike_on_every_system(windows):
    assert quote_argument("Größe=demand", windows=windows) == "Größe=demand"
    assert quote_argument("Driver's note=notes", windows=windows) == '"Driver\'s note=notes"'


def test_hints_name_no_variable():
    assert quote_argument("%PATH%", windows=True) == '""^%"PATH"^%""'
    assert quote_argument("$HOME", windows=False) == "'$HOME'"


def test_a_console_shows_the_nearest_letters_that_it_has():
    program = """
from solver.cli import main
main(["read", "\u0141\xf3d\u017a.csv"])
print("J\xf6rg \u738b \u2264 \\udcff")
"""
    environment = os.environ | {"PYTHONIOENCODING": "cp850", "PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True, encoding="cp850")
    assert done.stdout == "Jörg Wang <= ?\n"
    assert done.stderr.startswith("Lódz.csv")


def test_a_reader_that_leaves_early_causes_no_traceback():
    program = "from solver.cli.messages import print_utf8; input(); print_utf8('id,x,y')"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", program], env=environment, **pipes) as child:
        child.stdout.close()
        assert (child.communicate(b"\n")[1], child.returncode) == (b"", 0)
