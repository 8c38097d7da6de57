"""The memory that kernels work on.

One thread's whole state is a single record, with room for the largest day. Kernels pass one pointer
around, every field lies at a fixed offset, and one compilation serves every size of day. Unused room is never touched.

A route is a linked list of stops. The orders are stops 0 to n-1, which are also their rows in the matrices.
Each vehicle's first and last stop come after them, then a pool of reload stops.
"""

from typing import NamedTuple

import numpy as np

from solver.algorithms.search.kernels.records import FLAG, INDEX, LOAD, MAX_STOPS, REAL, WHOLE, record, stack
from solver.algorithms.search.kernels.timetable_layout import RUSH_HOUR, TIMETABLE
from solver.model.day import MAX_ORDERS, MAX_VEHICLES
from solver.model.traffic import MAX_RUSH_HOURS
from solver.model.travel import Matrix

NOBODY = -1  # the vehicle of a stop that is on no route
NO_STOP = -1
ORDER, START, END, RELOAD = range(4)  # roles of a stop
DURATION, DRIVING, FINISH, LONGEST = range(4)  # time measures
NEXT_TRIP, NEXT_VEHICLE = -1, -2  # separators in a tour, which is a plan written as one row of orders
# A trip's loading: still to do; settled; or settled, but open to orders that need no goods from the depot.
AT_DEPOT, LOADED, UNDER_WAY, AT_HOME = 1, 2, 4, 8
OPTIONAL = 0  # the priority of an order that may be left out at a price

NEAR = 96  # orders listed around each order, for ruin
LINKS = 16  # likely predecessors, and likely successors, listed for each order
OWN_VEHICLES = 4  # an order that no more may serve, or usually serve, lists them
FRONT_SIZE = 512
LONGEST_SHORTLIST = 64

STOP = record(
    place=INDEX,
    before=INDEX,
    after=INDEX,
    trip=INDEX,  # the start or reload stop that opens this stop's trip
    vehicle=np.int32,
    role=np.uint8,
    loading=np.uint8,  # of a start or a reload: its trip's; of an order: those of the trips that it can be on
    priority=np.uint16,  # its rank among the day's priorities
    onward_km=REAL,
    onward_min=REAL,
    load=LOAD,  # what an order needs from the depot; for a start or a reload, the most that its trip ever carries
    leave_min=REAL,  # all clock times are those of the earliest departure, with no breaks or rush hours
    latest_feasible=REAL,  # the latest arrival that breaks no hard rule, here or further on
    latest_on_time=REAL,  # the latest arrival that adds no lateness from here on: arrival plus forward slack
    arrive_min=REAL,
    busy_min=REAL,  # driving and service until it leaves here
    depart_by=REAL,  # the latest departure from the depot that adds no lateness up to here
    opens_min=REAL,
    due_min=REAL,
    limit_min=REAL,
    service_min=REAL,
)

# What only some days need to know of a stop. It stands apart, so that simple days neither read nor copy it.
TERMS = record(
    service_min=REAL,
    setup_min=REAL,
    least_work_min=REAL,  # that it can add to a route, where it may spare the next stop its set-up
    opens_min=REAL,
    pauses_min=REAL,  # when the first of two windows closes
    reopens_min=REAL,
    ready_min=REAL,  # the first order of a chain has these three for the whole chain
    skip_cost=REAL,
    switch_cost=REAL,
    own_count=np.int32,
    own_vehicles=(np.int32, OWN_VEHICLES),
    peak=LOAD,  # the most aboard on a trip of its own
    pickup=LOAD,
    collected=LOAD,  # its goods, if they come aboard at `source` or are aboard already
    source=np.int32,
    receiver=np.int32,
    site=np.int32,  # the same for all orders at one place; -1 for other stops
    chain_size=np.int32,
    cluster_km=REAL,  # the radius of the tight cluster that it lies in, such as one address; negative if none
    # Of a split order, the largest first. A part stands for its chain.
    first_part=np.int32,
    next_part=np.int32,
    counts=np.int32,  # towards the orders served: 1, but 0 for a split order's further parts
    ways=(np.int32, 4),  # the order before it on the quickest and the shortest way there, and after it on those back
)
CARGO = record(aboard=LOAD, most_before=LOAD, most_after=LOAD)  # on leaving a stop, and on its trip up to or from then

