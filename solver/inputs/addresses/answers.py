"""Reading a geocoder's answers back. When it lacks the house, it answers with the street or the town."""

from collections import Counter
from collections.abc import Sequence

from rapidfuzz import fuzz

from solver.inputs.addresses.match import FAR_KM, Answer, CandidatePlace, Match
from solver.inputs.addresses.numbers import NumberReading, number_key, readings, tagged_keys
from solver.inputs.addresses.words import FILLERS, KINDS, NUMBER_WORDS, UNIT_WORDS, Word, key_of, parts_of, words_of
from solver.model import Point
from solver.travel.straight import great_circle_km

_SAME_PLACE_KM = 0.2
_MINOR = FILLERS | UNIT_WORDS | NUMBER_WORDS


def best_match(address: str, answers: Sequence[Answer], near: Point | None, number_first: bool) -> Match:
    """`number_first` is for a service whose labels always put a house's number before its street."""
    if not answers:
        return Match(doubt="The geocoder does not know it.")
    doubts = {answer: _doubt(address, answer, number_first) for answer in answers}

    def is_far(answer: Answer) -> bool:
        return near is not None and great_circle_km(near, answer.place) > FAR_KM

    best, *rest = sorted(answers, key=lambda answer: (bool(doubts[answer]), is_far(answer)))
    apart = (one for one in rest if great_circle_km(one.place, best.place) > _SAME_PLACE_KM)
    others = tuple(CandidatePlace(one.label, one.place) for one in apart if doubts[best] or not doubts[one])[:5]
    several = f"It fits {len(others) + 1} places." if others else ""
    return Match(best.place, best.label, doubts[best] or several, others)


def _doubt(address: str, answer: Answer, number_first: bool) -> str:
    asked, given = words_of(address), words_of(answer.label)
    numbers = _numbers(asked)
    numbers = [number for number in numbers if number.value < 1000] or numbers  # the others are postcodes
    if not numbers:
        return "It has no house number."
    if answer.is_street:
        return "Only the street was found, not the house."
    field = asked[numbers[0].words.start].field
    # A street's name may hold a number too, as in 7 Route 7, so each of the street's field must come back.
    wanted = [number for number in numbers if asked[number.words.start].field == field]
    if not _repeats(wanted, _numbers_at_street(_street_of(asked, field), given, number_first)):
        return "The match does not have this house number."
    # Geocoders name the country in its own language, so a last field that follows the town is not compared.
    compared = [word for word in asked if word.field < 2 or word.field < asked[-1].field]
    if not all(_is_in(part, key_of(given)) for part in _telling_parts(compared)):
        return "The match's street or town is not quite the same."
    return ""


def _numbers(words: Sequence[Word]) -> list[NumberReading]:
    return readings(words, range(0, 1) if words and not words[0].is_number else range(-1, 0))


def _street_of(asked: Sequence[Word], number_field: int) -> list[Word]:
    """The words that stand with the house number, or else beside it."""
    for field in (number_field, number_field - 1, number_field + 1):
        street = [word for word in asked if word.field == field and not word.is_number and word.text not in _MINOR]
        only_ending = field == number_field and len(street) == 1 and len(street[0].text) <= 3  # as in 4 bis
        if street and not only_ending:
            return street
    return list(asked)


def _numbers_at_street(street: Sequence[Word], given: Sequence[Word], number_first: bool) -> list[NumberReading]:
    """A label's other numbers are districts, postcodes or the numbers of roads."""
    if not given:
        return []
    fields = {word.field: [one for one in given if one.field == word.field] for word in given}
    at = max(fields, key=lambda field: fuzz.ratio(key_of(street), key_of(w for w in fields[field] if not w.is_number)))
    beside = [at - 1] if number_first else [at - 1, at + 1]
    lone = [field for field in beside if not _telling_parts([w for w in fields.get(field, ()) if len(w.text) > 3])]
    return [number for number in _numbers(given) if given[number.words.start].field in (at, *lone)]


def _repeats(wanted: list[NumberReading], given: list[NumberReading]) -> bool:
    left = Counter(key for number in given for key in tagged_keys(number.keys[0]))
    for number in wanted:
        key = next((key for key in map(number_key, number.keys) if left[key]), None)
        if key is None:
            return False
        left[key] -= 1
    return True


def _telling_parts(words: Sequence[Word]) -> list[str]:
    return [
        part for part in parts_of(word for word in words if word.text not in _MINOR) if len(part) > 2 and part.isalpha()
    ]


def _is_in(part: str, text: str) -> bool:
    return fuzz.partial_ratio(part, text) >= (100 if part in KINDS else 85)
