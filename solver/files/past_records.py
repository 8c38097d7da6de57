"""Events, pasts and the rows that they rest on, as JSON. The plans file and saved days both hold them in this form."""

import math
from collections.abc import Iterable
from dataclasses import MISSING, fields
from typing import Annotated, Any, TypeVar

import msgspec
from msgspec import Meta, Struct

from solver.files.json_values import Json, Minutes, Number
from solver.model import Break, Day, Depot, Event, EventKind, Order, Past, Stop, StopKind, StopState, Vehicle
from solver.model.columns import LARGEST, declared_columns
from solver.model.day import MAX_DEPOTS, MAX_ORDERS, MAX_VEHICLES
from solver.model.past import Goods

Row = TypeVar("Row", Order, Vehicle, Depot)
_Count = Annotated[int, Meta(ge=0, le=MAX_ORDERS * 10)]
_Load = tuple[Number, Number]
_STOP_FIGURES = ("km", "drive_min", "arrive_min", "start_min", "leave_min", "late_min", "free_min")
_STOP_DETAILS = ("setup_min", "ready_min", "rest_min", "note")
_FLAGS = ("aboard", "stranded", "recorded", "stopped", "ended", "empty_start", "to_load", "set_out_min")
TEXT_FIELDS = ("name", "address", "phone", "notes", "extra")
_DEFAULTS: dict[type, list[tuple[str, Any]]] = {
    kind: [(f.name, f.default if f.default_factory is MISSING else f.default_factory()) for f in fields(kind)]
    for kind in (Order, Vehicle, Depot)
}
_FIGURES = {kind: [c for c in declared_columns(kind) if c.kind in ("number", "whole", "clock")] for kind in _DEFAULTS}


class EventRecord(Struct, frozen=True):
    time_min: Minutes
    vehicle: str
    event: EventKind
    order: str = ""
    note: str = ""
    corrects: Annotated[int, Meta(ge=0)] = 0
    tap: str = ""

    @property
    def value(self) -> Event:
        return Event(self.time_min, self.vehicle, self.event, self.order, self.note, self.corrects, self.tap)


def event_json(event: Event) -> Json:
    optional = {"order": event.order, "note": event.note, "corrects": event.corrects, "tap": event.tap}
    stated = {"time_min": event.time_min, "vehicle": event.vehicle, "event": event.kind.value}
    return stated | {key: value for key, value in optional.items() if value}


def row_json(row: Order | Vehicle | Depot, without: Iterable[str] = ()) -> Json:
    """Its fields, but for those at their defaults."""
    values = ((name, getattr(row, name), default) for name, default in _DEFAULTS[type(row)] if name not in without)
    return {name: _plain(value) for name, value, default in values if value != default}


