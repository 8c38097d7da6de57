"""The hard rules that a route can break. Each is worded here alone, with the change that would allow the route."""

import math
from dataclasses import dataclass
from typing import ClassVar

from solver.model.clock import clock_label
from solver.model.loads import LOAD_KINDS, TOLERANCE, LoadKind
from solver.model.wording import some_of


@dataclass(frozen=True)
class Violation:
    """`str()` of one is a sentence about the vehicle."""

    code: ClassVar[str]  # files hold it and the names of the fields, so neither ever changes
    remedy: ClassVar[str]  # a clause in lower case

    @property
    def order(self) -> str | None:
        """The order that it is about, if it is about one."""
        return None

    @property
    def excess(self) -> float:
        """How far the rule is broken, in its own unit. Infinite where there are no degrees."""
        return math.inf


@dataclass(frozen=True)
class OverLimit(Violation):
    value: float
    limit: float

    @property
    def excess(self) -> float:
        return self.value - self.limit


@dataclass(frozen=True)
class OfOrder(Violation):
    order_id: str

    @property
    def order(self) -> str:
        return self.order_id


@dataclass(frozen=True)
class TooManyTrips(OverLimit):
    code = "too_many_trips"
    remedy = "allow another trip"

    def __str__(self) -> str:
        return f"It makes {self.value:g} trips, but may make {self.limit:g}."


@dataclass(frozen=True)
class Overloaded(OverLimit):
    kind: LoadKind
    trip: int | None  # from 0; None on a route of one trip
    code = "overloaded"
    remedy = "use a larger vehicle"

    def __str__(self) -> str:
        subject = "It" if self.trip is None else f"Trip {self.trip + 1}"
        if self.kind == LOAD_KINDS[0]:
            return f"{subject} carries {self.value:.10g}, over the capacity of {self.limit:.10g}."
        return f"{subject} carries a {self.kind.name} of {self.value:.10g}, over the limit of {self.limit:.10g}."


@dataclass(frozen=True)
class MissingSkills(OfOrder):
    skills: frozenset[str]
    code = "missing_skills"
    remedy = "give the vehicle that skill"

    def __str__(self) -> str:
        return f"Order {self.order} needs {', '.join(sorted(self.skills))}, which this vehicle lacks."


@dataclass(frozen=True)
class WrongVehicle(OfOrder):
    allowed: str
    code = "wrong_vehicle"
    remedy = "clear the pin"

    def __str__(self) -> str:
        return f"Order {self.order} is pinned to vehicle {self.allowed}."


@dataclass(frozen=True)
class Unreachable(OfOrder):
    cause: str
    code = "unreachable"
    remedy = "check its place"

    def __str__(self) -> str:
        return f"Order {self.order} cannot be reached. {self.cause}"


@dataclass(frozen=True)
class TooLate(OfOrder, OverLimit):
    code = "too_late"
    remedy = "ease that limit"

    def __str__(self) -> str:
        return f"Order {self.order} is {math.ceil(self.value)} min late, over its limit of {self.limit:g} min."


@dataclass(frozen=True)
class PastShift(OverLimit):
    code = "past_shift"
    remedy = "lengthen that shift"

    def __str__(self) -> str:
        return f"It ends at {clock_label(math.ceil(self.value))}, after its shift ends at {clock_label(self.limit)}."


@dataclass(frozen=True)
class TooFar(OverLimit):
    code = "too_far"
    remedy = "raise that limit"

    def __str__(self) -> str:
        return f"It drives {math.ceil(self.value * 10) / 10:g} km, over its limit of {self.limit:g} km."


@dataclass(frozen=True)
class TooManyHours(OverLimit):
    """In minutes."""

    code = "too_many_hours"
    remedy = "raise that limit"

    def __str__(self) -> str:
        return f"It is out for {_span(self.value)}, over its limit of {_span(self.limit)}."


@dataclass(frozen=True)
class TooManyStops(OverLimit):
    code = "too_many_stops"
    remedy = "raise that limit"

    def __str__(self) -> str:
        return f"It makes {self.value:g} stops, but may make {self.limit:g}."


@dataclass(frozen=True)
class NoBreakInSpan(Violation):
    from_min: float
    until_min: float
    code = "no_break_in_span"
    remedy = "widen the time for its break"

    def __str__(self) -> str:
        return f"Its break cannot begin between {clock_label(self.from_min)} and {clock_label(self.until_min)}."


@dataclass(frozen=True)
class TooLongWithoutBreak(OverLimit):
    """In minutes."""

    code = "too_long_without_break"
    remedy = "allow longer between its breaks"

    def __str__(self) -> str:
        return f"It works {_span(self.value)} without a break, over its limit of {_span(self.limit)}."


@dataclass(frozen=True)
class BarredVehicle(OfOrder):
    code = "barred_vehicle"
    remedy = "allow that vehicle"

    def __str__(self) -> str:
        return f"Order {self.order} may not be served by this vehicle."


@dataclass(frozen=True)
class WrongDepot(OfOrder):
    depot: str
    code = "wrong_depot"
    remedy = "clear the order's depot"

    def __str__(self) -> str:
        return f"Order {self.order} is kept at depot {self.depot}, where this vehicle does not load."


@dataclass(frozen=True)
class NotCollected(OfOrder):
    source: str
    code = "not_collected"
    remedy = "put the collection earlier on the same trip"

    def __str__(self) -> str:
        return f"Order {self.order} is delivered without being collected at {self.source} earlier on the trip."


@dataclass(frozen=True)
class NotDelivered(OfOrder):
    receiver: str
    code = "not_delivered"
    remedy = "put the delivery on the same trip"

    def __str__(self) -> str:
        return f"The goods collected at {self.order} are for order {self.receiver}, which is not on the trip."


@dataclass(frozen=True)
class NotReady(OfOrder, OverLimit):
    """The value is when the goods are ready, and the limit when the vehicle left."""

    code = "not_ready"
    remedy = "put it on a later trip"

    def __str__(self) -> str:
        return f"Order {self.order} is ready at {clock_label(self.value)}, after it left at {clock_label(self.limit)}."


@dataclass(frozen=True)
class NotAboard(OfOrder):
    code = "not_aboard"
    remedy = "put it on a later trip"

    def __str__(self) -> str:
        return f"Order {self.order} needs a call at the depot first, which the trip under way does not make."


@dataclass(frozen=True)
class ServedInPart(OfOrder):
    """Only a whole plan can break this. The order is a part that the vehicle serves."""

    whole: str
    missing: tuple[str, ...]
    code = "served_in_part"
    remedy = "serve all its parts or none"

    def __str__(self) -> str:
        return f"Order {self.whole} is delivered only in part: {self.order} goes without {some_of(self.missing, 5)}."


def _span(minutes: float) -> str:
    hours, rest = divmod(math.ceil(minutes - TOLERANCE), 60)
    if not hours:
        return f"{rest} min"
    return f"{hours} h {rest} min" if rest else f"{hours} h"
