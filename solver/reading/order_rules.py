"""Rules that a file spreads over several columns: skills as yes and no, and goods collected at another place."""

from solver.reading.draft import Draft
from solver.reading.log import Log, listed
from solver.reading.words import words_of, yes_or_no
from solver.tables.cells import quoted

_NOT_THE_SKILL = frozenset({"is", "has", "needs", "need", "requires", "required", "flag"})
_PICKUP_PLACES = {"pickup_lat": "lat", "pickup_lon": "lon", "pickup_address": "address"}


def add_flag_skills(draft: Draft, headers: list[str], log: Log) -> None:
    """A column "is_frozen" gives the skill "frozen" to the rows that say yes."""
    for header in headers:
        skill = " ".join(word for word in words_of(header) if word not in _NOT_THE_SKILL) or header
        cells = draft.extra.get(header) or [""] * len(draft.numbers)
        skills = list(draft.column("skills"))
        for at, cell in enumerate(cells):
            if yes_or_no(cell):
                skills[at] = f"{skills[at]}|{skill}".lstrip("|")
            elif cell and yes_or_no(cell) is None:
                log.fault(f"{quoted(cell)} is neither yes nor no.", draft.numbers[at], header)
        draft.cells["skills"] = skills
        log.assumed.append(f"A yes in {quoted(header)} is the skill {quoted(skill)}.")


def add_collection_stops(draft: Draft, log: Log) -> None:
    """Where a row has a place to collect at as well as one to deliver to, offer to make two stops of it."""
    roles = [role for role in _PICKUP_PLACES if role in draft.cells]
    rows = [at for at, cells in enumerate(zip(*map(draft.column, roles), strict=True)) if any(cells)]
    if not rows:
        return
    headers = listed([draft.headers[role] for role in roles])
    if "x" in draft.cells or ("pickup_lat" in roles) != ("pickup_lon" in roles):
        log.warnings.append(f"{headers} is not used: all goods are taken to be at the depot.")
        return
    choices = {"depot": "Load all goods at the depot", "stops": "Add a stop to collect each order"}
    if log.ask("collect", f"Goods have a place of their own, in {headers}.", choices, "depot", True) != "stops":
        return

    ids = [name or str(at + 1) for at, name in enumerate(draft.column("id"))]
    added = {_PICKUP_PLACES[role]: [draft.cells[role][at] for at in rows] for role in roles}
    added["id"] = [f"{ids[at]} pickup" for at in rows]
    collect_at = list(draft.column("collect_at"))
    for at, name in zip(rows, added["id"], strict=True):
        collect_at[at] = name
    draft.cells |= {"id": ids, "collect_at": collect_at}
    draft.append([draft.numbers[at] for at in rows], added)