# Copied by name from `Vehicle`. A locked vehicle has what its locked stops leave of each.
VEHICLE_FIELDS = (
    *("cost_per_km", "late_cost_per_min", "fixed_cost", "reload_min", "max_km", "max_stops"),
    *("cost_per_hour", "overtime_after_h", "overtime_per_hour", "max_hours", "shift_start", "shift_end"),
    *("break_min", "break_from", "break_until", "break_after_h"),
)
VEHICLE = record(
    first=INDEX,
    last=INDEX,
    kind=INDEX,  # vehicles of one kind are interchangeable, and stand side by side
    max_trips=np.int32,
    capacity=LOAD,
    rows=INDEX,  # where its own matrices begin in `Legs`
    pace=REAL,  # minutes for each unit of `Legs.time`
    **dict.fromkeys(VEHICLE_FIELDS, REAL),
    # Up to the last of its past or locked stops:
    driven_km=REAL,
    driven_min=REAL,
    late_min=REAL,
    rested_min=REAL,  # when its last break ended
    aboard=LOAD,
    has_pickups=FLAG,
    depot=INDEX,
    # One that loads first has its first stop at its depot. The km to there count in its fixed cost.
    loads_first=FLAG,
    to_depot_min=REAL,
    loaded_min=REAL,  # the earliest that it leaves its first stop
    unloads_last=FLAG,
    returns_to_depot=FLAG,
    has_breaks=FLAG,
    elsewhere=FLAG,  # it belongs to another area
    locked=FLAG,  # its first trip's load is settled, by its past or by a lock
    has_left=FLAG,  # its departure is fixed
    closed=FLAG,  # its whole route is locked, and stands even if it breaks a rule
)

# What routes add up to. `minutes` is the time that the search prices.
_SUMS = {"cost": REAL, "minutes": REAL, "overload": REAL, "overloaded": np.int32, "broken": np.int32}
SUMS = record(**_SUMS, absent=np.int32)  # the orders of the area that are left out
ROUTE = record(
    **_SUMS,
    km=REAL,
    span_min=REAL,  # its duration or its end, whichever the time measure takes the most of
    # As its stops' clock times have it:
    busy_min=REAL,
    idle_min=REAL,
    end_min=REAL,
    spare_min=REAL,  # the most driving and work that its shift and its hours could still take
    time_price=REAL,  # what its duration and end add to the score
    busy_price=REAL,  # the least that a minute more of them adds
    orders=np.int32,
    trips=np.int32,
    used=FLAG,
    touched=FLAG,
    cut=FLAG,
)
# Of a route timed in full. `slowed_min` is what the rush hours add to its driving.
FIGURES = record(cost=REAL, minutes=REAL, span_min=REAL, slowed_min=REAL, broken=FLAG, known=FLAG)

# A place for an order, with `second` for the order whose goods it collects.
CANDIDATE = record(price=REAL, load_price=REAL, before=np.int32, second=np.int32, own_trip=FLAG)

DAY = record(
    orders=WHOLE,
    vehicles=WHOLE,
    kinds=WHOLE,
    stops=WHOLE,
    priorities=WHOLE,
    depot=INDEX,  # the first
    near=WHOLE,
    links=WHOLE,
    measure=WHOLE,
    load_scale=LOAD,  # puts every kind of overload in units of the first
    no_load=LOAD,
    least_cost_per_km=REAL,
    overload_step=REAL,  # added to any overload, so that a very small one is worth removing too
    skip_cost=REAL,  # of the orders that the search does not hold
    now_min=REAL,
    margin_min=REAL,
    timed=FLAG,  # false when a route's figures are plain sums, with no windows, shifts or reloads
    windows=FLAG,
    symmetric=FLAG,
    restricted=FLAG,  # some order may not go on some vehicle, or some vehicle has a limit on stops
    tightly_constrained=FLAG,  # hard windows or barred vehicles rule out many gaps
    reloads=FLAG,
    paid=FLAG,  # a route's duration has a price or a limit
    varying=FLAG,  # a stop's place, opening or work depends on its route
    pickups=FLAG,  # loads come aboard on the way
    chains=FLAG,
    skips=FLAG,
    switches=FLAG,  # some order costs more on a vehicle that is not its usual one
    has_own=FLAG,  # some order lists `own_vehicles`
    parts=FLAG,
    shortcuts=FLAG,  # the way through other orders can be much shorter than the direct one
    detailed=FLAG,  # the stops' clock times are only bounds, and a route's figures need its full timetable
)

# What the caller sets for one call.
PARAMS = record(
    minute_price=REAL,
    drive_price=REAL,  # the same under `driving`, else 0
    target_min=REAL,  # under `finish` and `longest`, the minutes that each route runs past this are priced
    overload_price=REAL,  # the kernel adapts it
    least_overload_price=REAL,
    temperature=REAL,
    cooling=REAL,  # its factor in each iteration
    blink=REAL,  # the chance of overlooking a place
    explore=FLAG,  # finish even the plans that will be refused: they may belong on the front
    absence_price=REAL,  # an order may be left out for this times its weight; mostly it is infinite
    weight_step=REAL,  # added to an order's weight each time that it fails to get in
    most_absent=REAL,  # orders that it may leave out, so that it buys no time with them; infinite if time has no price
    mean_removed=REAL,  # orders that a ruin takes off
)

