"""Roles for the columns whose headers are not known: taken, asked about, or at least named in a warning."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from rapidfuzz.distance import DamerauLevenshtein

from solver.inputs.reading.clues import clues_in
from solver.inputs.reading.dates import days_apart
from solver.inputs.reading.headers import TOLD, Meaning, synonyms, unit_named
from solver.inputs.reading.layout import Sheet
from solver.inputs.reading.log import Log, Question, listed
from solver.inputs.reading.looks import Look, fits_role, looks_of, sample_of
from solver.inputs.reading.references import DEPOT_ROLES, KnownIds
from solver.inputs.reading.roles import IGNORE, SPANS, is_figure, rivals_of, role_labels, roles_of
from solver.inputs.reading.signs import SIGNS, Action
from solver.inputs.reading.unnamed import UnnamedColumns, may_be_times
from solver.inputs.reading.words import key_of, yes_or_no
from solver.inputs.tables.cells import quoted
from solver.inputs.tables.columns import TableName, every_column

_GUESSED = (False, 1000, 0)  # the rank of a guess: after every known header
_NOTHING_AT_ZERO = ("demand", "quantity", "volume", "pickup", "pickup_volume", "service_min", "setup_min", "skill")
_WEEKS_AHEAD_DAYS = 14  # dates no further apart than this are likely the days of delivery


@dataclass(frozen=True)
class Guess:
    header: str
    role: str
    action: Action
    sign: int = 0  # its sign's place in the list, where the better come first


class Guesser:
    """Adds to `chosen`, the columns in use, what the unknown columns turn out to be."""

    def __init__(
        self, sheet: Sheet, table: TableName, chosen: dict[str, Meaning], given: Collection[str], log: Log
    ) -> None:
        self._sheet, self._table, self._chosen, self._log = sheet, table, chosen, log
        self._given = set(given)  # the roles that need no column, or that a question is about already

    def settle(self, unknown: list[str], ids: KnownIds) -> None:
        cells = self._sheet.columns
        looks = {header: looks_of(cells[header]) | ids.looks(cells[header]) for header in unknown}
        guesses = {header: self._by_header(header, looks[header]) for header in unknown if looks[header]}
        if self._table == "vehicles" and not self._is_free("capacity"):  # a second figure may be a count, or a limit
            spare = [one for one in guesses.values() if one and one.role == "capacity" and one.action != Action.TAKE]
            guesses |= dict.fromkeys(one.header for one in spare)
        found = list(filter(None, guesses.values()))
        found = sorted((self._with_caution(one, found) for one in found), key=lambda guess: (guess.action, guess.sign))
        self._doubt_loads(found)
        # Where an end of the window is in question, every column that may be it is a choice.
        asked = {one.role for one in found if one.action == Action.ASK} & {"window_start", "window_end"}
        self._act([guess for guess in found if guess.action != Action.WARN or guess.role in asked])

        # The cells speak last, and only for roles that are still empty.
        hints = [guess for guess in found if guess.action == Action.WARN]
        unnamed = {header: looks[header] for header, guess in guesses.items() if guess is None}
        columns = UnnamedColumns(self._sheet, self._table, unnamed, self._is_free, self._header_of)
        for header, roles, needed in columns.offers():
            if len(roles) == 1:
                hints.append(Guess(header, roles[0], Action.ASK if needed else Action.WARN))
            else:
                self._ask_role(header, roles, Action.ASK if needed else Action.WARN)
        self._act(sorted(hints, key=lambda guess: guess.action))
        if self._table == "vehicles":
            self._name_limits([header for header in unnamed if Look.NUMBER in looks[header]])
        places = {header: place for place, header in enumerate(self._sheet.columns)}
        self._log.questions.sort(key=lambda question: places.get(question.header, -1))

    def _by_header(self, header: str, looks: frozenset[Look]) -> Guess | None:
        clues = clues_in(header)
        if not clues.complete and (guess := self._misspelt(header)):
            return guess
        for place, sign in enumerate(SIGNS[self._table]):
            if sign.fits(clues, looks):
                return Guess(header, sign.role, sign.action(clues), place)
        return None

    def _misspelt(self, header: str) -> Guess | None:
        key, cells = key_of(header[:120]), self._sheet.columns[header]
        slips = 1 if len(key) < 12 else 2
        for name, known in synonyms(self._table).items() if len(key) > 4 else ():
            if len(name) > 4 and DamerauLevenshtein.distance(key, name, score_cutoff=slips) <= slips:
                role, _, weak = known[0]
                canonical = name == role.replace("_", "")
                if role not in every_column(self._table) or (weak and not canonical) or not self._is_free(role):
                    continue
                if is_figure(role, self._table):
                    # A word that is understood is no slip: "height" is not "weight", nor "cost" a count.
                    if fits_role(role, cells, self._table) and "other" not in clues_in(header).ideas:
                        return Guess(header, role, Action.ASK if canonical else Action.WARN, -1)
                elif canonical:
                    return Guess(header, role, Action.ASK if role in ("skills", "vehicle") else Action.WARN, -1)
        return None

    def _doubt_loads(self, guesses: list[Guess]) -> None:
        """A capacity in pieces may have taken the place of the one in kg."""
        for guess in guesses:
            holder = self._header_of(guess.role)
            if guess.role in ("demand", "capacity") and guess.action == Action.TAKE and holder not in ("", guess.role):
                told = self._chosen[holder].rank == TOLD
                if not told and not self._chosen[holder].unit and unit_named(guess.header, guess.role, self._table):
                    text = f"The {guess.role} is taken from {quoted(holder)}. Or is it {quoted(guess.header)}?"
                    self._log.questions.append(role_question(guess.header, [guess.role], text, IGNORE, self._table))

    def _name_limits(self, headers: list[str]) -> None:
        for header in headers:
            ideas = clues_in(header).ideas
            of_the_route = "other" not in ideas or ideas & {"time", "hour", "duration", "distance"}
            if "max" in ideas and of_the_route and not ideas & {"record", "money"}:
                self._log.warnings.append(
                    f"{quoted(header)} looks like a limit. It is not used, and plans may pass it."
                )

    def _with_caution(self, guess: Guess, others: list[Guess]) -> Guess:
        """A question in place of a change that one header alone should not bring about."""
        roles = {other.role for other in others} | {meaning.role for meaning in self._chosen.values()}
        lone_end = any(
            guess.role in (span.start, span.end) and not {span.start, span.end} <= roles for span in SPANS[self._table]
        )
        displaces = guess.role == "demand" and self._header_of("quantity")
        cells = set(self._sheet.columns[guess.header]) - {""}
        idle = guess.role in _NOTHING_AT_ZERO and all(cell == "0" or yes_or_no(cell) is False for cell in cells)
        # Beside a count of pieces, an "amount" is their price.
        priced = displaces and "weight" not in clues_in(guess.header).ideas
        if (idle or priced) and guess.action == Action.ASK:
            return Guess(guess.header, guess.role, Action.WARN, guess.sign)
        if lone_end and not self._holds_appointments(guess.header):
            return Guess(guess.header, guess.role, Action.WARN, guess.sign)
        if guess.action == Action.TAKE and (lone_end or displaces):
            return Guess(guess.header, guess.role, Action.ASK, guess.sign)
        if guess.role == "date" and guess.action == Action.ASK:
            apart = days_apart(sample_of(self._sheet.columns[guess.header]))
            if apart > _WEEKS_AHEAD_DAYS or len(cells) == 1:
                return Guess(guess.header, guess.role, Action.WARN, guess.sign)
        return guess

    def _holds_appointments(self, header: str) -> bool:
        """False for times that a machine recorded, and for numbers that are hardly times of day."""
        cells = self._sheet.columns[header]
        looks = looks_of(cells)
        return Look.STAMP not in looks and (Look.CLOCK in looks or may_be_times(cells))

    def _act(self, guesses: list[Guess]) -> None:
        for role in dict.fromkeys(guess.role for guess in guesses):
            if role == IGNORE or not self._is_free(role):
                continue
            rivals = [guess for guess in guesses if guess.role == role]
            best = rivals[0]
            if role == "skill":  # each such column is a skill of its own
                for guess in rivals:
                    self._ask_role(guess.header, [role], guess.action)
                continue
            equals = [
                one
                for one in rivals
                if best.action != Action.TAKE or (one.action, one.sign) == (best.action, best.sign)
            ]
            if len(equals) > 1:
                # Without its table of depots, a file is planned whichever column names them.
                action = Action.WARN if role in DEPOT_ROLES else max(best.action, Action.ASK)
                self._ask_column(role, [guess.header for guess in equals], action)
            elif best.action == Action.TAKE:
                self._take(best.header, role)
            else:
                self._ask_role(best.header, [role], best.action)
            self._given.add(role)

    def _is_free(self, role: str) -> bool:
        filled = {meaning.role for header, meaning in self._chosen.items() if any(self._sheet.columns[header])}
        taken = (filled | self._given) - {"skill"}
        if role == "address":
            return taken.isdisjoint({"address", "lat", "x", "coordinates"})
        return role in roles_of(self._table) and role not in taken and taken.isdisjoint(rivals_of(role, self._table))

    def _header_of(self, role: str) -> str:
        return next((header for header, meaning in self._chosen.items() if meaning.role == role), "")

    def _take(self, header: str, role: str) -> None:
        for other in (role, *rivals_of(role, self._table)):
            self._chosen.pop(self._header_of(other), None)  # a known header above an empty column
        self._chosen[header] = Meaning(role, _GUESSED, unit_named(header, role, self._table), guessed=True)

    def _ask_role(self, header: str, roles: Iterable[str], action: Action) -> None:
        roles = list(roles)
        examples = listed(list(dict.fromkeys(sample_of(self._sheet.columns[header])))[:2])
        text = f"The column {quoted(header)} ({examples}) is not known. Is it {' or '.join(roles)}?"
        if roles == ["skill"]:
            text = f"The column {quoted(header)} holds yes and no. Is it a skill, which the right vehicle has?"
        chosen = None if action == Action.ASK else IGNORE
        self._log.questions.append(role_question(header, roles, text, chosen, self._table))

    def _ask_column(self, role: str, headers: list[str], action: Action) -> None:
        text = f"No column is known to be {role}. Is it one of {listed(headers, len(headers))}?"
        if role in ("demand", "quantity"):
            text += " To add several up, map each to load_part."
        choices = {header: header for header in headers} | {"": "None of them"}
        chosen = None if action == Action.ASK else ""
        self._log.questions.append(Question(f"role {role}", text, choices, chosen, doubtful=True, role=role))


def role_question(header: str, roles: list[str], text: str, chosen: str | None, table: TableName) -> Question:
    choices = {role: f"Use it as {role_labels(table)[role]}" for role in roles} | {IGNORE: "Do not use it"}
    return Question(f"column {header}", text, choices, chosen, doubtful=True, header=header)
