"""House numbers, as the map tags them and as an address gives them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from anyascii import anyascii

from solver.inputs.addresses.words import NUMBER_ENDINGS, NUMBER_WORDS, UNIT_WORDS, Word, words_of

_LONGEST_RANGE = 20


class NumberReading(NamedTuple):
    """One way to take some of an address's words for its house number."""

    words: range
    keys: tuple[str, ...]  # what the map may call it, the best first
    value: int
    loose: bool  # its letter may be a staircase, and no part of the number
    cost: float


def number_key(text: str) -> str:
    """The same for `12 A` and `12a`."""
    return _key(words_of(text))


def tagged_keys(tag: str) -> list[str]:
    """The tag's own key, and then those of the numbers that `3-7`, `56;58` or `39A/B` stand for."""
    keys, digits = [number_key(tag)], ""
    for piece in map(number_key, re.split(r"[;,/&+]", anyascii(tag))):
        if span := re.fullmatch(r"([0-9]{1,6})[a-z]?-([0-9]{1,6})[a-z]?", piece):
            low, high = int(span[1]), int(span[2])
            if 0 < high - low <= _LONGEST_RANGE:
                keys += [*piece.split("-"), *map(str, range(low, high + 1, 1 if (high - low) % 2 else 2))]
        keys.append(digits + piece if len(piece) == 1 and piece.isalpha() else piece)
        digits = str(value_of(piece) or digits)
    return [key for key in dict.fromkeys(keys) if key]


def value_of(key: str) -> int:
    digits = re.search(r"[0-9]{1,9}", key)
    return int(digits[0]) if digits else 0


def readings(words: Sequence[Word], street: range) -> list[NumberReading]:
    """The numbers in an address, given which of its words name the street. Those beside the street cost nothing."""
    found: list[NumberReading] = []
    at = 0
    while at < len(words):
        if at in street or not words[at].is_number or len(words[at].text) > 6:
            at += 1
            continue
        end = _end_of_number(words, at, street)
        before = words[at - 1] if at and at - 1 not in street else None
        in_house = before and before.text in UNIT_WORDS and before.field == words[at].field
        if words[at].dotted and end < len(words) and words[end].text in UNIT_WORDS:
            in_house = True  # 3. Stock
        between = words[street.stop : at] if at >= street.stop else words[end : street.start]
        beside = all(word.text in NUMBER_WORDS for word in between)
        if "#" in words[at].gap and found:
            in_house = True  # 100 Main St #2
        if not in_house:
            field = words[street[-1] if at >= street.stop else street.start].field
            cost = 1.2 if not beside else 0 if words[at].field == field else 0.6
            found.append(_reading(words, range(at, end), at < street.start, cost))
        at = end
    return found


def _end_of_number(words: Sequence[Word], at: int, street: range) -> int:
    end = at + 1
    while end < len(words) and end not in street and end - at < 5 and words[end].field == words[at].field:
        word, after_digits = words[end], words[end - 1].is_number
        joined = word.gap.strip() in ("-", "/")
        letter = len(word.text) == 1 or word.text in NUMBER_ENDINGS or (not word.gap and len(word.text) < 4)
        if not (joined or not word.gap if word.is_number else letter and (after_digits or joined)):
            break
        end += 1
    return end


def _reading(words: Sequence[Word], span: range, leads: bool, cost: float) -> NumberReading:
    own = words[span.start : span.stop]
    whole = _key(own)
    pieces = re.split(r"[-/]", whole)
    house = pieces[0]
    if len(pieces) > 1 and leads and not 0 < value_of(pieces[1]) - value_of(house) <= 8:
        # Before the street, 3/12 is flat 3 of number 12; but 37-12 may be a number of its own.
        house = pieces[-1] if "/" in whole else whole
    loose = len(own) > 1 and not own[1].is_number and bool(own[1].gap)
    return NumberReading(span, tuple(dict.fromkeys([whole, house])), value_of(house), loose, cost)


def _key(words: Sequence[Word]) -> str:
    key = ""
    for word in words:
        if word.is_number and key and word.gap:
            key += "/" if "/" in word.gap else "-" if "-" in word.gap else " "
        key += (word.text.lstrip("0") or "0") if word.is_number else word.text
    return key
