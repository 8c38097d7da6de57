"""Finding an address in a map extract.

Every reading of the address (these words are the street, that one the number) is tried against every house that it
could mean, at a cost for each liberty taken. The cheapest wins. It is doubtful unless all of it fits and nothing
elsewhere fits as well.
"""

import threading
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from solver.inputs.addresses.houses import House, Houses, Street
from solver.inputs.addresses.match import CandidatePlace, Match
from solver.inputs.addresses.numbers import NumberReading, readings
from solver.inputs.addresses.scan import scan_extract
from solver.inputs.addresses.street_names import COSTS, Naming, StreetNames
from solver.inputs.addresses.towns import Mention, Towns, Verdict
from solver.inputs.addresses.words import FILLERS, NUMBER_WORDS, UNIT_WORDS, Word, words_of
from solver.model import Point
from solver.travel.extracts import Extract
from solver.travel.monitor import NO_MONITOR, Monitor
from solver.travel.straight import great_circle_km

SAME_PLACE_KM = 0.1
_AS_GOOD = 0.5  # a reading that costs less than this more is a rival
_NO_SUCH_NUMBER = 2.5
_STRAY_BESIDE_STREET, _STRAY_ELSEWHERE = 2.0, 0.5
_TOWN_COSTS = {Verdict.YES: 0, Verdict.LIKELY: 0.3, Verdict.UNKNOWN: 0.9, Verdict.NO: 6}
_POSTCODE_COSTS = _TOWN_COSTS | {Verdict.NO: 3.5}
_MOST_WORDS = 30
_TRIED_A_STREET = 10
_lock = threading.Lock()


class _Fit(NamedTuple):
    cost: float
    house: House
    naming: Naming
    doubt: str
    confirmed: bool  # by a town or a postcode


def open_gazetteer(extract: Extract, monitor: Monitor = NO_MONITOR) -> "Gazetteer":
    name = "addresses.sqlite"
    folder = extract.built("addresses-1", lambda draft: scan_extract(extract.file, draft / name, monitor), monitor)
    with _lock:
        return _opened(folder / name)


@lru_cache(maxsize=2)
def _opened(file: Path) -> "Gazetteer":
    return Gazetteer(Houses(file))


class Gazetteer:
    def __init__(self, houses: Houses) -> None:
        self._houses, self._towns = houses, Towns(houses)
        self._names = StreetNames(houses.select("name, street_key", "names"))
        self.address_count: int = houses.rows("SELECT count(*) FROM houses WHERE number != ''")[0][0]

    def find(self, address: str, near: Point | None = None) -> Match:
        """Of places that fit equally well, the one nearest to `near` is given."""
        words = words_of(address)[:_MOST_WORDS]
        mentions, exact = self._towns.mentions(words), self._names.exact(words)
        fits = [fit for naming in exact for fit in self._fits(words, naming, mentions)]
        if not fits or min(fit.cost for fit in fits) >= _STRAY_BESIDE_STREET:
            known = {naming[:2] for naming in exact}
            close = self._names.close(words, [mention.words for mention in mentions if not mention.misspelt])
            for naming in (naming for naming in close if naming[:2] not in known):
                # Words that are one street's very name are seldom a slip for another's.
                taken = any(set(one.words) >= set(naming.words) for one in exact)
                fits += self._fits(words, naming._replace(how="guessed") if taken else naming, mentions)
        if not fits:
            return Match(doubt="No street of that name is in the map extract.")

        fits.sort(key=lambda fit: (fit.cost, bool(fit.doubt)))
        rivals = [fit for fit in fits if fit.cost < fits[0].cost + _AS_GOOD]
        # A large building has its address on each of its shops, and the one in the middle stands for them all.
        sure = [fit for fit in rivals[:50] if not fit.doubt]
        rivals.sort(key=lambda fit: 0 if fit.doubt else -sum(_same_place(fit, other) for other in sure))
        distinct: list[_Fit] = []
        for fit in rivals:
            if not any(_same_place(fit, other) or self._same_guess(fit, other) for other in distinct):
                distinct.append(fit)
        if near:
            distinct.sort(key=lambda fit: (round(fit.cost, 1), great_circle_km(near, fit.house.place)))
        best, *others = distinct
        doubt = best.doubt or self._doubt_of_name(best, fits)
        if others:
            doubt = f"{doubt} It fits {len(distinct)} places on the map.".strip()
        elsewhere = tuple(CandidatePlace(self._label(fit.house), fit.house.place) for fit in others[:5])
        return Match(best.house.place, self._label(best.house), doubt, elsewhere)

    def _same_guess(self, fit: _Fit, other: _Fit) -> bool:
        """Guesses along one town's street are one guess."""
        if not (fit.doubt and other.doubt and fit.naming.street == other.naming.street):
            return False
        near = great_circle_km(fit.house.place, other.house.place) < 1
        return near or self._towns.town_of(fit.house) == self._towns.town_of(other.house) != ""

    def _doubt_of_name(self, best: _Fit, fits: list[_Fit]) -> str:
        """A name that is not the map's own is trusted only if no other street in that town could be meant."""
        naming = best.naming
        if naming.how in ("exact", "clipped", "reordered"):
            return ""
        alike = [fit for fit in fits if fit.naming.words == naming.words and fit.naming.street != naming.street]
        alone = not any(fit.naming.how != "guessed" and fit.confirmed == best.confirmed for fit in alike)
        if alone and naming.how != "guessed" and (best.confirmed or naming.how == "abbreviated"):
            return ""
        return "The street's name is not quite the same."

    def _fits(self, words: Sequence[Word], naming: Naming, mentions: list[Mention]) -> Iterator[_Fit]:
        street = self._houses.street(naming.street)
        postcodes = {at for mention in mentions if mention.kind == "postcode" for at in mention.words}
        numbers = [
            number
            for number in readings(words, naming.words)
            if number.words.start not in postcodes or any(key in street.by_key for key in number.keys)
        ]
        # A flat's number must not stand in for a house number that the map lacks.
        numbers = [number for number in numbers if number.cost == min(one.cost for one in numbers)]
        for number in [*numbers] if numbers else (None,):
            used = {*naming.words, *(number.words if number else ())}
            named = []
            for mention in mentions:
                if used.isdisjoint(mention.words):
                    named.append(mention)
                    used.update(mention.words)
            strays = [at for at in range(len(words)) if at not in used and not _is_harmless(words, at)]
            for cost, house, doubt in _houses_for(street, number):
                if len(numbers) > 1:
                    doubt = doubt or "It has two numbers, and either may be the house's."
                fit = _Fit(COSTS[naming.how] + cost, house, naming, doubt, False)
                yield self._judged(fit, words, named, strays)

    def _judged(self, fit: _Fit, words: Sequence[Word], named: list[Mention], strays: list[int]) -> _Fit:
        """Add what the rest of the address says: its town, its postcode and its words that mean nothing to us."""
        verdicts = [(one.kind, self._towns.verdict(fit.house, one)) for one in named if one.kind != "country"]
        codes = [words[at].text for at in strays if words[at].is_number]
        if codes and all(kind != "postcode" for kind, _ in verdicts):
            verdicts.append(("postcode", self._towns.has_postcode(fit.house, codes[0])))
        confirmed = any(verdict <= Verdict.LIKELY for _, verdict in verdicts)
        span = fit.naming.words
        ends = {span.start - 1: span.start, span.stop: span[-1]}
        unknown = [at for at in strays if not words[at].is_number]
        beside = [at for at in unknown if at in ends and words[at].field == words[ends[at]].field]

        cost = fit.cost + _STRAY_BESIDE_STREET * len(beside) + _STRAY_ELSEWHERE * len(unknown)
        cost += sum((_TOWN_COSTS if kind == "town" else _POSTCODE_COSTS)[verdict] for kind, verdict in verdicts)
        doubts = [
            (("town", Verdict.NO) in verdicts, "The match is in another town."),
            (("postcode", Verdict.NO) in verdicts, "The match has another postcode."),
            (bool(beside), "Only part of the street's name matches."),
            (not confirmed and bool(unknown or verdicts), "Its town or postcode could not be confirmed."),
        ]
        doubt = next((text for holds, text in doubts if holds), "")
        return fit._replace(cost=cost, doubt=f"{doubt} {fit.doubt}".strip(), confirmed=confirmed)

    def _label(self, house: House) -> str:
        town = f"{house.postcode} {self._towns.town_of(house)}".strip()
        return ", ".join(part for part in (f"{house.street} {house.number}".strip(), town) if part)


