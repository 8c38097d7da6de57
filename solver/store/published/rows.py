"""What the store of published days holds."""

import time
from pathlib import Path
from typing import Literal, NamedTuple

from msgspec import Struct

from solver.model import EventKind
from solver.store.published.clock import DayClock

LinkKind = Literal["vehicle", "order"]
ProofKind = Literal["photo", "signature", "name", "note"]


class PhoneSettings(Struct, frozen=True):
    """The firm's choices, for all its days."""

    driver_url: str = ""  # at which phones reach the drivers' server; blank for the address that it listens on
    wifi_address: str = ""  # this computer's on the office's network, if the server is to listen there too
    proofs: tuple[ProofKind, ...] = ("photo", "note")  # offered at each stop
    proof_needed: bool = False  # a stop is not done without one of them
    firm: str = ""  # its name, for customers
    office_phone: str = ""
    country: str = ""  # two letters, for phone numbers that have no country code


class PublishedDay(NamedTuple):
    id: str  # that of its saved day
    name: str
    clock: DayClock
    version: int  # of its latest publication, from 1
    ends_min: float  # when its links expire
    closed_min: float | None = None
    last_record: int = 0  # the number of its latest
    published_at: float = 0.0  # of that publication. After a restore, a version's number may be used again

    @property
    def expires_at(self) -> float:
        return self.clock.moment_at(self.ends_min).timestamp()

    def has_expired(self, now: float | None = None) -> bool:
        return (time.time() if now is None else now) >= self.expires_at

    def is_over(self, now: float | None = None) -> bool:
        return self.closed_min is not None or self.has_expired(now)


class PlannedRoute(Struct, frozen=True):
    orders: tuple[str, ...]
    arrivals_min: tuple[float, ...]
    depart_min: float
    end_min: float
    km: float
    cost: float
    leavings_min: tuple[float, ...] = ()  # from each of its orders


class Publication(NamedTuple):
    """Who was to do what. Only the latest is also kept whole."""

    version: int
    published_at: float  # seconds since 1970
    last_record: int  # the latest that its plan takes account of
    routes: dict[str, PlannedRoute]  # by vehicle


class Link(NamedTuple):
    token: str
    day: str
    kind: LinkKind
    subject: str  # the id of the vehicle or the order
    seen_at: float | None = None  # when a phone last asked for it
    seen_version: int = 0  # the publication that the phone has


class Record(NamedTuple):
    """An event in a published day's log: a driver's tap, or what the office has recorded."""

    id: str  # made by its sender; one vehicle's all differ
    vehicle: str
    kind: EventKind
    time_min: float
    order: str = ""
    note: str = ""
    corrects: str = ""  # of a mistake: the id of that vehicle's record. With none, its last one for the order
    by_office: bool = False
    # The store gives these.
    number: int = 0  # rises as records arrive
    received_at: float = 0.0
    noted: bool = False  # the dispatcher has seen what is odd about it


class Tally(NamedTuple):
    """How many taps have been taken."""

    of_vehicle: float
    of_day: float


class NewTap(NamedTuple):
    record: Record
    clock: DayClock  # the day's from now on: the first tap may settle its zone
    counts_as: int  # taps, in the tally


class Proof(NamedTuple):
    vehicle: str
    record: str  # the id of its tap
    kind: ProofKind
    text: str = ""  # a name or a note
    path: Path | None = None  # a photo or a signature