# For a day without matrices. On the globe, places lie on a sphere of radius 1.
PLACE = record(x=REAL, y=REAL, z=REAL, somewhere=REAL)  # `somewhere` is 1, or 0 for the end of an open route
LINES = record(diameter_km=REAL, steps_a_km=REAL, round_up=REAL, places=(PLACE, MAX_STOPS))

RUSH_HOURS = stack(MAX_RUSH_HOURS, RUSH_HOUR)
FRONT_POINT = record(cost=REAL, minutes=REAL, absent=WHOLE, row=WHOLE)  # `row` of the tours

STATE = record(
    day=DAY,
    params=PARAMS,
    rng=record(seed=np.uint64),
    sums=SUMS,
    kept_sums=SUMS,
    # For this iteration:
    load_price=REAL,  # of overload; infinite when none is allowed
    ceiling=REAL,  # the score under which the changed plan is accepted
    whole_clusters=FLAG,  # have been taken off
    insertion=WHOLE,  # counts them
    recreation=WHOLE,  # likewise
    shortlist_room=WHOLE,
    shortlist=stack(LONGEST_SHORTLIST, CANDIDATE),  # cheapest first
    figures=FIGURES,
    best_figures=FIGURES,
    peak=LOAD,  # scratch room, as kernels cannot allocate
    whole_peak=LOAD,
    area=stack(MAX_ORDERS),  # the orders that this call works on; mostly all
    seeds=stack(MAX_ORDERS),  # those of them around which it ruins
    in_area=(np.uint8, MAX_ORDERS),
    area_vehicles=stack(MAX_VEHICLES),  # those that are not `elsewhere`
    area_kinds=stack(MAX_VEHICLES),
    vehicles=(VEHICLE, MAX_VEHICLES),
    kind_starts=(INDEX, MAX_VEHICLES + 1),
    last_spares=(INDEX, MAX_VEHICLES),  # by kind: where an unused vehicle was last found
    routes=(ROUTE, MAX_VEHICLES),
    stops=(STOP, MAX_STOPS),
    terms=(TERMS, MAX_STOPS),
    cargo=(CARGO, MAX_STOPS),
    # The plan as last accepted, to which a refused change returns.
    kept_routes=(ROUTE, MAX_VEHICLES),
    kept_stops=(STOP, MAX_STOPS),
    kept_cargo=(CARGO, MAX_STOPS),
    touched=stack(MAX_VEHICLES),  # vehicles whose routes differ from the kept ones
    pending=stack(MAX_STOPS),  # orders taken off, to be put back
    new_legs=stack(2 * MAX_STOPS),  # stops whose onward leg is new, and may be longer than neighbours suggest
    moved_reloads=stack(MAX_STOPS),
    gaps=stack(2 * MAX_STOPS),  # stops after which an order might go
    gap_prices=(REAL, 2 * MAX_STOPS),
    listed_for=(WHOLE, MAX_STOPS),  # the last insertion whose gaps included this stop
    given_up_in=(WHOLE, MAX_ORDERS),  # by first part: the last recreation that left its order out
    sort_keys=(REAL, MAX_ORDERS),
    left_out=stack(MAX_ORDERS),  # of the orders that must be served
    left_out_at=(INDEX, MAX_ORDERS),  # each one's index there
    weights=(REAL, MAX_ORDERS),
    # By priority:
    missing=(np.int32, MAX_ORDERS + 1),
    least_missing=(np.int32, MAX_ORDERS + 1),  # in the plans of the front
    gained=(np.int32, MAX_ORDERS + 1),
    near=(np.uint16, (MAX_ORDERS, NEAR)),
    predecessors=(np.uint16, (MAX_ORDERS, LINKS)),
    successors=(np.uint16, (MAX_ORDERS, LINKS)),
    serving_kinds=(np.uint8, (MAX_ORDERS, (MAX_VEHICLES + 7) // 8)),  # one bit a kind
    usual_kinds=(np.uint8, (MAX_ORDERS, (MAX_VEHICLES + 7) // 8)),
    front=stack(FRONT_SIZE, FRONT_POINT),  # cheapest first
    free_rows=stack(FRONT_SIZE),
    lines=LINES,
    rush_hours=RUSH_HOURS,
    timetable=TIMETABLE,
)


class Legs(NamedTuple):
    """Rows and columns are the orders, the depots, any locked stops, and last a place that is 0 km from everywhere.

    Where vehicles use different roads, the matrices of each set stand one below the other. On top is the least of them
    all, cell by cell, which serves for bounds and for finding neighbours.

    A large day in straight lines has empty matrices, and `LINES` in their place.
    """

    km: Matrix
    time: Matrix  # road minutes, or else the km again
