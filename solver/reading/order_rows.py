"""Rows that are not orders of the day: the depot, other days' orders and cancelled ones."""

import re
from collections import Counter
from contextlib import suppress
from datetime import date

from solver.model import Point
from solver.model.clock import MINUTES_A_DAY
from solver.reading.draft import Draft
from solver.reading.log import Log
from solver.tables.cells import clock_cell, parse_clock, parse_number, parse_yes_no, quoted
from solver.tables.findings import rows_in_words

_DEPOT_NAMES = frozenset({"depot", "dépôt", "depósito", "deposito", "配送中心", "物流中心", "车场"})
DEPOT_WORDS = _DEPOT_NAMES | {"warehouse", "hub", "dc", "base", "entrepôt", "lager", "almacén", "仓库"}
_CANCELLED = re.compile(r"(wc-)?(cancell?ed|refunded|voided|annulée?|storniert|cancelad[oa]|已取消)", re.IGNORECASE)


def take_depot(draft: Draft, log: Log) -> None:
    """Take the depot out of the orders, or from columns of its own."""
    given = {_point(*pair) for pair in zip(draft.column("depot_lat"), draft.column("depot_lon"), strict=True)}
    depots = {f"{place[0]},{place[1]}": place for place in sorted(filter(None, given))}
    words = {key: f"{place[0]}, {place[1]}" for key, place in depots.items()}

    axes = ("lat", "lon") if "lat" in draft.cells else ("x", "y")
    rows = _depot_rows(draft, log)
    for at in rows:
        name = draft.column("name")[at] or draft.column("id")[at] or draft.column("address")[at]
        row = f"Row {draft.numbers[at]}" + (f" ({quoted(name)})" if name else "")
        place = _point(*(draft.column(axis)[at] for axis in axes))
        if place is None and (address := draft.column("address")[at]):
            draft.depot_address = draft.depot_address or address
            log.assumed.append(f"{row} is the depot, at {quoted(address)}, and not an order.")
        elif place is None:
            log.warnings.append(f"{row} is the depot, but has no coordinates. Give the depot separately.")
        elif place not in depots.values():
            depots[str(draft.numbers[at])], words[str(draft.numbers[at])] = place, row
            hours = draft.column("window_start")[at] or draft.column("window_end")[at]
            unused = " Its hours are not used: the vehicles' shifts say when they work." if hours else ""
            log.assumed.append(f"{row} is the depot, at {place[0]}, {place[1]}, and not an order.{unused}")
    chosen = next(iter(depots), None)
    if len(depots) > 1:
        chosen = log.ask("depot", "The file has several depots, and a day has one. Which?", words)
    elif given - {None}:
        log.assumed.append(f"The depot is at {words[str(chosen)]}.")
    draft.depot = depots.get(chosen or "")
    gone = set(rows)
    draft.keep([at for at in range(len(draft.numbers)) if at not in gone])


def _depot_rows(draft: Draft, log: Log) -> list[int]:
    if "is_depot" in draft.cells:
        return [at for at, cell in enumerate(draft.cells["is_depot"]) if _marks_depot(cell)]
    if not draft.cells.keys() & {"lat", "x", "address"}:
        return []
    ids, loads = draft.column("id"), draft.cells.get("demand") or draft.column("quantity")
    rows = [
        at
        for at, labels in enumerate(zip(ids, draft.column("name"), strict=True))
        if loads[at] in ("", "0") and any(label.lower() in _DEPOT_NAMES for label in labels)
    ]
    # Tables from textbooks and benchmarks start with the depot: node 0 or 1, the only one without a load.
    first = len(ids) > 2 and (ids[0] == "0" or (ids[0] == "1" and draft.headers["id"] != "id"))
    idle = first and loads[0] == "0" and draft.column("service_min")[0] in ("", "0")
    if not rows and idle and not {"", "0"} & set(loads[1:]):
        text = f"Row {draft.numbers[0]} comes first and alone has no load."
        if log.ask("first-row", text, {"depot": "It is the depot", "order": "It is an order"}, "depot") == "depot":
            return [0]
    return rows


def _marks_depot(cell: str) -> bool:
    with suppress(ValueError):
        return parse_yes_no(cell)
    return cell.lower() in DEPOT_WORDS


def _point(first: str, second: str) -> Point | None:
    try:
        return (parse_number(first), parse_number(second)) if first and second else None
    except ValueError:
        return None


def choose_day(draft: Draft, log: Log) -> None:
    """Keep one day's rows, and those without a date."""
    cells = draft.column("date")
    days = Counter(filter(None, cells))
    if not days:
        if "date" in log.answers:
            log.warnings.append("The file has no dates, so every row is kept.")
        return
    if len(days) == 1 and "date" not in log.answers:
        log.assumed.append(f"The only date is {quoted(min(days))}.")
        return
    choices = {day: f"{day} ({days[day]:,} row{'s' * (days[day] > 1)})" for day in sorted(days)}
    with suppress(ValueError):
        if len(days) == 2 and (date.fromisoformat(max(days)) - date.fromisoformat(min(days))).days == 1:
            choices["overnight"] = "Both, as one run through midnight"
    choices["all"] = "All, as if on one day"
    text = "The file holds several days. Which one?" if len(days) > 1 else "Day"
    chosen = log.ask("date", text, choices)
    if chosen == "overnight":
        for role in draft.cells.keys() & {"window_start", "window_end"}:
            times = zip(draft.cells[role], cells, strict=True)
            draft.cells[role] = [_next_day(time) if day == max(days) else time for time, day in times]
    elif chosen in days:
        if "" in cells:
            undated = [number for number, day in zip(draft.numbers, cells, strict=True) if not day]
            log.assumed.append(f"Kept {rows_in_words(undated)}, with no date.")
        draft.keep([at for at, day in enumerate(cells) if day in ("", chosen)])


def _next_day(time: str) -> str:
    with suppress(ValueError):
        return clock_cell(parse_clock(time) + MINUTES_A_DAY)
    return time


def leave_out_cancelled(draft: Draft, log: Log) -> None:
    gone: set[int] = set()
    for header, cells in draft.extra.items():
        if re.fullmatch(r"cancell?ed[ _]at", header, re.IGNORECASE):
            gone |= {at for at, cell in enumerate(cells) if cell}
        elif re.search(r"statu[st]|estado|状态", header, re.IGNORECASE):
            gone |= {at for at, cell in enumerate(cells) if _CANCELLED.fullmatch(cell)}
    if gone:
        text = f"Cancelled or refunded: {rows_in_words([draft.numbers[at] for at in sorted(gone)])}."
        if log.ask("cancelled", text, {"keep": "Deliver them", "skip": "Leave them out"}, "keep", True) == "skip":
            draft.keep([at for at in range(len(draft.numbers)) if at not in gone])
