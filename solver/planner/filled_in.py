"""The events that the office fills in before one that it records. Taps that had waited for a signal know better."""

from collections.abc import Iterator, Sequence

from solver.model import EventKind
from solver.model.events import OUTCOMES
from solver.store.published import Record

AS_PLANNED_NOTE = "As planned; not reported"
ESTIMATED_NOTE = "Reported later; the time is an estimate"
_SAME_EVENT_MIN = 90.0  # a tap that is farther from a guess is about another trip or break


def replaced_by_taps(records: Sequence[Record]) -> set[Record]:
    """`records` are those that are not taken back."""
    if not (guesses := [record for record in records if _is_filled_in(record)]):
        return set()
    reported = sorted((each for each in records if not _is_filled_in(each)), key=lambda each: each.time_min)
    return {*_at_orders(guesses, reported), *_between_orders(guesses, reported)}


def _is_filled_in(record: Record) -> bool:
    return record.by_office and record.note in (AS_PLANNED_NOTE, ESTIMATED_NOTE)


def _at_orders(guesses: Sequence[Record], reported: Sequence[Record]) -> Iterator[Record]:
    last_word = {record.order: record for record in reported if record.order}
    for guess in guesses:
        if (last := last_word.get(guess.order)) and not last.by_office and last.kind in (*OUTCOMES, guess.kind):
            yield guess


def _between_orders(guesses: Sequence[Record], reported: Sequence[Record]) -> Iterator[Record]:
    """Leaving, coming back and breaks. A tap replaces the nearest of its kind, unless the office's word is between."""
    for tap in (record for record in reported if not (record.by_office or record.order)):
        own = [each for each in guesses if each.vehicle == tap.vehicle]
        gaps = {each: abs(each.time_min - tap.time_min) for each in own if each.kind is tap.kind}
        if not gaps or gaps[guess := min(gaps, key=gaps.__getitem__)] > _SAME_EVENT_MIN:
            continue
        of_office = (each for each in reported if each.by_office and each.vehicle == tap.vehicle)
        if any(guess.time_min <= each.time_min < tap.time_min for each in of_office):
            continue
        yield guess
        if tap.kind is EventKind.LEFT:  # it was at no stop while it was still at the depot
            yield from (each for each in own if guess.time_min < each.time_min < tap.time_min)
