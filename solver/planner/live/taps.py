"""Checking a driver's tap, and taking it into the day's log. It is light: nothing here works out the live day."""

import datetime
import json
import re
import time
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Literal

import msgspec
from msgspec import Meta, Struct

from solver.model import EventKind, InputError
from solver.model.events import ABOUT_AN_ORDER
from solver.store.published import DayClock, NewTap, PublishedDay, PublishedStore, Record, Tally

MOST_NOTE_LETTERS = 1_000
TAPS_A_DRIVER = 2_000
TAPS_AN_ORDER = 5  # on top of those
# With the office's own events, these stay within what a saved day can hold, in number and in bytes.
TAPS_A_DAY = 60_000
_BYTES_A_TAP = 100  # a longer one counts as several
_TAP_ID = re.compile(r"(?!office-)[ -~]{1,100}")  # the office's events have those that begin so
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]")
_HALF_A_LETTER = re.compile("[\ud800-\udfff]")  # what is left of an emoji that a phone has cut in two

Cause = Literal["bad_request", "not_on_route", "id_reused", "not_its_day", "too_large", "not_a_picture"]


class Refused(InputError):
    """What a driver has sent is not kept, and sending it again will not help."""

    def __init__(self, cause: Cause, message: str) -> None:
        super().__init__(message)
        self.cause = cause


class _Tap(Struct):
    id: str | int
    event: str
    time: Annotated[str, Meta(max_length=50)]
    order: str | int | None = None
    note: str | None = None
    corrects: str | int | None = None


def take_tap(store: PublishedStore, day: PublishedDay, vehicle: str, body: bytes, now: float | None = None) -> Record:
    """Returns once the tap is on the disk, be it from now or from before. Raises Refused."""
    record, moment = _read(body, vehicle)
    orders = orders_given_to(store, day, vehicle)
    if record.order and record.order not in orders:
        raise Refused("not_on_route", "That order has never been on this route.")

    def new_tap(clock: DayClock, tally: Tally) -> NewTap:
        timed, clock = _timed(record, moment, day._replace(clock=clock), time.time() if now is None else now)
        counts_as = 1 + len(f"{timed.id}{vehicle}{timed.order}{timed.note}".encode()) // _BYTES_A_TAP
        if tally.of_vehicle + counts_as > (most := TAPS_A_DRIVER + TAPS_AN_ORDER * len(orders)):
            raise Refused("too_large", f"This route is at its limit of {most:,} taps. Call the office.")
        if tally.of_day + counts_as > TAPS_A_DAY:
            raise Refused("too_large", f"This day is at its limit of {TAPS_A_DAY:,} taps. Call the office.")
        return NewTap(timed, clock, counts_as)

    kept = store.add_tap(day.id, vehicle, record.id, new_tap)
    if (kept.kind, kept.order, kept.corrects) != (record.kind, record.order, record.corrects):
        raise Refused("id_reused", "Another tap has been sent with this id.")
    return kept


def orders_given_to(store: PublishedStore, day: PublishedDay, vehicle: str) -> frozenset[str]:
    """In any publication: a phone with no signal does not know that an order has been moved or cancelled."""
    return _orders_given(store.path.parent, day.id, day.version, day.published_at).get(vehicle, frozenset())


def plain_text(text: str) -> str:
    """A driver's words, without what a file, a console or a workbook cannot hold. Raises Refused."""
    text = _UNPRINTABLE.sub("", _HALF_A_LETTER.sub("\ufffd", text)).strip()
    if len(text) > MOST_NOTE_LETTERS:
        raise Refused("too_large", f"A note can have at most {MOST_NOTE_LETTERS:,} letters.")
    return text


def checked_id(given: str | int) -> str:
    if not _TAP_ID.fullmatch(str(given)):
        raise Refused("bad_request", 'A tap\'s id is 1 to 100 ASCII characters, and does not begin with "office-".')
    return str(given)


@lru_cache(maxsize=8)
def _orders_given(folder: Path, day_id: str, _version: int, _published_at: float) -> dict[str, frozenset[str]]:
    given: dict[str, frozenset[str]] = {}
    for publication in PublishedStore(folder).publications(day_id):
        for vehicle, route in publication.routes.items():
            given[vehicle] = given.get(vehicle, frozenset()).union(route.orders)
    return given


def _read(body: bytes, vehicle: str) -> tuple[Record, datetime.datetime]:
    try:
        tap = msgspec.convert(json.loads(body), _Tap)  # msgspec's own reader would refuse half an emoji
    except msgspec.ValidationError as error:
        raise Refused("bad_request", f"That is no tap: {error}.") from None
    except (ValueError, RecursionError):
        raise Refused("bad_request", "That is no tap: it is not JSON, or it is cut short.") from None
    if tap.event not in tuple(EventKind):
        raise Refused("bad_request", f"The event must be one of {', '.join(EventKind)}.")
    kind = EventKind(tap.event)
    order = "" if tap.order is None or kind not in (*ABOUT_AN_ORDER, EventKind.MISTAKE) else str(tap.order)
    if kind in ABOUT_AN_ORDER and not order:
        raise Refused("bad_request", f'The event "{kind}" needs an order.')
    corrects = str(tap.corrects) if kind is EventKind.MISTAKE and tap.corrects is not None else ""
    if corrects:
        checked_id(corrects.removeprefix("office-"))  # a driver may take back what the office has recorded
    record = Record(checked_id(tap.id), vehicle, kind, 0.0, order, plain_text(tap.note or ""), corrects)
    return record, _moment(tap.time)


def _moment(text: str) -> datetime.datetime:
    try:
        if re.search(r"[Tt ]\d\d", text):  # a date alone would pass for midnight
            return datetime.datetime.fromisoformat(text.upper())
    except ValueError:
        pass
    raise Refused("bad_request", "The time must be written like 2027-01-11T09:12:00+01:00.")


def _timed(record: Record, moment: datetime.datetime, day: PublishedDay, now: float) -> tuple[Record, DayClock]:
    """The record with its minute, and the day's clock, whose zone the first tap may have settled."""
    clock = day.clock
    if not clock.zone and moment.tzinfo:
        offset = f"{moment:%z}"
        clock = clock._replace(zone=f"{offset[:3]}:{offset[3:5]}")
    try:
        minute = clock.minute_at(moment.replace(tzinfo=moment.tzinfo or clock.tzinfo).timestamp())
    except (ValueError, OverflowError, OSError):  # a year that this system cannot count
        minute = -1.0
    if 0 <= minute < day.ends_min:
        return record._replace(time_min=minute), clock
    # A phone whose date is wrong may be wrong about its zone too.
    if 0 <= (received_min := day.clock.minute_at(now)) < day.ends_min:
        why = (
            f"(The phone's clock said {moment.isoformat(' ', 'minutes')[:16]}. This is the time when the tap came in.)"
        )
        return record._replace(time_min=received_min, note=f"{record.note} {why}".strip()), day.clock
    raise Refused("not_its_day", f"This route is for {day.clock.date}, and the tap is from {moment.date()}.")
