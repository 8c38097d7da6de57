"""Which words of an address name a street, and which street."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from solver.inputs.addresses.words import FILLERS, KINDS, Word, key_of, parts_of, spelling_of, words_of

How = Literal["exact", "clipped", "reordered", "abbreviated", "shortened", "misspelt", "guessed"]
COSTS: dict[How, float] = {
    "exact": 0,
    "clipped": 0.2,
    "reordered": 0.6,
    "abbreviated": 0.8,
    "misspelt": 1.4,
    "shortened": 1.6,
    "guessed": 3,
}
_LONGEST_NAME = 9  # words
_MOST_FITS = 25


class Naming(NamedTuple):
    words: range
    street: str  # its key
    how: How


class StreetNames:
    def __init__(self, names: Iterable[tuple[str, str]]) -> None:
        """Each is a name, and the key of the street that bears it."""
        self._exact: dict[str, set[str]] = {}
        self._any_order: dict[tuple[str, ...], set[str]] = {}
        self._clipped: dict[str, set[str]] = {}  # Herreng. for Herrengasse
        self._spelt: dict[str, set[str]] = {}
        self._with_word: dict[str, list[tuple[tuple[Word, ...], str]]] = {}
        for name, street in names:
            if words := words_of(name):
                self._exact.setdefault(key_of(words), set()).add(street)
                self._any_order.setdefault(_unordered(words), set()).add(street)
                if words[-1].parts[-1] in KINDS and (stem := key_of(words).removesuffix(words[-1].parts[-1])):
                    kind = words[-1].text.removeprefix(words[-1].parts[0]) or words[-1].text
                    for letters in range(1, len(kind)):
                        self._clipped.setdefault(stem + kind[:letters], set()).add(street)
                    self._spelt.setdefault(stem + kind[0], set()).add(street)
                for spelling in (key_of(words), spelling_of(words)):
                    self._spelt.setdefault(spelling, set()).add(street)
                for text in {word.text for word in words}:
                    self._with_word.setdefault(text, []).append((words, street))
        self._vocabulary, self._spellings = sorted(self._with_word), list(self._spelt)

    def exact(self, words: Sequence[Word]) -> list[Naming]:
        found = []
        for span in _spans(words):
            own = words[span.start : span.stop]
            same = self._exact.get(key_of(own), set())
            found += [Naming(span, street, "exact") for street in sorted(same)]
            if not same and own[0].parts[0] in KINDS and KINDS.isdisjoint(parts_of(own[1:])):
                # Some countries' maps leave out the "ul." or "Calle" that people write.
                found += [Naming(span, street, "reordered") for street in sorted(self._exact.get(key_of(own[1:]), ()))]
            if own[-1].dotted and not same:
                found += [Naming(span, street, "clipped") for street in sorted(self._clipped.get(key_of(own), ()))]
            if own[0].text not in FILLERS and own[-1].text not in FILLERS:
                others = self._any_order.get(_unordered(own), set()) - same
                found += [Naming(span, street, "reordered") for street in sorted(others)]
        return found

    def close(self, words: Sequence[Word], towns: Iterable[range]) -> list[Naming]:
        """Streets that the words shorten or misspell. A town's name alone is never taken for one."""
        found, taken = [], {at for town in towns for at in town}
        for span in _spans(words):
            own = words[span.start : span.stop]
            if not own[0].is_number and not own[-1].is_number and not taken.issuperset(span):
                best: dict[str, How] = {}
                for street, how in sorted([*self._shortened(own), *self._misspelt(own)], key=_by_cost):
                    best.setdefault(street, how)
                found += [Naming(span, street, how) for street, how in list(best.items())[:_MOST_FITS]]
        return found

    def _shortened(self, own: Sequence[Word]) -> Iterator[tuple[str, How]]:
        anchors = [word.parts[0] for word in own if word.parts[0] not in KINDS and len(word.text) > 2]
        if not anchors:
            return
        anchor = max(anchors, key=len)
        first = bisect_left(self._vocabulary, anchor)
        for text in self._vocabulary[first : bisect_left(self._vocabulary, anchor + "~")]:
            for name, street in self._with_word[text]:
                fits = {_fit(_pieces(own, split), [text for text, _ in _pieces(name, split)]) for split in (0, 1)}
                yield from ((street, how) for how in fits if how)

    def _misspelt(self, own: Sequence[Word]) -> Iterator[tuple[str, How]]:
        # One letter is all that tells 4th from 5th Street, or Avenue B from Avenue D.
        marks = [part for part in parts_of(own) if part.isdigit() or len(part) < 3]
        for typed in {key_of(own), spelling_of(own)}:
            most = 0 if len(typed) < 5 else 1 if len(typed) < 10 else 2
            for spelling, slips, _ in process.extract(typed, self._spellings, scorer=OSA.distance, score_cutoff=most):
                slight = slips <= 1 and len(typed) > 6 and all(mark in FILLERS for mark in marks)
                yield from ((street, "misspelt" if slight else "guessed") for street in self._spelt[spelling])


def _by_cost(fit: tuple[str, How]) -> tuple[float, str]:
    return COSTS[fit[1]], fit[0]


def _spans(words: Sequence[Word]) -> Iterator[range]:
    for first in range(len(words)):
        for last in range(first, min(len(words), first + _LONGEST_NAME)):
            if words[last].field != words[first].field:
                break
            if not all(word.is_number for word in words[first : last + 1]):
                yield range(first, last + 1)


def _unordered(words: Sequence[Word]) -> tuple[str, ...]:
    return tuple(sorted(part for part in parts_of(words) if part not in FILLERS))


def _pieces(words: Sequence[Word], split: int) -> list[tuple[str, bool]]:
    """The words, whole or in their parts, each with whether it may be an abbreviation."""
    pieces = []
    for word in words:
        short = word.dotted or len(word.text) == 1
        texts = word.parts if split and not (short and len(word.text) == 1) else (word.text,)
        pieces += [(text, short and at == len(texts) - 1) for at, text in enumerate(texts) if text not in FILLERS]
    return pieces


def _fit(typed: list[tuple[str, bool]], name: list[str]) -> How | None:
    """Whether the typed words are the name's, in order, with some abbreviated or left out."""
    rest, left_out = list(name), []
    for text, short in typed:
        while rest and not (rest[0] == text or (short and _abbreviates(text, rest[0]))):
            left_out.append(rest.pop(0))
        if not rest:
            return None
        rest.pop(0)
    left_out += rest
    if not left_out:
        return "abbreviated"
    return "shortened" if len(left_out) <= 2 and not any(map(str.isdigit, left_out)) else "guessed"


def _abbreviates(short: str, long: str) -> bool:
    letters = iter(long)
    return not short.isdigit() and short[0] == long[0] and all(letter in letters for letter in short)
