"""The memory that kernels work on.

One thread's whole state is a single record, with room for the largest day. Kernels pass one pointer
around, every field lies at a fixed offset, and one compilation serves every size of day. Unused room is never touched.

A route is a linked list of stops. The orders are stops 0 to n-1, which are also their rows in the matrices.
Each vehicle's first and last stop come after them, then a pool of reload stops.
"""

from typing import Any, NamedTuple

import numpy as np

from solver.model.day import MAX_ORDERS, MAX_VEHICLES
from solver.model.loads import LOAD_KINDS
from solver.model.travel import Matrix

Record = Any  # a numpy record of one of the types below

NOBODY = -1  # the vehicle of a stop that is on no route
ORDER, START, END, RELOAD = range(4)  # roles of a stop
DURATION, DRIVING, FINISH = range(3)  # time measures
NEXT_TRIP, NEXT_VEHICLE = -1, -2  # separators in a tour, which is a plan written as one row of orders

NEAR = 96  # orders listed around each order, for ruin
LINKS = 16  # likely predecessors, and likely successors, listed for each order
MAX_STOPS = 2 * MAX_ORDERS + 2 * MAX_VEHICLES
FRONT_SIZE = 512

INDEX, WHOLE, REAL, FLAG = np.uint32, np.int64, np.float64, np.bool_
LOADS = len(LOAD_KINDS)
LOAD = (REAL, LOADS)


def _record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


STOP = _record(
    place=INDEX,
    before=INDEX,
    after=INDEX,
    trip=INDEX,  # the start or reload stop that opens this stop's trip
    vehicle=np.int32,
    role=np.uint8,
    aboard=FLAG,  # an order that has left the depot, or the start of a trip that has
    priority=np.uint16,  # its rank among the day's priorities
    onward_km=REAL,
    onward_min=REAL,
    load=LOAD,  # an order's own; for a start or a reload, its whole trip's
    leave_min=REAL,  # all clock times are those of a departure at the start of the shift
    allowed_by=REAL,  # the latest arrival that breaks no hard rule, here or further on
    harmless_by=REAL,  # the latest arrival that adds no lateness, here or further on
    arrive_min=REAL,
    busy_min=REAL,  # driving and service until it leaves here
    depart_by=REAL,  # the latest departure from the depot that adds no lateness up to here
    opens_min=REAL,
    due_min=REAL,
    limit_min=REAL,
    service_min=REAL,
)

# Copied by name from `Vehicle`. A locked vehicle has what its locked stops leave of each, or add to it.
VEHICLE_FIELDS = ("cost_per_km", "late_cost_per_min", "fixed_cost", "reload_min", "max_km")
VEHICLE = _record(
    first=INDEX,
    last=INDEX,
    kind=INDEX,  # vehicles of one kind are interchangeable, and stand side by side
    max_trips=np.int32,
    capacity=LOAD,
    pace=REAL,  # minutes for each unit of `Legs.time`
    **dict.fromkeys(VEHICLE_FIELDS, REAL),
    driven_km=REAL,  # on the way to its locked stops
    driven_min=REAL,
    locked=FLAG,
    closed=FLAG,  # its whole route is locked, and stands even if it breaks a rule
)

# What routes add up to. `minutes` is the time that the search prices.
_SUMS = {"cost": REAL, "minutes": REAL, "overload": REAL, "overloaded": np.int32, "broken": np.int32}
SUMS = _record(**_SUMS)
ROUTE = _record(
    **_SUMS,
    km=REAL,
    busy_min=REAL,
    idle_min=REAL,
    end_min=REAL,
    orders=np.int32,
    trips=np.int32,
    used=FLAG,
    touched=FLAG,
    cut=FLAG,
)

DAY = _record(
    orders=WHOLE,
    vehicles=WHOLE,
    kinds=WHOLE,
    stops=WHOLE,
    depot=INDEX,
    near=WHOLE,
    links=WHOLE,
    measure=WHOLE,
    service_counts=REAL,  # 1 if the measure includes service, else 0
    load_scale=LOAD,  # puts every kind of overload in units of the first
    no_load=LOAD,
    overload_step=REAL,  # added to any overload, so that a very small one is worth removing too
    timed=FLAG,  # false when a route's figures are plain sums, with no windows, shifts or reloads
    symmetric=FLAG,
    restricted=FLAG,  # some order may not go on some vehicle
    reloads=FLAG,
)

# What the caller sets for one call.
PARAMS = _record(
    minute_price=REAL,
    target_min=REAL,  # under `finish`, the minutes that each route runs past this are priced
    overload_price=REAL,  # the kernel adapts it
    least_overload_price=REAL,
    temperature=REAL,
    blink=REAL,  # the chance of overlooking a place
    explore=FLAG,  # finish even the plans that will be refused: they may belong on the front
    squeeze=FLAG,  # force left-out orders in, overloading if need be
    room_price=REAL,  # a reward for each unit of load left out, which frees room for more orders
    mean_removed=REAL,  # orders that a ruin takes off
)


def _stack(size: int) -> np.dtype:
    return _record(size=WHOLE, items=(INDEX, size))


FRONT_POINT = _record(cost=REAL, minutes=REAL, row=WHOLE)  # `row` of the tours
KNOWN = -1  # the row of a plan that the caller has already

STATE = _record(
    day=DAY,
    params=PARAMS,
    rng=_record(seed=np.uint64),
    sums=SUMS,
    kept_sums=SUMS,
    left_out=WHOLE,
    load_price=REAL,  # of overload in this iteration; infinite when none is allowed
    vehicles=(VEHICLE, MAX_VEHICLES),
    kind_starts=(INDEX, MAX_VEHICLES + 1),
    routes=(ROUTE, MAX_VEHICLES),
    stops=(STOP, MAX_STOPS),
    # The plan as last accepted, to which a refused change returns.
    kept_routes=(ROUTE, MAX_VEHICLES),
    kept_stops=(STOP, MAX_STOPS),
    touched=_stack(MAX_VEHICLES),  # vehicles whose routes differ from the kept ones
    pending=_stack(MAX_STOPS),  # orders taken off, to be put back
    new_legs=_stack(2 * MAX_STOPS),  # stops whose onward leg is new, and may be longer than neighbours suggest
    moved_reloads=_stack(MAX_STOPS),
    gaps=_stack(2 * MAX_STOPS),  # stops after which an order might go
    listed_for=(WHOLE, MAX_STOPS),  # the last insertion whose gaps included this stop
    insertion=WHOLE,
    sort_keys=(REAL, MAX_ORDERS),
    gained=(np.int32, MAX_ORDERS + 1),  # by priority
    near=(np.uint16, (MAX_ORDERS, NEAR)),
    predecessors=(np.uint16, (MAX_ORDERS, LINKS)),
    successors=(np.uint16, (MAX_ORDERS, LINKS)),
    serving_kinds=(np.uint8, (MAX_ORDERS, (MAX_VEHICLES + 7) // 8)),  # one bit a kind
    front=_record(size=WHOLE, items=(FRONT_POINT, FRONT_SIZE)),  # a front, cheapest first
    free_rows=_stack(FRONT_SIZE),
)


class Legs(NamedTuple):
    """Rows and columns are the orders, the depot, any locked stops, and last a place that is 0 km from everywhere."""

    km: Matrix
    time: Matrix  # road minutes, or else the km again
