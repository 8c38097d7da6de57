"""What a header may mean, going by its words alone."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from solver.reading.roles import IGNORE, UNIT_OF, kind_of, role_labels, unit_sizes
from solver.tables.columns import TableName

_HAN = "\u3400-\u9fff"
_WORD = re.compile(rf"(?:c?m|ft)3|wgs84|24h|[{_HAN}]+|[^\W\d_{_HAN}]+|\d+")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|【.*?】")
_SPEEDS = {
    r"(km|公里|千米)\W*(per|pro|por)?\W*(h|hr|hour|小时)\b(\W*-1)?": " kmh ",
    r"\b(mi|miles)\W*(/|per)\W*(h|hour)\b": " mph ",
    r"\bm\W*/\W*s\b": " mps ",
}
_BILLING = frozenset({"billing", "bill", "buyer"})


class Meaning(NamedTuple):
    role: str
    rank: tuple[bool, int, int]  # the least is the best: for the bill, place in the synonyms, words dropped
    unit: str = ""
    weak: bool = False  # it counts only if the cells look the part
    unread: str = ""  # what stood in brackets and meant nothing to the reader

    @property
    def billing(self) -> bool:
        return self.rank[0]


def words_of(text: str) -> list[str]:
    """Lower-case words without accents: `TimeWindowStart1` is time, window, start, 1."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text.replace("º", "°").replace("_", " "))
    text = re.sub(r"\\(text|mathrm|cdot|alpha)", " ", text)  # headers copied from a paper
    text = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    for pattern, word in _SPEEDS.items():
        text = re.sub(pattern, word, text)
    return _WORD.findall(re.sub(r"\^?\{?[-−]1\}?(?=[\s)$]*\))", "", text))


def key_of(text: str) -> str:
    return "".join(words_of(text))


@cache
def synonyms(table: TableName) -> dict[str, list[tuple[str, int, bool]]]:
    """For each known header's key: the role, the header's place among that role's names, and whether it is weak."""
    known: dict[str, list[tuple[str, int, bool]]] = {}
    for role, names in _data()[table].items():
        for place, name in enumerate(names.split(",")):
            key = name.strip(" \n?").replace(" ", "")
            key = key if key.isascii() and key.isalnum() else key_of(name)
            known.setdefault(key, []).append((role, place, "?" in name))
    for role in role_labels(table).keys() - {IGNORE}:
        key = role.replace("_", "")
        if all(other == "unsupported" for other, _, _ in known.get(key, ())):
            known[key] = [(role, 0, False)]
    return known


@lru_cache(maxsize=4096)
def recognise(header: str, table: TableName) -> tuple[Meaning, ...]:
    """The header's possible meanings, from the first reading of it that gives any."""
    if len(header) > 120 or not any(map(str.isalpha, header)):
        return (Meaning("id", (False, 99, 0)),) if header in ("#", "№") else ()
    words = words_of(header)
    billing = not _BILLING.isdisjoint(words)
    for steps, (kept, dropped, unread) in enumerate(_readings(header, words, table)):
        meanings = []
        for role, place, weak in synonyms(table).get("".join(kept), ()):
            units = unit_sizes(role, table)
            if any(UNIT_OF[word] and _unit(word, units) not in units for word in dropped):
                continue
            # The "hours" of "opening hours" says nothing of how its times are written.
            unit_words = dropped if kind_of(role, table) == "clock" else [*kept, *dropped]
            named = [_unit(word, units) for word in unit_words]
            unit = next((unit for unit in reversed(named) if unit in units), "")
            meanings.append(Meaning(role, (billing, -1 if header == role else place, steps), unit, weak, unread))
        if meanings:
            return tuple(sorted(meanings, key=lambda meaning: not meaning.weak))
    return ()


def header_score(cells: Sequence[str], table: TableName | None = None) -> int:
    """How many roles a row would fill as a header; for either table, unless one is given."""
    if table is None:
        return max(header_score(cells, "orders"), header_score(cells, "vehicles"))
    return len({meanings[-1].role for cell in cells[:200] if cell and (meanings := recognise(cell.strip(), table))})


def _unit(word: str, units: Mapping[str, float]) -> str:
    return "min" if word == "m" and "min" in units else UNIT_OF.get(word, "")


def _readings(header: str, words: list[str], table: TableName) -> Iterator[tuple[list[str], list[str], str]]:
    """Ever looser readings: the words that are kept, the units dropped, and the words not understood."""
    fillers = _fillers(table)
    for kept, dropped in _without_units(words, fillers):
        yield kept, dropped, ""
    han = [word for word in words if re.match(f"[{_HAN}]", word) and word not in UNIT_OF]
    if han:  # 货物需求 $P_i/t$: the Latin letters are a symbol and a unit
        after = re.split(r"[/(（]", header, maxsplit=1)[1:]
        yield han[:1], [word for word in words_of("".join(after)) if word in UNIT_OF], ""
    plain = unicodedata.normalize("NFKC", header)
    if inside := " ".join(_BRACKETS.findall(plain)):
        units = [word for word in words_of(inside) if word in UNIT_OF]
        outside = words_of(_BRACKETS.sub(" ", plain))
        for kept, dropped in _without_units(outside, fillers) if outside else _without_units(words, fillers):
            yield kept, dropped + units, "" if units else inside


def _without_units(words: list[str], fillers: frozenset[str]) -> Iterator[tuple[list[str], list[str]]]:
    dropped: list[str] = []
    while words:
        yield words, dropped
        # From the left, one at a time: "customer order number" is an order number before it is a number.
        for start in range(1, len(words)):
            if words[start - 1] not in fillers:
                break
            yield words[start:], dropped
        # The "l" of "Volume (l)" is a unit, and not the French article.
        yield [word for word in words if word not in fillers or (word in UNIT_OF and word == words[-1])], dropped
        if words[-1] in UNIT_OF:
            dropped = [words[-1], *dropped]
        elif words[-1] != "1" and words[-1] not in fillers:
            return
        words = words[:-1]


@cache
def _fillers(table: TableName) -> frozenset[str]:
    return frozenset(word.strip() for word in _data()["fillers"][table].split(","))


@cache
def _data() -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_name("synonyms.toml").read_text(encoding="utf-8"))
