"""Which column plays which role: by the user's word, then by its header and the look of its cells."""

import re
from collections import Counter
from collections.abc import Mapping
from difflib import get_close_matches
from itertools import islice

from solver.reading.coordinates import split_pair
from solver.reading.dates import split_dates
from solver.reading.headers import Meaning, key_of, recognise, synonyms, words_of
from solver.reading.layout import Sheet
from solver.reading.log import Log, Question, listed
from solver.reading.order_rows import DEPOT_WORDS
from solver.reading.roles import (
    ADDRESS_PARTS,
    CLOCKS,
    IGNORE,
    SPANS,
    UNIT_OF,
    is_figure,
    kind_of,
    role_labels,
    unit_sizes,
)
from solver.reading.times import looks_like_time
from solver.tables.cells import parse_yes_no, quoted
from solver.tables.columns import TableName, every_column

_PLACES = (("lat", "lon"), ("coordinates",), ("x", "y"))
_TOLD = (False, -2, 0)  # the rank of a role that the user gave


def map_columns(sheet: Sheet, table: TableName, told: Mapping[str, str], log: Log) -> dict[str, tuple[str, Meaning]]:
    """For each role that is filled: the header, and what it was taken to mean."""
    told = _resolve(sheet, table, told, log)
    claims: dict[str, list[tuple[str, Meaning]]] = {}
    unknown = []
    for header, cells in sheet.columns.items():
        meaning = _as_told(header, told[header], table) if header in told else _guess(header, cells, sheet, table)
        if meaning is None:
            unknown.append(header)
        elif meaning.role == "unsupported" and any(cells):
            log.warnings.append(f"{quoted(header)} is not used: Fleetfront has no such rule, and plans may break it.")
        elif meaning.role not in (IGNORE, "unsupported"):
            claims.setdefault(meaning.role, []).append((header, meaning))

    for parts in (ADDRESS_PARTS, ("name", "first_name", "last_name")):
        _prefer_shipping(claims, parts, sheet)
    chosen = {role: _choose(rivals, sheet, table, log) for role, rivals in claims.items()}
    _drop_rival_forms(chosen, sheet, table, log)
    for header in unknown:
        _suggest(header, sheet.columns[header], chosen, table, log)
    for role, (header, meaning) in chosen.items():
        if meaning.unread and unit_sizes(role, table) and kind_of(role, table) != "clock":
            log.warnings.append(f"{quoted(header)}: {meaning.unread} is not a known unit, so nothing is converted.")
    return chosen


def _resolve(sheet: Sheet, table: TableName, told: Mapping[str, str], log: Log) -> dict[str, str]:
    """The user's mapping by the file's exact headers, however it spelt them."""
    roles, resolved = role_labels(table), {}
    for name, role in told.items():
        alike = [header for header in sheet.columns if key_of(header) == key_of(name) != ""]
        if name not in sheet.columns and not alike:
            log.fault(f"There is no column {quoted(name)} to map. The columns are {listed(list(sheet.columns))}.")
        elif role not in roles:
            log.fault(f"{quoted(name)} cannot become {quoted(role)}. Choose from {', '.join(roles)}.")
        else:
            resolved[name if name in sheet.columns else alike[0]] = role
    return resolved


def _as_told(header: str, role: str, table: TableName) -> Meaning:
    known = [meaning.unit for meaning in recognise(header, table) if meaning.role == role]
    named = [UNIT_OF[word] for word in words_of(header)[1:] if UNIT_OF.get(word) in unit_sizes(role, table)]
    return Meaning(role, _TOLD, known[0] if known else named[-1] if named else "")


def _guess(header: str, cells: list[str], sheet: Sheet, table: TableName) -> Meaning | None:
    # In a shop's export of line items, "Name" is the order's name, such as #1001.
    if header.lower() == "name" and table == "orders" and any(h.lower().startswith("lineitem") for h in sheet.columns):
        return Meaning("id", (False, 0, 0))
    headers = list(sheet.columns)
    if key_of(header) in ("nr", "no", "n", "numero") and headers.index(header):
        street = recognise(headers[headers.index(header) - 1], table)
        if street and street[0].role == "address":
            return Meaning("house_number", (False, 0, 0))
    for meaning in recognise(header, table):
        if meaning.role == "is_depot" and meaning.weak:
            if _marks_depots(header, cells):
                return meaning
        elif meaning.role in CLOCKS and header != meaning.role and _looks_like("date", cells, table):
            return meaning._replace(role="date") if table == "orders" else None
        elif not meaning.weak or _looks_like(meaning.role, cells, table):
            return meaning
    return None


