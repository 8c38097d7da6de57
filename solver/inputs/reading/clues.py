"""The ideas that an unknown header's words stand for: `Gewünschte Liefermenge` speaks of a delivery and a count."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from solver.inputs.reading.vocabulary import terms
from solver.inputs.reading.words import HAN, KANA, UNIT_OF, cell_means, term_words, words_of

# A topic says what a column is about, and so rules out the roles that are about something else: a "pickup weight" is
# not the load, nor is a "price per kg". The other ideas only narrow a role down.
TOPICS = frozenset(
    {"pickup", "break", "overtime", "setup", "reload", "late", "ready", "skip", "priority", "skill", "barred", "hard"}
    | {"depot", "lat", "lon", "distance", "speed", "trip", "status", "group", "money", "code", "record", "other"}
)
_UNIT_IDEAS = {
    "weight": ("g", "kg", "t", "lb", "oz"),
    "volume": ("m3", "l", "ft3", "cm3"),
    "duration": ("s", "min"),
    "hour": ("h",),
    "distance": ("km", "mi"),
    "speed": ("kmh", "mph", "mps"),
}
_CURRENCY = re.compile(
    r"[$€£¥₽₺₫₹]|(?<![a-z])(eur|euros?|usd|gbp|chf|cny|rmb|brl|idr|inr|kr|czk|huf|pln)(?![a-z])|元", re.IGNORECASE
)
_NUMBER_OF = re.compile(r"(n|nb|num|number) [a-z]+[^su]s\b")  # "num bikes", but not "num address"
_NO_SPACES = re.compile(f"[{HAN}{KANA}]")
_READ = "·"  # stands where a term was found, so that no shorter term is found in the same letters


class Clues(NamedTuple):
    ideas: frozenset[str]
    complete: bool  # every word was understood


@lru_cache(maxsize=4096)
def clues_in(header: str) -> Clues:
    words = words_of(header[:120])
    text, ideas = _without_terms(words)
    if _CURRENCY.search(header):
        ideas.add("money")
    elif "%" in header:
        ideas.add("other")
    if header.endswith("#"):
        ideas.add("code")
    elif _NUMBER_OF.match(" ".join(words)):
        ideas = (ideas - {"code"}) | {"count"}
    elif cell_means(header, "weekday"):  # a column for each day holds that day's loads
        ideas.add("amount")

    # A lone letter is a unit only beside a known word or in brackets: "Column T" holds no tonnes.
    letters_count = bool(ideas - {"plain"}) or bool(re.search(r"[(\[/（]", header))
    # "Min order" is a minimum, and "T servicio" a time.
    named = words[1:] if words[:1] == ["min"] or (words[:1] == ["t"] and len(words) > 1) else words
    named = [word for word in named if word != "second"]
    units = {UNIT_OF[word] for word in named if word in UNIT_OF and (len(word) > 1 or letters_count)}
    ideas |= {idea for idea, names in _UNIT_IDEAS.items() if units.intersection(names)}

    unread = [word for word in text.split() if _READ not in word and word not in UNIT_OF and not word.isdigit()]
    return Clues(frozenset(ideas), bool(ideas) and _small_words().issuperset(unread))


def _without_terms(words: list[str]) -> tuple[str, set[str]]:
    """The words, with every known term taken out, and those terms' ideas."""
    text, ideas = f" {' '.join(words)} ", set[str]()
    for letters, term_ideas in _known_terms():
        if letters in text:
            ideas |= term_ideas
            if _NO_SPACES.search(letters):
                text = text.replace(letters, f" {_READ} ")
            else:
                text = text.replace(letters, letters.replace(letters.strip(), _READ))
    return text, ideas


@cache
def _known_terms() -> list[tuple[str, set[str]]]:
    """Each term as the letters to look for, with a space where a word must begin or end. The longest come first."""
    known: dict[str, set[str]] = {}
    for idea, names in terms("words").items():
        for name in names:
            letters = " ".join(term_words(name))
            if not _NO_SPACES.search(letters):
                letters = " " * (not name.startswith("*")) + letters + " " * (not name.endswith("*"))
            known.setdefault(letters, set()).add(idea)
    return sorted(known.items(), key=lambda term: -len(term[0].strip()))


@cache
def _small_words() -> frozenset[str]:
    return frozenset(word for names in terms("fillers").values() for name in names for word in term_words(name))
