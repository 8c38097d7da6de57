"""The numbers in a phone cell, as a phone dials them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import phonenumbers
from phonenumbers import CountryCodeSource, Leniency, PhoneNumberFormat, PhoneNumberMatch, PhoneNumberMatcher

# Germany's numbers have any length, so by its rules the library finds a number of an unknown country.
_ANY_LENGTH = "DE"
_FEWEST_DIGITS = 5
_WHOLE_NUMBER_DIGITS = 7  # fewer before a slash are an area code, and fewer after it another ending
_OTHER_WORDS_FOR_EXTENSION = re.compile(r"(?:\b(?:durchwahl|dw|poste|interno)|转?分机号?|转)[.:：]?\s*(?=\d)", re.I)
_MAY_BEGIN_ANOTHER = re.compile(r"(?=[/(])")
_DIGIT_BEFORE = re.compile(r"\d[ .\-)]*$")
_DIGIT_AFTER = re.compile(r"[ .\-]*\d")


class Dialled(NamedTuple):
    written: str
    number: str  # for a `tel:` link. An extension follows a comma, at which phones pause


def dialled(cell: str, country: str = "") -> list[Dialled]:
    """Each clear number. One with no country code is dialled as written, unless it is a number of `country`."""
    found: list[Dialled] = []
    for part in _parts(_OTHER_WORDS_FOR_EXTENSION.sub(" ext. ", cell)):
        valid = list(PhoneNumberMatcher(part, country.strip().upper() or None, Leniency.VALID))
        others = [
            match
            for match in PhoneNumberMatcher(part, _ANY_LENGTH, Leniency.POSSIBLE)
            if _stands_alone(match, part) and not any(match.start < v.end and v.start < match.end for v in valid)
        ]
        for match in sorted([*valid, *others], key=lambda match: match.start):
            number = _international(match) if match in valid or _has_country_code(match) else _as_written(match)
            if len(number) >= (_WHOLE_NUMBER_DIGITS if found else _FEWEST_DIGITS):
                extension = f",{match.number.extension}" if match.number.extension else ""
                found.append(Dialled(" ".join(match.raw_string.split()), number + extension))
    return found


def _parts(cell: str) -> Iterator[str]:
    """A slash or a bracket after a whole number begins something else."""
    part = ""
    for piece in _MAY_BEGIN_ANOTHER.split(cell):
        if _ends_in_whole_number(part):
            yield part
            part = ""
        part += piece
    yield part


def _ends_in_whole_number(text: str) -> bool:
    matches = list(PhoneNumberMatcher(text, _ANY_LENGTH, Leniency.POSSIBLE))
    if not matches:
        return False
    last = matches[-1]
    digits = str(last.number.national_number) if _has_country_code(last) else _as_written(last)
    return len(digits) >= _WHOLE_NUMBER_DIGITS


def _stands_alone(match: PhoneNumberMatch, text: str) -> bool:
    """With no rules to go by, a piece of a longer run of digits is a guess."""
    return not _DIGIT_BEFORE.search(text[: match.start]) and not _DIGIT_AFTER.match(text[match.end :])


def _has_country_code(match: PhoneNumberMatch) -> bool:
    source = phonenumbers.parse(match.raw_string, _ANY_LENGTH, keep_raw_input=True).country_code_source
    return source in (CountryCodeSource.FROM_NUMBER_WITH_PLUS_SIGN, CountryCodeSource.FROM_NUMBER_WITH_IDD)


def _international(match: PhoneNumberMatch) -> str:
    return phonenumbers.format_number(match.number, PhoneNumberFormat.E164)


def _as_written(match: PhoneNumberMatch) -> str:
    return phonenumbers.normalize_digits_only(match.raw_string).removesuffix(match.number.extension or "")
