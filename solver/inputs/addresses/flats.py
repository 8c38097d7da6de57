"""Leaving flats and floors out of an address. Geocoders take their numbers for the house's, or find nothing."""

import re

from solver.inputs.addresses.words import NUMBER_WORDS, UNIT_WORDS, words_of

_WORD = r"[^\W\d_]+"
_LABEL = r"(?:\d{1,4}[^\W\d_]?|[^\W\d_]\d{0,4})(?![\w-])"  # 4, 4B, B, B12
_NAMED = re.compile(rf"(?<!\w)(?P<word>{_WORD})(?:\.\s*|\s+|(?=\d))(?:#|(?i:nr?|no)\.?\s*)?(?P<label>{_LABEL})")
_FLOOR = re.compile(rf"(?<!\w)(?P<label>\d{{1,2}})(?:\.|st|nd|rd|th|er|[eè]me|e|º|°)\s*(?P<word>{_WORD})\.?(?!\w)")
_HASHED = re.compile(r"(\d[^#]*)#\s*\w{1,5}(?![\w-])")  # 100 Main St #2; but Calle 10 #5-21 is a house
_BEFORE_SLASH = re.compile(rf"^\s*\w{{1,4}}/(?=\d+\w?\s+{_WORD})")  # 3/12 Smith St
_AFTER_SLASHES = re.compile(r"(?<=\d)(?:/\w{1,3}){2,}(?!\w)")  # Hauptstraße 5/2/14
_FIELD_END = re.compile(r"[,;\n]")


def without_flat(address: str) -> str:
    text = _AFTER_SLASHES.sub("", _BEFORE_SLASH.sub("", address))
    for pattern in (_NAMED, _FLOOR):
        at = 0
        while found := pattern.search(text, at):
            before, after = text[: found.start()], text[found.end() :]
            if _is_flat(found["word"], found["label"], before, after):
                text, at = before + after, found.start()
            else:
                at = found.start() + 1
    fields = (" ".join(field.split()) for field in _FIELD_END.split(_HASHED.sub(r"\1", text)))
    return ", ".join(filter(None, fields))


def _is_flat(word: str, label: str, before: str, after: str) -> bool:
    names = {one.text for one in words_of(word)}
    if not names or not names <= UNIT_WORDS - NUMBER_WORDS:
        return False
    if len(word) < 3 and len(label) > 3:
        return False  # FL 9490 is a postcode
    # In Via del Piano 3 the word belongs to the street, and the number to the house.
    own_field = _FIELD_END.split(before)[-1]
    if own_field.strip() and not re.search(r"\d", own_field):
        return False
    return bool(re.search(r"\d", before) or re.search(r"(?<!\d)\d{1,3}(?!\d)|^\W*\d+ [^,]+,", after))