def _marks_depots(header: str, cells: list[str]) -> bool:
    """Whether a column called Depot or Type marks a few rows as depots, rather than naming each order's depot."""
    kinds = Counter(map(str.lower, cells))
    flags = key_of(header) == "depot" and kinds.keys() <= {"", "0", "1", "x", "true", "false", "yes", "no"}
    marks = sum(kinds[word] for word in (("1", "x", "true", "yes") if flags else DEPOT_WORDS))
    return 0 < marks <= max(1, len(cells) // 3)


def _looks_like(role: str, cells: list[str], table: TableName) -> bool:
    sample = list(islice(filter(None, cells), 40))
    return sum(_cell_looks_like(role, cell, table) for cell in sample) >= len(sample) / 2 > 0


def _cell_looks_like(role: str, cell: str, table: TableName) -> bool:
    if role == "coordinates":
        return split_pair(cell) is not None
    if role == "date":
        dates, rest = split_dates(cell)
        return bool(dates) and not rest.strip(" 0:")
    if kind_of(role, table) == "clock":
        return looks_like_time(cell, both_ends=role in ("window", "shift"))
    if kind_of(role, table) == "yes_no":
        try:
            return parse_yes_no(cell) in (True, False)
        except ValueError:
            return False
    if role == "id":
        return bool(re.fullmatch(r"\w{0,4}[-#]?[0-9]+", cell))
    return bool(re.match(r"\W{0,2}[0-9]", cell)) if is_figure(role, table) else any(map(str.isalpha, cell))


def _prefer_shipping(claims: dict[str, list[tuple[str, Meaning]]], parts: tuple[str, ...], sheet: Sheet) -> None:
    """Never mix the parts of a billing address or name into the one that the goods go to."""
    if any(not meaning.billing and any(sheet.columns[h]) for role in parts for h, meaning in claims.get(role, ())):
        for role in claims.keys() & parts:
            claims[role] = [(header, meaning) for header, meaning in claims[role] if not meaning.billing]
            if not claims[role]:
                del claims[role]


def _choose(rivals: list[tuple[str, Meaning]], sheet: Sheet, table: TableName, log: Log) -> tuple[str, Meaning]:
    def rank(claim: tuple[str, Meaning]) -> tuple[object, ...]:
        return claim[1].rank != _TOLD, not any(sheet.columns[claim[0]]), claim[1].rank

    (header, meaning), *others = sorted(rivals, key=rank)
    label = role_labels(table)[meaning.role]
    for other, rival in others:
        same_name = key_of(re.sub(r" \(column \w+\)$", "", other)) == key_of(header)
        if rival.rank == _TOLD:
            log.fault(f"{quoted(header)} and {quoted(other)} cannot both be {label}. Choose one.")
        elif meaning.rank == _TOLD or not any(sheet.columns[other]) or sheet.columns[other] == sheet.columns[header]:
            continue
        elif same_name and is_figure(meaning.role, table):
            text = f"Two columns are called {quoted(header)}, and they differ. What is {quoted(other)}?"
            log.questions.append(_role_question(other, meaning.role, text, None, table))
        elif is_figure(meaning.role, table):
            log.assumed.append(f"{label} is taken from {quoted(header)}, not from {quoted(other)}.")
    return header, meaning


def _drop_rival_forms(chosen: dict[str, tuple[str, Meaning]], sheet: Sheet, table: TableName, log: Log) -> None:
    """Of two ways to give the same thing, keep the one that the user chose, or else the first that is filled in."""
    both_ends, start, end = SPANS[table]
    for forms in (_PLACES, ((start, end), (both_ends,))):
        present = [[role for role in form if role in chosen] for form in forms]
        ranks = [
            (
                all(chosen[role][1].rank != _TOLD for role in roles),
                not any(any(sheet.columns[chosen[role][0]]) for role in roles),
                len(roles) < len(form),
            )
            for form, roles in zip(forms, present, strict=True)
        ]
        best = present[min(range(len(forms)), key=lambda at: (not present[at], ranks[at]))]
        for roles in present:
            if roles and roles is not best:
                used, left = ([chosen[role][0] for role in group] for group in (best, roles))
                log.assumed.append(f"{listed(used)} used, and not {listed(left)}.")
                for role in roles:
                    del chosen[role]


def _suggest(header: str, cells: list[str], chosen: Mapping[str, object], table: TableName, log: Log) -> None:
    """Ask about a column that is probably misspelt, and point out one that merely resembles a role left unfilled."""
    if not any(cells) or len(header) > 120:
        return
    both_ends, start, end = SPANS[table]
    taken = {*chosen, IGNORE, "unsupported", "item", "is_depot", "date", "depot_lat", "depot_lon", *ADDRESS_PARTS[1:]}
    for forms in (_PLACES, ((start, end), (both_ends,))):
        if any(role in chosen for form in forms for role in form):
            taken |= {role for form in forms if not any(role in chosen for role in form) for role in form}
    if chosen.keys() & {"demand", "quantity"}:
        taken |= {"demand", "quantity"}
    free = {
        key: role for key, known in synonyms(table).items() for role, _, weak in known if not weak and role not in taken
    }
    key, words = key_of(header), words_of(header)
    canonical = {name.replace("_", ""): name for name in every_column(table) if name not in taken and len(name) > 4}
    if close := get_close_matches(key, canonical, 1, 0.82):
        role = canonical[close[0]]
        needed = role not in ("notes", "phone", "address") and (
            not is_figure(role, table) or _looks_like(role, cells, table)
        )
    else:
        close = get_close_matches(key, [name for name in free if len(name) > 4], 1, 0.85)
        within = [word for word in words if len(word) > 2 and word in free and is_figure(free[word], table)]
        role, needed = free[(close or within)[0]] if close or within else "", False
        if not role and not chosen.keys() & {both_ends, start, end} and any(":" in cell for cell in cells[:40]):
            timed = not split_dates(next(filter(None, cells)))[0] and _looks_like(end, cells, table)
            role = both_ends if _looks_like(both_ends, cells, table) else end if timed else ""
        if not role or (is_figure(role, table) and not _looks_like(role, cells, table)):
            return
    text = f"The column {quoted(header)} is not known. Is it {role}?"
    log.questions.append(_role_question(header, role, text, None if needed else IGNORE, table))


def _role_question(header: str, role: str, text: str, chosen: str | None, table: TableName) -> Question:
    choices = {role: f"Use it as {role_labels(table)[role]}", IGNORE: "Do not use it"}
    return Question(f"column {header}", text, choices, chosen, doubtful=True, header=header)