def _plain(value: Any) -> Any:
    """A program may have built the row from any kind of number."""
    if isinstance(value, str | bool | int):
        return value
    if hasattr(value, "items"):
        return {str(name): str(cell) for name, cell in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(value)
    if hasattr(value, "__len__"):
        return list(map(_plain, value))
    return float(value) if math.isfinite(value) else str(value)  # JSON has no infinity


def row_from(stated: Json, kind: type[Row]) -> Row:
    """Raises ValueError for a value that no table would take."""
    try:
        row = msgspec.convert(stated, kind, strict=False)
    except msgspec.ValidationError as error:
        raise ValueError(f"the row {stated.get('id')} is damaged") from error
    in_range = (getattr(row, column.name) >= column.least for column in _FIGURES[kind])
    if not all(in_range) or not all(abs(each) <= LARGEST for each in getattr(row, "place", ())):
        raise ValueError(f"the row {row.id} has a figure out of range")
    return row


class _StopRecord(Struct, frozen=True):
    kind: StopKind
    state: StopState
    trip: _Count
    km: Minutes
    drive_min: Number
    arrive_min: Minutes
    start_min: Minutes
    leave_min: Minutes
    late_min: Minutes
    free_min: Minutes
    load: _Load
    order: Json | None = None  # as it was then
    place: Json | None = None  # of a stop at no order
    setup_min: Number = 0.0
    ready_min: Minutes = 0.0
    rest_min: Number = 0.0
    note: str = ""


class PastRecord(Struct, frozen=True):
    vehicle: Json
    start: Json
    depart_min: Minutes | None = None
    start_load: _Load = (0.0, 0.0)
    stops: tuple[_StopRecord, ...] = ()
    breaks: tuple[tuple[Minutes, Minutes, _Count, Annotated[float, Meta(ge=0, le=1)]], ...] = ()
    goods: tuple[tuple[str, _Load, _Count, str], ...] = ()
    aboard: tuple[str, ...] = ()
    stranded: tuple[str, ...] = ()
    recorded: bool = False
    stopped: bool = False
    ended: bool = False
    empty_start: bool = False
    to_load: bool = False
    set_out_min: Minutes = 0.0

    @property
    def value(self) -> Past:
        """Raises ValueError if it is damaged."""
        sites = tuple(row_from(s.order, Order) if s.order else row_from(s.place or {}, Depot) for s in self.stops)
        stops, trip = [], 0
        for record, site in zip(self.stops, sites, strict=True):
            order = site if isinstance(site, Order) and record.kind is StopKind.ORDER else None
            if record.trip != trip or (record.kind is StopKind.ORDER and not order) or self.depart_min is None:
                raise ValueError(f"the past of vehicle {self.vehicle.get('id')} is damaged")
            figures = {name: getattr(record, name) for name in (*_STOP_FIGURES, *_STOP_DETAILS, "load", "state")}
            stops.append(Stop(record.kind, order, 0, trip, **figures))
            trip += record.kind is StopKind.RELOAD
        return Past(
            vehicle=row_from(self.vehicle, Vehicle),
            start=row_from(self.start, Depot),
            depart_min=self.depart_min,
            start_load=self.start_load,
            stops=tuple(stops),
            sites=sites,
            breaks=tuple(Break(*rest) for rest in self.breaks),
            goods=tuple(Goods(*goods) for goods in self.goods),
            **{name: getattr(self, name) for name in _FLAGS},
        )


def past_json(past: Past) -> Json:
    return {
        "vehicle": row_json(past.vehicle),
        "start": row_json(past.start),
        "depart_min": past.depart_min,
        "start_load": past.start_load,
        **{name: getattr(past, name) for name in _FLAGS if getattr(past, name)},
        "breaks": past.breaks,
        "goods": past.goods,
        "stops": [_stop_json(stop, site) for stop, site in zip(past.stops, past.sites, strict=True)],
    }


def _stop_json(stop: Stop, site: Order | Depot) -> Json:
    return {
        "kind": stop.kind.value,
        "state": stop.state.value,
        "order" if isinstance(site, Order) else "place": row_json(site),
        **{name: getattr(stop, name) for name in ("trip", *_STOP_FIGURES, "load")},
        **{name: getattr(stop, name) for name in _STOP_DETAILS if getattr(stop, name)},
    }


class DayRecord(Struct, frozen=True):
    """The places and figures that some plans were made with. Any of those plans may later turn out to be the past."""

    depot: tuple[Number, Number]
    geographic: bool = False
    orders: Annotated[tuple[Json, ...], Meta(max_length=3 * MAX_ORDERS)] = ()
    vehicles: Annotated[tuple[Json, ...], Meta(max_length=2 * MAX_VEHICLES)] = ()
    depots: Annotated[tuple[Json, ...], Meta(max_length=MAX_DEPOTS)] = ()

    @property
    def value(self) -> Day:
        """Raises ValueError if it is damaged."""
        orders = tuple(row_from(row, Order) for row in self.orders)
        vehicles = tuple(row_from(row, Vehicle) for row in self.vehicles)
        return Day(orders, vehicles, self.depot, self.geographic, tuple(row_from(row, Depot) for row in self.depots))


def day_json(day: Day, orders: Iterable[str], vehicles: Iterable[str]) -> Json:
    """Just these orders and vehicles, and no names or addresses: a file for one driver tells nothing of the others."""
    tied, used = {tied for order in orders for tied in day.chain_of(order)}, set(vehicles)
    fleet = [vehicle for vehicle in day.vehicles if vehicle.id in used]
    places = {name for vehicle in fleet for name in (vehicle.depot, vehicle.start_place, vehicle.end_place)}
    depots = [depot for row, depot in enumerate(day.depots) if not row or depot.id in places]
    return {
        "depot": _plain(day.depot),
        "geographic": bool(day.geographic),
        **({"depots": [row_json(depot, TEXT_FIELDS) for depot in depots]} if depots else {}),
        "vehicles": [row_json(vehicle) for vehicle in fleet],
        "orders": [row_json(order, TEXT_FIELDS) for order in day.orders if order.id in tied],
    }