def _same_place(fit: _Fit, other: _Fit) -> bool:
    return great_circle_km(fit.house.place, other.house.place) <= SAME_PLACE_KM


def _houses_for(street: Street, number: NumberReading | None) -> Iterator[tuple[float, House, str]]:
    """The houses that a number may mean, and stand-ins in case the street's other towns have it and ours does not."""
    pieces = street.pieces or [house for _, house in street.numbered]
    doubt = "It has no house number, so only the street was found."
    if number:
        for rank, key in enumerate(number.keys):
            for house, whole in street.by_key.get(key, ()):
                yield number.cost + 0.6 * rank + (0 if whole else 0.3), house, ""
        if number.loose:
            for house, _ in street.by_key.get(str(number.value), ()):
                yield number.cost + 0.9, house, ""

        def steps(value: int) -> float:
            return abs(value - number.value) * (3 if (value - number.value) % 2 else 1)

        for value, house in sorted(street.numbered, key=lambda one: steps(one[0]))[:_TRIED_A_STREET]:
            cost = number.cost + _NO_SUCH_NUMBER + 0.2 * steps(value) / (steps(value) + 10)
            yield cost, house, f"Number {number.keys[0]} is not on the map, so the nearest number was taken."
        doubt = f"Number {number.keys[0]} is not on the map, so only the street was found."
    for piece in pieces[:: len(pieces) // (3 * _TRIED_A_STREET) + 1]:
        yield (number.cost if number else 1) + _NO_SUCH_NUMBER + 0.55, piece._replace(number=""), doubt


def _is_harmless(words: Sequence[Word], at: int) -> bool:
    """A floor, a flat, a phone number, or the letters in front of a postcode."""
    word, following = words[at], words[at + 1 : at + 2]
    if word.text.isdigit():
        in_house = at > 0 and words[at - 1].text in UNIT_WORDS and words[at - 1].field == word.field
        return in_house or word.ordinal or not 4 <= len(word.text) <= 6
    before_code = len(word.text) < 3 and any(one.is_number and one.gap in ("-", "") for one in following)
    after_number = len(word.text) == 1 and at > 0 and words[at - 1].is_number
    return before_code or after_number or word.text in UNIT_WORDS or word.text in FILLERS | NUMBER_WORDS - {"n"}
